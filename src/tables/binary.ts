import { deserialize, serialize } from 'node:v8';
import type { Schema } from './schema.ts';
import { type ColumnData, Table } from './table.ts';

interface Header {
  schema: Schema;
  levels: Record<string, readonly (string | null)[]>;
}

interface Packed {
  /** JSON as bytes: V8 writes equal strings in different ways, but equal bytes in one. */
  header: Uint8Array;
  arrays: Record<string, Float64Array | Uint32Array>;
}

/**
 * A table's typed arrays as they lie in memory, so that another thread takes it up without parsing.
 */
export function encodeTable(table: Table): Uint8Array {
  const header: Header = { schema: table.schema, levels: {} };
  const arrays: Packed['arrays'] = {};
  for (const [name, data] of Object.entries(table.columns)) {
    arrays[name] = data instanceof Float64Array ? data : data.codes;
    if (!(data instanceof Float64Array)) header.levels[name] = data.levels;
  }
  return serialize({ header: Buffer.from(JSON.stringify(header)), arrays } satisfies Packed);
}

export function decodeTable(bytes: Uint8Array): Table {
  const { header, arrays }: Packed = deserialize(bytes);
  const { schema, levels }: Header = JSON.parse(new TextDecoder().decode(header));
  const columns: Record<string, ColumnData> = {};
  for (const [name, values] of Object.entries(arrays)) {
    columns[name] =
      values instanceof Float64Array ? values : { codes: values, levels: levels[name] ?? [] };
  }
  return new Table(schema, columns);
}
