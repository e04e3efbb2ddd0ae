import {
  defineStage,
  describeStablePopulations,
  FERTILITY,
  MORTALITY,
  PLACES,
  POPULATION_BY_AGE,
  placesParam,
  SEX_RATIO,
  STABLE_TABLES,
  variantParam,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    "Net reproduction, Lotka's r, reproductive value, the stable age structure and the " +
    'stable equivalent.',
  params: z.strictObject({
    'by-age': z
      .array(z.int())
      .default([])
      .describe('The years for which the table `by-age` is filled.'),
    places: placesParam,
    variant: variantParam,
  }),
  inputs: {
    population: POPULATION_BY_AGE,
    mortality: MORTALITY,
    fertility: FERTILITY,
    'sex-ratio': SEX_RATIO,
    places: { optional: PLACES },
  },
  outputs: STABLE_TABLES,
  sparse: true,
  run: ({ inputs, params, ...notes }) => describeStablePopulations(inputs, params, notes),
});
