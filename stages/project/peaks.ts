import {
  defineStage,
  findProjectedPeaks,
  PROJECTED_PEAK_INPUTS,
  PROJECTED_PEAK_TABLES,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    "Finds the year and size of each place's peak, over its history and projection " +
    'together. It also lists the published peak year.',
  params: z.strictObject({
    scenario: z
      .string()
      .default('medium')
      .describe('The scenario to use from the base year on. Earlier years come from `history`.'),
  }),
  inputs: PROJECTED_PEAK_INPUTS,
  outputs: PROJECTED_PEAK_TABLES,
  run: ({ inputs, params, ...notes }) => findProjectedPeaks(inputs, params, notes),
});
