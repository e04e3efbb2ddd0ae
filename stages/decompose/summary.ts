import {
  CONTRIBUTIONS,
  defineStage,
  PLACES,
  SUMMARY_TABLES,
  summarizeDecomposition,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    'Sums up a decomposition as Kamata and others do: ' +
    'medians by size of place, differences between scenarios, and the extremes.',
  params: z.strictObject({
    kind: z
      .string()
      .describe('The kind of place that is counted, such as `municipality` or `country`.'),
    sizes: z
      .array(z.number().positive())
      .describe('The population sizes that divide the places into size classes.'),
    differences: z
      .array(z.tuple([z.string(), z.string()]))
      .default([])
      .describe('Pairs of scenarios: the second is subtracted from the first.'),
    extremes: z
      .int()
      .min(0)
      .default(10)
      .describe(
        'How many of the highest and of the lowest places to list, for growth and for each ' +
          'factor.',
      ),
  }),
  inputs: { contributions: CONTRIBUTIONS, places: PLACES },
  outputs: SUMMARY_TABLES,
  sparse: true,
  run: ({ inputs, params, ...notes }) => summarizeDecomposition(inputs, params, notes),
});
