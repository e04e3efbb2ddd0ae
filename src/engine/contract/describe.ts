import { checkedStageType } from './check-definition.ts';
import { type CheckedParams, checkParams } from './check-params.ts';
import type { StageType } from './stage.ts';

/** The parts of a stage type that are plain data. */
export type Declarations = Omit<
  StageType,
  'summary' | 'params' | 'describeBasis' | 'byPlace' | 'run'
> & {
  readonly byPlace?: { readonly split: readonly string[] };
};

export interface DescribeRequest {
  /** The place in the pipeline file, for messages. */
  readonly where: string;
  /** By stage id, the values under `with` of each stage that uses the module. */
  readonly params: Readonly<Record<string, unknown>>;
}

export interface Description {
  readonly declarations: Declarations;
  readonly params: Readonly<Record<string, CheckedParams>>;
}

/** All that validating a pipeline needs to know of a module, as data that can leave its process. */
export function describeStage(exported: unknown, request: DescribeRequest): Description {
  const type = checkedStageType(exported, request.where);
  const { inputs, inputNames, outputs, codeParams, readsFiles, sparse, mixesResults } = type;
  const checked = Object.entries(request.params).map(([id, written]) => [
    id,
    checkParams(type, written),
  ]);
  const byPlace = type.byPlace && { split: type.byPlace.split };
  const flags = { readsFiles, sparse, mixesResults };
  return {
    declarations: { inputs, inputNames, outputs, codeParams, ...flags, byPlace },
    params: Object.fromEntries(checked),
  };
}
