import { expect, test } from 'vitest';
import { Folder } from '../support/folder.ts';

// Synthetic figures throughout.
const AGES = Array.from({ length: 17 }, (_, at) => (at < 16 ? `${at * 5}-${at * 5 + 4}` : '80+'));
const PERIODS = ['2015-2020', '2020-2025'];
const SEXES = ['female', 'male'];
const csv = (header, rows) => `${[header, ...rows].join('\n')}\n`;
const rates = (sexes, ages, value) =>
  PERIODS.flatMap((period) =>
    sexes.flatMap((sex) => ages.map((age) => ['Northby', period, ...sex, age, value])),
  );

const PIPELINE = `
stages:
  cleaned:
    uses: harmonize/transform
    files: [register.csv]
    with:
      steps:
        - groupby: [Ort, Jahr, sex, age]
        - rollup: { population: op.sum(d.Zahl) }
        - rename: { Ort: place, Jahr: year }
  plain: { uses: ingest/auto, files: [plain.csv] }
  mx: { uses: ingest/auto, files: [mx.csv], with: { measure: mortality } }
  asfr: { uses: ingest/auto, files: [asfr.csv], with: { measure: fertility } }
  ratio: { uses: ingest/auto, files: [ratio.csv], with: { measure: sex-ratio } }
${['cleaned', 'plain']
  .map(
    (from) => `  ${from}-schedule:
    uses: project/rates
    inputs:
      population: ${from}.population-by-age
      mortality: mx.mortality
      fertility: asfr.fertility
      sex-ratio: ratio.sex-ratio
    with: { base-year: 2020, horizon: 2025, migration: none }
  ${from}-project:
    uses: project/cohort-component
    inputs: { schedule: ${from}-schedule.schedule }
    with: { scenarios: { closed: {} } }
    publish: true`,
  )
  .join('\n')}
`;

test('a transformed table is projected as the same table is when read plainly', async () => {
  const groups = SEXES.flatMap((sex) => AGES.map((age) => `Northby,2020,${sex},${age}`));
  const folder = new Folder({
    'pipelines/town.yaml': PIPELINE,
    'data/raw/register.csv': csv(
      'Ort,Jahr,sex,age,Stand,Zahl',
      groups.flatMap((group) => [`${group},ledig,40`, `${group},verheiratet,60`]),
    ),
    'data/raw/plain.csv': csv(
      'place,year,sex,age,population',
      groups.map((group) => `${group},100`),
    ),
    'data/raw/mx.csv': csv(
      'place,year,sex,age,mx',
      rates([['female'], ['male']], ['0', '1-4', ...AGES.slice(1)], 0.02),
    ),
    'data/raw/asfr.csv': csv('place,year,age,asfr', rates([[]], AGES.slice(3, 10), 0.06)),
    'data/raw/ratio.csv': csv(
      'place,year,sex_ratio',
      PERIODS.map((period) => `Northby,${period},1.05`),
    ),
  });
  await folder.ok('run', 'town');
  const totals = folder.table('town', 'cleaned-project/totals');
  expect(totals.map(({ year }) => year)).toEqual([2020, 2025]);
  expect(totals[0].population).toBe(3400);
  expect(totals).toEqual(folder.table('town', 'plain-project/totals'));
});
