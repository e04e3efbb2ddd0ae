import {
  defineStage,
  FIT_TABLES,
  fitCurves,
  MARGINS,
  PLACES,
  POPULATION,
  singleFitParams,
} from '../../src/index.ts';

export default defineStage({
  summary: 'Fits exponential growth.',
  params: singleFitParams('exponential'),
  inputs: { population: POPULATION, places: { optional: PLACES }, margins: { optional: MARGINS } },
  outputs: FIT_TABLES,
  sparse: true,
  run({ inputs, params, ...notes }) {
    const fit = { ...params, model: 'exponential' } as const;
    return fitCurves(inputs, { ...params, fits: { [params.method]: fit } }, notes);
  },
});
