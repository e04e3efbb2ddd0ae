import {
  defineStage,
  findProjectedPeaks,
  PROJECTED_PEAK_INPUTS,
  PROJECTED_PEAK_TABLES,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    "Finds the year and size of each place's peak in its history and its projection, and sets " +
    "the publisher's year beside it.",
  params: z.strictObject({
    scenario: z.string().default('medium').describe('The scenario that follows the history.'),
  }),
  inputs: PROJECTED_PEAK_INPUTS,
  outputs: PROJECTED_PEAK_TABLES,
  run: ({ inputs, params, ...notes }) => findProjectedPeaks(inputs, params, notes),
});
