import { table as tableOf } from 'arquero';
import type { ParamProblem, PlannedInputs } from '../../engine/contract/stage.ts';
import { messageOf } from '../../errors.ts';
import type { TransformParams } from './params.ts';
import { applyStep } from './steps.ts';

/**
 * Runs the steps on inputs without rows, so that a misspelt column is found with the pipeline.
 * It stops where the columns depend on the data: at a file, or after a pivot.
 */
export function checkTransformColumns(
  { from, steps, values }: TransformParams,
  { schemas, files }: PlannedInputs,
): ParamProblem[] {
  const tables = new Map(
    Object.entries(schemas).map(([name, { columns }]) => [
      name,
      tableOf(Object.fromEntries(Object.keys(columns).map((column) => [column, []]))),
    ]),
  );
  const [only] = tables.size === 1 && files.length === 0 ? tables.keys() : [];
  let table = tables.get(from ?? only ?? '');
  for (const [at, step] of steps.entries()) {
    if (!table || step.pivot || (step.join && !tables.has(step.join.table))) break;
    try {
      table.params(values);
      table = applyStep(table, step, { tables, warn: () => {} });
    } catch (error) {
      return [{ path: ['steps', at, ...Object.keys(step)], message: messageOf(error) }];
    }
  }
  return [];
}
