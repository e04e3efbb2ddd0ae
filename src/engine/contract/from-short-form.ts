import { inspect } from 'node:util';
import { z } from 'zod';
import { PopflowError } from '../../errors.ts';
import { TableBuilder } from '../../tables/builder.ts';
import type { Row, Schema } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';
import { validate } from '../yaml/validate.ts';
import { name, ownOutputs } from './output-declarations.ts';
import type { OwnOutputs, StageDefinition } from './short-form.ts';
import type { OutputDeclarations, StageType } from './stage.ts';

export function declareOutputs(outputs: OwnOutputs): OutputDeclarations {
  return Object.fromEntries(
    Object.entries(outputs).map(([name, output]) => {
      if (typeof output === 'string') return [name, { file: output }];
      const columns = Object.entries(output.columns).map(([column, type]) => [
        column,
        { type, description: '', ...(output.key.includes(column) ? {} : { optional: true }) },
      ]);
      const { key, description = '' } = output;
      return [name, { name, description, key, columns: Object.fromEntries(columns) }];
    }),
  );
}

const definitionType = z.strictObject({
  inputs: z.array(name).default([]),
  params: z.record(z.string(), z.json()).optional(),
  outputs: ownOutputs,
  run: z.custom<StageDefinition['run']>(
    (run) => typeof run === 'function',
    'this must be a function.',
  ),
});

function tableFromRows(schema: Schema, rows: unknown): Table {
  if (typeof rows !== 'object' || rows === null || !(Symbol.iterator in rows)) {
    throw new PopflowError(
      `The stage returned no rows for "${schema.name}". Return { ${schema.name}: [row, …] }.`,
    );
  }
  const builder = new TableBuilder(schema);
  const columns = Object.entries(schema.columns);
  let count = 0;
  for (const row of rows as Iterable<Row>) {
    count++;
    for (const [column, { type }] of columns) {
      const cell = row?.[column];
      if (cell === null || (type === 'text' ? typeof cell === 'string' : Number.isFinite(cell)))
        continue;
      throw new PopflowError(
        `Table ${schema.name}, row ${count}, column ${column}: ${inspect(cell)} is not of the type ${type}. ` +
          'A missing value is null.',
      );
    }
    builder.add(row);
  }
  return builder.build();
}

export interface OwnStageType extends StageType {
  readonly inputNames: readonly string[];
}

/** Loads a user's bundled module, and gives it the shape of a built-in stage type. */
export async function loadOwnStage(bundle: string, where: string): Promise<OwnStageType> {
  const module = await import(
    `data:text/javascript;base64,${Buffer.from(bundle).toString('base64')}`
  );
  const definition = validate(
    definitionType,
    module.default,
    () => where,
    'its default export, defineStage({…})',
  );
  const outputs = declareOutputs(definition.outputs);
  const defaults = Object.entries(definition.params ?? {}).map(([key, value]) => [
    key,
    z.json().default(value),
  ]);
  return {
    summary: where,
    params: definition.params
      ? z.strictObject(Object.fromEntries(defaults))
      : z.record(z.string(), z.json()),
    inputs: 'any',
    inputNames: definition.inputs,
    outputs,
    async run({ inputs, params, ...context }) {
      const returned: Record<string, unknown> | undefined = await definition.run({
        ...context,
        params: params as Record<string, unknown>,
        inputs: Object.fromEntries(
          Object.entries(inputs).map(([name, table]) => [name, table?.rows() ?? []]),
        ),
      });
      return Object.fromEntries(
        Object.entries(outputs).map(([name, output]) => {
          const value = returned?.[name];
          if (!('file' in output)) return [name, tableFromRows(output, value)];
          if (typeof value === 'string' || value instanceof Uint8Array) return [name, value];
          throw new PopflowError(
            `The stage returned neither text nor bytes for the file "${name}".`,
          );
        }),
      );
    },
  };
}
