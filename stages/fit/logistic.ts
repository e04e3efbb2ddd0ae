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
  summary: 'Fits the logistic curve, which rises to a capacity.',
  params: singleFitParams('logistic'),
  inputs: FIT_INPUTS,
  outputs: FIT_TABLES,
  sparse: true,
  byPlace: {
    split: ['population'],
    each: ({ place, inputs, params }) => fitPlace(place, inputs, withSingleFit('logistic', params)),
  },
  run: ({ parts, inputs, params, ...notes }) =>
    joinFits(parts, inputs, withSingleFit('logistic', params), notes),
});
