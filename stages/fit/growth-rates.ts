import {
  defineStage,
  fitStageParams,
  GROWTH_RATE_TABLES,
  measureGrowthRates,
  PLACES,
  POPULATION,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary: 'Computes growth rates between the years that you list.',
  params: z.strictObject({
    breaks: z.array(z.int()).min(2).describe('The years between which to measure.'),
    places: fitStageParams.places,
    variant: fitStageParams.variant,
  }),
  inputs: { population: POPULATION, places: { optional: PLACES } },
  outputs: GROWTH_RATE_TABLES,
  run: ({ inputs, params, ...notes }) => measureGrowthRates(inputs, params, notes),
});
