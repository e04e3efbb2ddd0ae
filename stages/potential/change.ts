import {
  defineStage,
  FERTILITY,
  MORTALITY,
  measurePotentialChange,
  POPULATION_BY_AGE,
  POTENTIAL,
  POTENTIAL_CHANGE_TABLES,
  SEX_RATIO,
  variantParam,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    'Gains and losses of population and potential between two dates, with growth split into ' +
    'potential, age structure and their interaction. ' +
    'To compare `own` weights, give it the ages and rates that the potential was made from.',
  params: z.strictObject({
    periods: z
      .array(z.tuple([z.int(), z.int()]))
      .min(1)
      .describe('Pairs of years.'),
    variant: variantParam,
  }),
  inputs: {
    potential: POTENTIAL,
    population: { optional: POPULATION_BY_AGE },
    mortality: { optional: MORTALITY },
    fertility: { optional: FERTILITY },
    'sex-ratio': { optional: SEX_RATIO },
  },
  outputs: POTENTIAL_CHANGE_TABLES,
  run: ({ inputs, params, ...notes }) => measurePotentialChange(inputs, params, notes),
});
