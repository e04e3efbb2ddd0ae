import {
  defineStage,
  LOSS_TABLES,
  measureLosses,
  PATHS,
  POPULATION,
  POTENTIAL,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    'Measures how far the observed population and potential fall short of a scenario of ' +
    'the aggregate model.',
  params: z.strictObject({
    scenario: z.string().describe('The scenario to compare the observed figures with.'),
    until: z.int().describe('The last year.'),
  }),
  inputs: { paths: PATHS, potential: POTENTIAL, population: { optional: POPULATION } },
  outputs: LOSS_TABLES,
  run: ({ inputs, params }) => measureLosses(inputs, params),
});
