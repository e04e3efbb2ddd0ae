import { describe, expect, test } from 'vitest';
import { tallyOfChecks } from '../../src/analysis/checks/tally.ts';
import { objectionTo } from '../../src/analysis/fits/judge.ts';
import { marginCurve, marginsKnownIn } from '../../src/demography/curves/forecast-interval.ts';
import { HUBBERT, LOGISTIC } from '../../src/demography/curves/models.ts';
import factors from '../../stages/decompose/factors.ts';
import curves from '../../stages/fit/curves.ts';
import momentum from '../../stages/momentum/methods.ts';
import change from '../../stages/potential/change.ts';
import potential from '../../stages/potential/potential.ts';
import closed from '../../stages/project/closed.ts';
import cohortComponent from '../../stages/project/cohort-component.ts';
import rates from '../../stages/project/rates.ts';
import { ingest } from '../support/ingest.ts';
import { runStage } from '../support/run-stage.ts';
import { toyAges, toyRates } from '../support/toy.ts';

const span = { 'base-year': 2020, horizon: 2025 };
const scheduleOf = async (inputs, params = {}) =>
  (await runStage(rates, { inputs, params: { ...span, ...params } })).outputs.schedule;
const babies = (table, scenario) =>
  table
    .rows()
    .flatMap((row) =>
      row.scenario === scenario && row.year === 2025 && row.age === 0 ? row.population : [],
    );

describe('births', () => {
  // 40 women aged 20–24 arrive. The mean of 100 and 140 women bears 240 children.
  const arrivals = (year, age, sex) =>
    year === 2020 ? 100 : age === 0 ? 120 : age === 20 && sex === 'female' ? 140 : 100;
  const inputs = { ...toyRates(['XAA']), population: toyAges({ XAA: arrivals }, [2020, 2025]) };

  test("the step's migrants are mothers, so their children are no migrants", async () => {
    const schedule = await scheduleOf(inputs);
    const moved = schedule.rows().filter((row) => Math.abs(row.migrants) > 1e-9 && row.age < 55);
    expect(moved.map(({ sex, age, migrants }) => [sex, age, migrants])).toEqual([
      ['female', 20, 40],
    ]);
    const scenarios = { half: { fertility: { scale: 0.5 } } };
    const { outputs } = await runStage(cohortComponent, {
      inputs: { schedule },
      params: { scenarios, 'by-age': {} },
    });
    expect(babies(outputs['by-age'], 'half')).toEqual([60, 60]);
  });

  test("net migrants stand beside migration's contribution, which also counts their children", async () => {
    const params = { scenarios: { medium: {} }, methods: ['bongaarts-bulatao', 'kamata'] };
    const { outputs } = await runStage(factors, {
      inputs: { schedule: await scheduleOf(inputs) },
      params,
    });
    const figures = {
      net_migrants: expect.closeTo(40, 9),
      migration_pct: expect.closeTo((100 * 80) / 2400, 9),
    };
    expect(outputs.contributions.rows()).toMatchObject([
      { ...figures, fertility_against: 'replacement', mortality_against: 'its 2015–2020 level' },
      {
        ...figures,
        fertility_against: 'its 2020–2025 level',
        mortality_against: 'its 2020–2025 level',
      },
    ]);
  });

  test('the sex ratio at birth is held only on request', async () => {
    const shifting = toyRates(['XAA'], { sexRatio: (year) => (year < 2020 ? 3 : 1) });
    const schedule = await scheduleOf(
      { ...shifting, population: toyAges({ XAA: 100 }) },
      { migration: 'none' },
    );
    const scenarios = {
      both: { fertility: { hold: true, 'sex-ratio': 'held' } },
      rates: { fertility: { hold: true } },
    };
    const { outputs } = await runStage(cohortComponent, {
      inputs: { schedule },
      params: { scenarios, 'by-age': {} },
    });
    expect([babies(outputs['by-age'], 'both'), babies(outputs['by-age'], 'rates')]).toEqual([
      [50, 150],
      [100, 100],
    ]);
  });

  test('a closed population has none of the migrants', async () => {
    const { outputs } = await runStage(closed, { inputs, params: { years: [1950, 2025] } });
    const rows = outputs['population-by-age'].rows();
    expect([rows.length, rows.at(-1).year]).toEqual([48, 2025]);
    expect(rows.map(({ population }) => population)).toEqual(
      rows.map(() => expect.closeTo(100, 9)),
    );
  });
});

test('momentum is given by sex: extra men die out, and the women stay', async () => {
  const population = toyAges({ XAA: (_, __, sex) => (sex === 'male' ? 300 : 100) });
  const schedule = await scheduleOf({ ...toyRates(['XAA']), population }, { migration: 'none' });
  const [row] = (
    await runStage(momentum, { inputs: { schedule }, params: { formulas: [] } })
  ).outputs.momentum.rows();
  expect([row.momentum, row.momentum_female, row.momentum_male]).toEqual(
    [0.5, 1, 1 / 3].map((each) => expect.closeTo(each, 9)),
  );
});

describe('potential with own weights, of a population that doubles while fertility falls', () => {
  const inputs = {
    ...toyRates(['XAA'], { children: (year) => (year <= 2015 ? 6 : 1) }),
    population: toyAges({ XAA: (year) => (year === 2015 ? 100 : 200) }, [2015, 2020, 2025]),
  };
  const measured = async () =>
    (await runStage(potential, { inputs, params: { weights: ['own'] } })).outputs;
  const params = { periods: [[2015, 2025]] };

  test('grows as the population does', async () => {
    expect((await measured()).potential.rows().map((row) => row.growth_pct)).toEqual([
      null,
      expect.closeTo((100 * Math.LN2) / 5, 9),
      0,
    ]);
    const { outputs, warnings } = await runStage(change, {
      inputs: { ...inputs, ...(await measured()) },
      params,
    });
    const doubled = expect.closeTo(100, 9);
    expect([outputs.change.row(0), warnings]).toMatchObject([
      {
        potential_pct: doubled,
        potential_female_pct: doubled,
        age_structure_pct: expect.closeTo(0, 9),
        weights_year: 2015,
      },
      [],
    ]);
  });

  test('is chained, with a warning, where the ages and rates are not given', async () => {
    const { outputs, warnings } = await runStage(change, { inputs: await measured(), params });
    expect([outputs.change.row(0), warnings]).toMatchObject([
      { potential_pct: expect.closeTo(100, 9), weights_year: null },
      [expect.stringContaining('chained')],
    ]);
  });
});

describe('curves', () => {
  const years = [1980, 1990, 2000, 2010, 2020];
  // At these years the bell is 42, 79, 100, 79 and 42, and the S is 12, 27, 50, 73 and 88.
  const bell = [HUBBERT, Float64Array.of(100, 0.1, 2000)];
  const sCurve = [LOGISTIC, Float64Array.of(100, 0.1, 2000)];

  test.each([
    [undefined, bell, [42, 79, 100, 79, 42]],
    ['false-peak', bell, [42, 79, 100, 90, 101]],
    ['missed-decline', sCurve, [12, 27, 50, 95, 88]],
    ['poor-fit', sCurve, [45, 46, 50, 55, 88]],
    ['misses-latest', sCurve, [12, 27, 50, 73, 95]],
  ])('the objection %s', (status, [model, parameters], values) => {
    expect(objectionTo(model, parameters, { years, values })?.status).toBe(status);
  });

  test('a margin is the error of rank 0.95·(n + 1), of those known by then', () => {
    const forecasts = Array.from({ length: 39 }, (_, index) => ({
      from: 2000,
      years: [2001, 2002],
      errors: [index + 1, 100],
    }));
    const margins = marginsKnownIn(2001, forecasts);
    expect(margins).toEqual([{ yearsAhead: 1, error: 38, forecasts: 39 }]);
    expect([marginCurve(margins)(3), marginsKnownIn(2002, forecasts.slice(0, 18))]).toEqual([
      114,
      [],
    ]);
  });

  test("no observation after a cut-off, of any place, moves that cut-off's forecast interval", async () => {
    const boundsWith = async (shock) => {
      const rows = Array.from({ length: 20 }, (_, place) =>
        Array.from(
          { length: 41 },
          (_, age) =>
            `P${place},${1960 + age},${(1000 + (place + 5) * age) * (age > 30 ? shock : 1)}\n`,
        ),
      );
      const { population } = (await ingest(`place,year,population\n${rows.flat().join('')}`))
        .outputs;
      const params = {
        fits: { a: { model: 'exponential' } },
        'back-test': [1990],
        'interval-cutoffs': [1975],
        replicates: 0,
      };
      const { outputs } = await runStage(curves, { inputs: { population }, params });
      const bounds = outputs['back-test-curves']
        .rows()
        .map((row) => [row.forecast_lower, row.forecast_upper]);
      const inside = outputs['back-test-curves']
        .rows()
        .filter((row) => row.observed >= row.forecast_lower && row.observed <= row.forecast_upper);
      return {
        bounds,
        inside: inside.length,
        coverage: outputs.coverage
          .rows()
          .map((row) => [row.cutoff, row.observations, row.observations_covered]),
      };
    };
    const [calm, shocked] = [await boundsWith(1), await boundsWith(2)];
    expect(shocked.bounds).toEqual(calm.bounds);
    expect([calm.coverage, shocked.coverage]).toEqual([
      [[1990, 200, calm.inside]],
      [[1990, 200, 0]],
    ]);
    expect(calm.inside).toBeGreaterThan(0);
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
