import { describe, expect, test } from 'vitest';
import { tallyOfChecks } from '../../src/analysis/checks/tally.ts';
import { TOTALS } from '../../src/analysis/projection/tables.ts';
import { tableOf } from '../../src/index.ts';
import compare from '../../stages/check/compare.ts';
import figures from '../../stages/check/figures.ts';
import { Folder } from '../support/folder.ts';
import { ingest } from '../support/ingest.ts';
import { runStage } from '../support/run-stage.ts';
import { csv, near, totalsOf } from '../support/toy.ts';

test('check/compare pairs each scenario with its variant, and leaves aggregates out', async () => {
  const computed = tableOf(
    TOTALS,
    ['XAA', 'XAB', 'UN-900'].map((place) => ({
      place,
      scenario: 'mine',
      year: 2050,
      population: 110,
    })),
  );
  const published = totalsOf({ XAA: { 2050: 100 }, 'UN-900': { 2050: 100 } }, 'high');
  const { outputs, warnings } = await runStage(compare, {
    inputs: { computed, published },
    params: { variants: { mine: 'high' } },
  });
  expect(outputs.errors.rows()).toEqual(
    near([
      {
        place: 'XAA',
        series: 'mine',
        year: 2050,
        computed: 110,
        published: 100,
        difference: 10,
        error_pct: 10,
      },
    ]),
  );
  expect(warnings).toEqual([expect.stringContaining('Nothing published matches XAB')]);
});

test.each([
  [
    { where: { place: 'XAAA' }, take: 'sum' },
    'not-checkable',
    /matches no row: no place is "XAAA". Did you mean "XAA"/,
  ],
  [{ where: { place: 'XAAA' }, take: 'count', basis: 'invariant' }, 'invariant', /matches no row/],
  [
    { given: { baseyear: 2020 } },
    'not-checkable',
    /"baseyear", which is not under "facts".*"base-year"/,
  ],
])('check/figures warns of the slip in %j', async (own, status, warning) => {
  const shared = {
    citation: 'Synthetic',
    table: 'population',
    column: 'population',
    published: 0,
    tolerance: 1,
  };
  const { outputs, warnings } = await runStage(figures, {
    inputs: { population: totalsOf({ XAA: { 2020: 5 } }) },
    params: { facts: { 'base-year': 2020 }, checks: [{ ...shared, figures: { one: own } }] },
  });
  expect([outputs.checks.row(0).status, warnings]).toEqual([
    status,
    [expect.stringMatching(warning)],
  ]);
});

describe('checks', () => {
  const check = async (own) => {
    const { population } = (
      await ingest(csv('place,year,population', ['JPN,2000,10', 'JPN,2001,14']))
    ).outputs;
    const checks = [
      {
        citation: 'Synthetic',
        table: 'population',
        column: 'population',
        take: 'median',
        published: 13,
        tolerance: 0.5,
        figures: { one: own },
      },
    ];
    return (
      await runStage(figures, {
        params: { checks, facts: { horizon: 2050 } },
        inputs: { population },
      })
    ).outputs.checks.row(0);
  };

  test.each([
    [{}, 'differing'],
    [{ tolerance: 1 }, 'near'],
    [{ published: 0, precision: 0.1, tolerance: 12 }, 'near'],
    [{ published: 12.1 }, 'reproduced'],
    [{ published: 12.2 }, 'near'],
    [{ published: 10, precision: 5, tolerance: 2 }, 'reproduced'],
    [{ published: 0, tolerance: 12 }, 'reproduced'],
    [{ column: 'year', published: 2002, tolerance: 2 }, 'near'],
    [{ published: 12, basis: 'row-count' }, 'consistent'],
    [{ formula: ['potential-share', 100, 13] }, 'consistent'],
    [{ tolerance: 1, basis: 'assumed' }, 'calibrated'],
    [{ tolerance: 1, basis: 'calibrated' }, 'calibrated'],
    [{ basis: 'by-construction' }, 'differing'],
    [{ tolerance: 1, rows: 3 }, 'not-checkable'],
    [{ where: { year: 1900 } }, 'not-checkable'],
    [{ tolerance: 1, given: { horizon: 2045 } }, 'not-checkable'],
  ])('%j is %s', async (own, status) => expect((await check(own)).status).toBe(status));

  test('a broken invariant stops publishing', async () => {
    const folder = new Folder();
    const { code, reason } = await folder.run(
      '--set',
      'checks.checks.0.figures.contributions-sum-to-growth.column=[fertility_pct]',
    );
    expect([code, reason('checks'), folder.has('data/out/sample')]).toEqual([
      1,
      expect.stringContaining('The invariant "contributions-sum-to-growth" is broken'),
      false,
    ]);
  });
});

test('the tally of checks counts comparisons only, and says which rest on assumptions', () => {
  const rows = [
    ['reproduced', 'reproduced'],
    ['near', 'reproduced'],
    ['differing', 'assumed'],
    ['consistent', 'arithmetic'],
    ['differing', 'row-count'],
    ['invariant', 'by-construction'],
  ];
  expect(tallyOfChecks(rows.map(([status, basis]) => ({ status, basis })))).toBe(
    'Against 3 published figures: 1 reproduced, 1 near, 1 differing (1 on inputs that we assumed). Checks of arithmetic or counts that differ: 1.',
  );
});
