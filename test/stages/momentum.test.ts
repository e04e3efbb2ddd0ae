import { expect, test } from 'vitest';
import momentum from '../../stages/momentum/methods.ts';
import stationary from '../../stages/momentum/stationary.ts';
import { runStage } from '../support/run-stage.ts';
import { near, toyAges, toyRates, toySchedule } from '../support/toy.ts';

test('momentum is given by sex: extra men die out, and the women stay', async () => {
  const population = toyAges({ XAA: (_, __, sex) => (sex === 'male' ? 300 : 100) });
  const schedule = await toySchedule({ ...toyRates(['XAA']), population }, { migration: 'none' });
  const [row] = (
    await runStage(momentum, { inputs: { schedule }, params: { formulas: [] } })
  ).outputs.momentum.rows();
  expect([row.momentum, row.momentum_female, row.momentum_male]).toEqual(
    [0.5, 1, 1 / 3].map((each) => expect.closeTo(each, 9)),
  );
});

test('momentum/methods: a stationary population has momentum 1 by every method', async () => {
  const { outputs } = await runStage(momentum, {
    inputs: { schedule: await toySchedule() },
    params: { gradual: [10] },
  });
  expect(outputs.momentum.rows().map((row) => row.momentum)).toEqual(near(Array(10).fill(1)));
});

test('momentum/stationary: 200 extra people aged 45–49 halve every step from 55', async () => {
  const population = toyAges({ XAA: (_, age) => (age === 45 ? 200 : 100) });
  const { outputs } = await runStage(stationary, {
    inputs: { schedule: await toySchedule({ population }) },
    params: { scenario: {}, until: 2040, 'threshold-pct': 0.3 },
  });
  expect(outputs.path.rows().map((row) => row.population)).toEqual(
    near([2600, 2600, 2500, 2450, 2425]),
  );
  // Growth is −0.4% a year to 2035, and −0.2% after it.
  expect(outputs.stationary.rows()).toMatchObject([
    { momentum: near(2425 / 2600), stationary_year: 2035 },
  ]);
});
