import { expect, test } from 'vitest';
import { TOTALS } from '../../src/analysis/projection/tables.ts';
import { tableOf } from '../../src/index.ts';
import { Published } from '../../src/report/data/published.ts';
import { findings } from '../../src/report/findings.ts';
import table from '../../stages/report/table.ts';
import { runStage } from '../support/run-stage.ts';
import { totalsOf } from '../support/toy.ts';

test('report/table writes CSV and JSON, rounded to 12 digits', async () => {
  const { outputs } = await runStage(table, {
    inputs: { table: totalsOf({ XAA: { 2020: 2 / 3 } }) },
  });
  expect(String(outputs.csv)).toBe(
    'source,place,variant,year,population\ntoy,XAA,estimate,2020,0.666666666667\n',
  );
  expect(JSON.parse(String(outputs.json))).toEqual([
    { source: 'toy', place: 'XAA', variant: 'estimate', year: 2020, population: 0.666666666667 },
  ]);
});

test("report/html's findings each take their figures and their basis from one stage", () => {
  const path = (first, last) =>
    tableOf(
      TOTALS,
      [
        [2020, first],
        [2050, last],
      ].map(([year, population]) => ({ place: 'XAA', scenario: 'medium', year, population })),
    );
  const published = new Published(
    { 'old/totals': path(1000, 1500), 'new/totals': path(1000, 900) },
    { old: 'first source', new: 'second source' },
  );
  expect(findings(published)).toEqual([
    {
      sentence: 'In the medium projection, XAA goes from 1,000 people in 2020 to 1,500 in 2050.',
      basis: 'first source',
    },
  ]);
});
