import { z } from 'zod';
import { defineStage, type StageType } from '../../engine/contract/stage.ts';
import { FITTING, fitPlaces } from './fit-places.ts';
import { checkFit, fitSettings, type ModelName, stageSettings } from './params.ts';

const params = z.strictObject({ ...fitSettings, ...stageSettings });

/** A stage type for one fit of one model. The fit is named for its method. */
export function singleFit(
  model: ModelName,
  summary: string,
): StageType<typeof params, typeof FITTING.inputs, typeof FITTING.outputs> {
  return defineStage({
    ...FITTING,
    summary,
    params: params.superRefine((settings, context) => checkFit({ ...settings, model }, context)),
    run: ({ params: settings, inputs, ...notes }) =>
      fitPlaces({ [settings.method]: { ...settings, model } }, settings, inputs, notes),
  });
}
