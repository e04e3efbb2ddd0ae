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
  summary: 'Fits exponential growth.',
  params: singleFitParams('exponential'),
  inputs: FIT_INPUTS,
  outputs: FIT_TABLES,
  sparse: true,
  byPlace: {
    split: ['population'],
    each: ({ place, inputs, params }) =>
      fitPlace(place, inputs, withSingleFit('exponential', params)),
  },
  run: ({ parts, inputs, params, ...notes }) =>
    joinFits(parts, inputs, withSingleFit('exponential', params), notes),
});
