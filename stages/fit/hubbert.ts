import {
  defineStage,
  FIT_INPUTS,
  FIT_TABLES,
  fitPlace,
  joinFits,
  singleFitParams,
  withSingleFit,
} from '../../src/index.ts';

export default defineStage({
  summary: "Fits Hubbert's curve, which rises to a peak and falls again.",
  params: singleFitParams('hubbert'),
  inputs: FIT_INPUTS,
  outputs: FIT_TABLES,
  sparse: true,
  byPlace: {
    split: ['population'],
    each: ({ place, inputs, params }) => fitPlace(place, inputs, withSingleFit('hubbert', params)),
  },
  run: ({ parts, inputs, params, ...notes }) =>
    joinFits(parts, inputs, withSingleFit('hubbert', params), notes),
});
