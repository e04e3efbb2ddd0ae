import {
  CURVES,
  defineStage,
  findNearestVariants,
  NEAREST_VARIANT_TABLES,
  POPULATION,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    "Finds which of a projection's variants lies nearest to each fitted curve, year by year " +
    'and overall.',
  params: z.strictObject({
    from: z
      .int()
      .optional()
      .describe('The first year to compare. Default: the first that is in both inputs.'),
  }),
  inputs: { curves: CURVES, variants: POPULATION },
  outputs: NEAREST_VARIANT_TABLES,
  run: ({ inputs, params }) => findNearestVariants(inputs, params),
});
