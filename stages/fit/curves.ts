import {
  defineStage,
  FIT_INPUTS,
  FIT_TABLES,
  fitPlace,
  fitStageParams,
  fitsParam,
  joinFits,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    'Fits several curves to each place, and puts the results in one set of tables. The ' +
    'curves may have different models.',
  params: z.strictObject({ fits: fitsParam, ...fitStageParams }),
  inputs: FIT_INPUTS,
  outputs: FIT_TABLES,
  sparse: true,
  byPlace: {
    split: ['population'],
    each: ({ place, inputs, params }) => fitPlace(place, inputs, params),
  },
  run: ({ parts, inputs, params, ...notes }) => joinFits(parts, inputs, params, notes),
});
