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
  summary: "Fits Hubbert's curve, which rises to a peak and falls again.",
  params: singleFitParams('hubbert'),
  inputs: { population: POPULATION, places: { optional: PLACES }, margins: { optional: MARGINS } },
  outputs: FIT_TABLES,
  sparse: true,
  run({ inputs, params, ...notes }) {
    const fit = { ...params, model: 'hubbert' } as const;
    return fitCurves(inputs, { ...params, fits: { [params.method]: fit } }, notes);
  },
});
