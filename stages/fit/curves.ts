import {
  defineStage,
  FIT_TABLES,
  fitCurves,
  fitStageParams,
  fitsParam,
  MARGINS,
  PLACES,
  POPULATION,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary: 'Makes several named fits of each place, of any models, into one set of tables.',
  params: z.strictObject({ fits: fitsParam, ...fitStageParams }),
  inputs: { population: POPULATION, places: { optional: PLACES }, margins: { optional: MARGINS } },
  outputs: FIT_TABLES,
  sparse: true,
  run: ({ inputs, params, ...notes }) => fitCurves(inputs, params, notes),
});
