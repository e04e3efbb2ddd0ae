import { z } from 'zod';
import { FITTING, fitPlaces } from '../../src/analysis/fits/fit-places.ts';
import { checkFit, fitType, stageSettings } from '../../src/analysis/fits/params.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';

export default defineStage({
  ...FITTING,
  summary: 'Makes several named fits of each place, of any models, into one set of tables.',
  params: z.strictObject({
    fits: z
      .record(z.string(), fitType.superRefine(checkFit))
      .describe(
        'By name. Each has a `model`, and the settings of `fit/hubbert` from `method` to `periods`.',
      ),
    ...stageSettings,
  }),
  run: ({ params, inputs, ...notes }) => fitPlaces(params.fits, params, inputs, notes),
});
