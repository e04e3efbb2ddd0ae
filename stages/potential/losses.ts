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
  summary: 'Losses of population and potential against a scenario of the aggregate model.',
  params: z.strictObject({
    scenario: z.string().describe('The scenario that history is held against.'),
    until: z.int().describe('The last year.'),
  }),
  inputs: { paths: PATHS, potential: POTENTIAL, population: { optional: POPULATION } },
  outputs: LOSS_TABLES,
  run: ({ inputs, params }) => measureLosses(inputs, params),
});
