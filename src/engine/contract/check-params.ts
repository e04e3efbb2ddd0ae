import { type Problem, parse } from '../yaml/validate.ts';
import { declareOutputs } from './full-form.ts';
import type { OutputDeclarations, StageType } from './stage.ts';

/** The values under a stage's `with`, with their defaults, or what is wrong with them. */
export type CheckedParams =
  | { readonly params: unknown; readonly basis: string; readonly outputs?: OutputDeclarations }
  | { readonly problems: readonly Problem[] };

function isPlainJson(value: unknown): boolean {
  if (value === undefined || value === null) return true;
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value !== 'object') return typeof value === 'string' || typeof value === 'boolean';
  const prototype = Object.getPrototypeOf(value);
  const isPlain = Array.isArray(value) || prototype === Object.prototype || prototype === null;
  return isPlain && Object.values(value).every(isPlainJson);
}

export function checkParams(
  type: Pick<StageType, 'params' | 'describeBasis' | 'outputsFor'>,
  written: unknown,
): CheckedParams {
  const parsed = parse(type.params, written);
  if ('problems' in parsed) return parsed;
  // Parameters are fingerprinted as JSON, in which all Maps, for one, look the same.
  if (!isPlainJson(parsed.value)) {
    const message = 'the schema must give plain JSON. Make a Date, Map or Set inside "run".';
    return { problems: [{ path: [], message }] };
  }
  const outputs = type.outputsFor && declareOutputs(type.outputsFor(parsed.value));
  return { params: parsed.value, basis: type.describeBasis?.(parsed.value) ?? '', outputs };
}
