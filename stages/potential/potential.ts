import {
  defineStage,
  FERTILITY,
  MORTALITY,
  measurePotential,
  PLACES,
  POPULATION_BY_AGE,
  POTENTIAL_TABLES,
  placesParam,
  SEX_RATIO,
  variantParam,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    "Demographic potential for each place and year, with Ediev's weights or the place's own.",
  params: z.strictObject({
    weights: z
      .array(z.enum(['us-1991', 'own']))
      .min(1)
      .default(['us-1991'])
      .describe(
        "`us-1991` are Ediev's weights. `own` needs the inputs `mortality`, `fertility` and " +
          '`sex-ratio`.',
      ),
    'sex-ratio': z
      .number()
      .positive()
      .default(1.05)
      .describe('Boys born for each girl, in years for which no input gives it.'),
    places: placesParam,
    variant: variantParam,
  }),
  inputs: {
    population: POPULATION_BY_AGE,
    mortality: { optional: MORTALITY },
    fertility: { optional: FERTILITY },
    'sex-ratio': { optional: SEX_RATIO },
    places: { optional: PLACES },
  },
  outputs: POTENTIAL_TABLES,
  run: ({ inputs, params, ...notes }) => measurePotential(inputs, params, notes),
});
