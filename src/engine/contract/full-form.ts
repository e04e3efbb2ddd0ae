import type { Column, Schema } from '../../tables/schema.ts';
import type { WrittenOutputs, WrittenTable } from './outputs.ts';
import type { OutputDeclarations, StageDefinition, StageType } from './stage.ts';

/** All that running a stage needs. Its parameters were checked with the pipeline. */
export type RunnableStage = Omit<StageType, 'params'>;

function schemaOf(name: string, table: WrittenTable): Schema {
  const columns: Record<string, Column> = {};
  for (const [column, written] of Object.entries(table.columns)) {
    if (typeof written !== 'string') columns[column] = written;
    else if (table.key.includes(column)) columns[column] = { type: written, description: '' };
    else columns[column] = { type: written, description: '', optional: true };
  }
  const { description = '', key } = table;
  // A full schema keeps the order of its keys, because schemas are compared as JSON.
  if (table.name !== undefined) return { ...table, name: table.name, description, columns };
  return { name, description, key, columns };
}

export function declareOutputs(outputs: WrittenOutputs): OutputDeclarations {
  return Object.fromEntries(
    Object.entries(outputs).map(([name, output]) => {
      if (typeof output === 'string') return [name, { file: output }];
      return [name, 'file' in output ? output : schemaOf(name, output)];
    }),
  );
}

function isList(inputs: unknown): inputs is readonly string[] {
  return Array.isArray(inputs);
}

/** Writes out the short forms of a stage's inputs and outputs. */
export function inFullForm(definition: StageDefinition): RunnableStage {
  const { summary = '', inputs = [] } = definition;
  // The declarations decide which values these get, and the types cannot follow that here.
  const stage = definition as unknown as Pick<
    StageType,
    'run' | 'describeBasis' | 'outputsFor' | 'checkAgainstInputs'
  >;
  const common = { ...definition, ...stage, summary, outputs: declareOutputs(definition.outputs) };
  if (!isList(inputs)) return { ...common, inputs };
  return {
    ...common,
    inputs: 'any',
    inputNames: inputs,
    run(context) {
      const rows = Object.entries(context.inputs).map(([name, table]) => [name, table.rows()]);
      return stage.run({ ...context, inputs: Object.fromEntries(rows) });
    },
  };
}
