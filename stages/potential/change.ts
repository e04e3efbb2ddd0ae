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
    'Measures the change in population and potential between two dates, and splits growth ' +
    'into potential, age structure and their interaction. If the potential uses the ' +
    'weights `own`, also supply the ages and rates that it was computed from.',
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
