import { describe, expect, test } from 'vitest';
import {
  MIGRATION,
  MORTALITY,
  PLACES,
  POPULATION,
  POPULATION_BY_AGE,
  SEX_RATIO,
  tableOf,
} from '../../src/index.ts';
import curves from '../../stages/fit/curves.ts';
import periods from '../../stages/harmonize/periods.ts';
import places from '../../stages/harmonize/places.ts';
import splice from '../../stages/harmonize/splice.ts';
import { ingest } from '../support/ingest.ts';
import { runStage } from '../support/run-stage.ts';

/** A table from lists of cells, in the order of the schema's columns. */
function literal(schema, rows) {
  const names = Object.keys(schema.columns);
  return tableOf(
    schema,
    rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]]))),
  );
}
const cells = (table) => table.rows().map(Object.values);
const csv = (header, rows) => `${[header, ...rows].join('\n')}\n`;

describe('harmonize/places', () => {
  test('a place comes whole from the first input that has it', async () => {
    const inputs = {
      mine: literal(PLACES, [['JPN', 'Nippon', 'country']]),
      theirs: literal(PLACES, [
        ['JPN', 'Japan', 'country', 'UN-906'],
        ['CHN', 'China', 'country', 'UN-906'],
      ]),
    };
    expect(cells((await runStage(places, { inputs })).outputs.places)).toEqual([
      ['CHN', 'China', 'country', 'UN-906', null, null],
      ['JPN', 'Nippon', 'country', null, null, null],
    ]);
  });

  test('another kind of table is refused', async () => {
    await expect(runStage(places, { inputs: { a: literal(POPULATION, []) } })).rejects.toThrow(
      'The input "a" is a population table.',
    );
  });
});

describe('harmonize/splice', () => {
  const sources = ['new', 'old'];
  const population = literal(POPULATION, [
    ['old', 'JPN', 'estimate', 1990, 1],
    ['old', 'JPN', 'estimate', 2000, 2],
    ['new', 'JPN', 'estimate', 2000, 3],
  ]);

  test('one row a year is left, which keeps its source', async () => {
    const inputs = { population };
    const { outputs, warnings } = await runStage(splice, { params: { sources }, inputs });
    expect(cells(outputs.population)).toEqual([
      ['new', 'JPN', 'estimate', 2000, 3],
      ['old', 'JPN', 'estimate', 1990, 1],
    ]);
    expect(warnings).toEqual([]);
    await expect(runStage(splice, { params: { sources: ['new'] }, inputs })).rejects.toThrow(
      /"old" is not under "sources"/,
    );
    await expect(runStage(curves, { params: { fits: {} }, inputs })).rejects.toThrow(
      /both give population for JPN in 2000.*harmonize\/splice/,
    );
  });

  test('the ages of a year come from one source, and only for the places asked for', async () => {
    const byAge = literal(POPULATION_BY_AGE, [
      ['new', 'JPN', 'estimate', 2000, 'both', 0, null, 9],
      ['old', 'JPN', 'estimate', 2000, 'both', 0, 50, 5],
      ['old', 'JPN', 'estimate', 2000, 'both', 50, null, 3],
      ['unranked', 'KOR', 'estimate', 2000, 'both', 0, null, 4],
    ]);
    const { outputs, warnings } = await runStage(splice, {
      params: { sources, places: ['JPN', 'FRA'] },
      inputs: { 'population-by-age': byAge },
    });
    expect(cells(outputs['population-by-age'])).toEqual([
      ['new', 'JPN', 'estimate', 2000, 'both', 0, null, 9],
    ]);
    expect(warnings).toEqual([expect.stringContaining('"places" asks for FRA')]);
  });

  test('two sources that differ by a factor of 1,000 get one warning', async () => {
    const mixed = literal(POPULATION, [
      ['new', 'JPN', 'estimate', 1980, 0],
      ['new', 'JPN', 'estimate', 1990, 5000],
      ['new', 'JPN', 'estimate', 2000, 6000],
      ['new', 'JPN', 'estimate', 2010, 7000],
      ['old', 'JPN', 'estimate', 1980, 0],
      ['old', 'JPN', 'estimate', 1990, 50],
      ['old', 'JPN', 'estimate', 2000, 7],
      ['old', 'JPN', 'estimate', 2010, 7],
    ]);
    const inputs = { population: mixed };
    expect((await runStage(splice, { params: { sources }, inputs })).warnings).toEqual([
      expect.stringMatching(/^new and old differ .* 6000 against 7 for JPN in 2000\./),
    ]);
  });
});

describe('harmonize/periods', () => {
  const years = [2020, 2021, 2022, 2023, 2024, 2025, 2026, 2027];

  test('yearly rates are averaged from mid-year to mid-year, and migrants summed', async () => {
    const { outputs } = await ingest({
      a: csv(
        'place,year,sex_ratio',
        years.map((year) => ['JPN', year, year - 2020]),
      ),
      b: csv(
        'place,year,net_migrants',
        years.map((year) => ['JPN', year, 10]),
      ),
    });
    const inputs = { 'sex-ratio': outputs['sex-ratio'], migration: outputs.migration };
    const july = await runStage(periods, { inputs });
    const january = await runStage(periods, { inputs, params: { start: '1-january' } });
    // (0 / 2 + 1 + 2 + 3 + 4 + 5 / 2) / 5, and (0 + 1 + 2 + 3 + 4) / 5.
    expect(july.outputs['sex-ratio'].rows()).toMatchObject([
      { year: 2020, year_span: 5, sex_ratio: 2.5 },
    ]);
    expect(january.outputs['sex-ratio'].row(0).sex_ratio).toBe(2);
    expect(july.outputs.migration.row(0).net_migrants).toBe(50);
  });

  test('a period with a projected year is projected, and other variants are left out', async () => {
    const migration = literal(MIGRATION, [
      ['un', 'JPN', 'estimate', 2015, 5, 70],
      ...[2020, 2021, 2022].map((year) => ['un', 'JPN', 'estimate', year, 1, 10]),
      ...[2023, 2024, 2025].map((year) => ['un', 'JPN', 'high', year, 1, 20]),
      ...[2023, 2024, 2025].map((year) => ['un', 'JPN', 'medium', year, 1, 999]),
    ]);
    const params = { variant: 'high' };
    const { outputs } = await runStage(periods, { params, inputs: { migration } });
    // 10 / 2 + 10 + 10 + 20 + 20 + 20 / 2.
    expect(cells(outputs.migration)).toEqual([
      ['un', 'JPN', 'estimate', 2015, 5, 70],
      ['un', 'JPN', 'high', 2020, 5, 75],
    ]);
  });

  test('the open age group stays open', async () => {
    const rows = years.map((year) => ['un', 'JPN', 'estimate', year, 'male', 100, 1, null, 0.5]);
    const { outputs } = await runStage(periods, {
      inputs: { mortality: literal(MORTALITY, rows) },
    });
    expect(cells(outputs.mortality)).toEqual([
      ['un', 'JPN', 'estimate', 2020, 'male', 100, 5, null, 0.5],
    ]);
  });

  test.each([
    [5, 1, []],
    [1, 0, ['The sex-ratio of KOR fills no five-year period, and is left out.']],
  ])('a lone row that spans %i years gives %i periods', async (span, count, expected) => {
    const inputs = { 'sex-ratio': literal(SEX_RATIO, [['un', 'KOR', 'estimate', 2020, span, 1]]) };
    const { outputs, warnings } = await runStage(periods, { inputs });
    expect(outputs['sex-ratio'].numRows).toBe(count);
    expect(warnings).toEqual(expected);
  });
});
