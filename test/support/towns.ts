import { Folder } from './folder.ts';

const AGES = Array.from({ length: 17 }, (_, group) =>
  group < 16 ? `${5 * group}-${5 * group + 4}` : '80+',
);

/** A synthetic table with this many people in each sex and age group of each place. */
export const agesOf = (sizes) =>
  `place,age,female,male\n${Object.entries(sizes)
    .flatMap(([place, size]) => AGES.map((age) => `${place},${age},${size},${size}\n`))
    .join('')}`;

/** The pipeline `towns`: synthetic places by single years, from 2023 to 2030. */
export const towns = (sizes = { Easton: 100, Weston: 200 }, more = '') =>
  new Folder({
    'data/raw/towns.csv': agesOf(sizes),
    'pipelines/towns.yaml': `include: [region]
params:
  file: towns.csv
  horizon: 2030
  patterns-of: XAA
  pattern-files: [sample/un-life-tables.csv, sample/un-fertility.csv, sample/un-indicators.csv]
  total-fertility: 1.4
  net-migration: 10
${more}`,
  });
