import {
  CLOSED_TABLES,
  defineStage,
  FERTILITY,
  MORTALITY,
  PLACES,
  POPULATION_BY_AGE,
  placesParam,
  projectClosed,
  SEX_RATIO,
  variantParam,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    'Projects each place from a past year with its own fertility and mortality, and no ' +
    'migration. The result has the variant `closed`.',
  params: z.strictObject({
    years: z
      .tuple([z.int(), z.int()])
      .describe(
        'The first and the last year. A place starts in the first year for which it has ages ' +
          'and rates.',
      ),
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
  outputs: CLOSED_TABLES,
  describeBasis: () => 'without migration',
  run: ({ inputs, params, ...notes }) => projectClosed(inputs, params, notes),
});
