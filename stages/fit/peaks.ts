import {
  defineStage,
  findPeaks,
  PEAK_TABLES,
  PLACES,
  POPULATION,
  placesParam,
  variantParam,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary: 'Reads the year and size of each peak from a projection.',
  params: z.strictObject({ places: placesParam, variant: variantParam }),
  inputs: { population: POPULATION, places: { optional: PLACES } },
  outputs: PEAK_TABLES,
  run: ({ inputs, params, ...notes }) => findPeaks(inputs, params, notes),
});
