import {
  CALIBRATION_TABLES,
  calibrateAggregateModel,
  defineStage,
  POTENTIAL,
  STABLE,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    "Estimates the aggregate model's constants from the data. It back-tests the model " +
    'with these and with the published constants.',
  params: z.strictObject({
    years: z.tuple([z.int(), z.int()]).describe('The first and the last year.'),
  }),
  inputs: { potential: POTENTIAL, stable: STABLE },
  outputs: CALIBRATION_TABLES,
  run: ({ inputs, params, ...notes }) => calibrateAggregateModel(inputs, params, notes),
});
