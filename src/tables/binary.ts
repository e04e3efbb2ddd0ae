import { deserialize, serialize } from 'node:v8';
import type { Schema } from './schema.ts';
import { type ColumnData, Table } from './table.ts';

interface Header {
  schema: Schema;
  /** A number is an index into `longTexts`. */
  levels: Record<string, readonly (string | number | null)[]>;
}

interface Packed {
  /** JSON as bytes: V8 writes equal strings in different ways, but equal bytes in one. */
  header: Uint8Array;
  arrays: Record<string, Float64Array | Uint32Array>;
  longTexts?: Buffer[];
}

/** From this length, ASCII text such as packed numbers is copied as it is, not through JSON. */
const LONG_TEXT = 1024;

function isLongAscii(text: string | null): text is string {
  return text !== null && text.length >= LONG_TEXT && Buffer.byteLength(text) === text.length;
}

/**
 * A table's typed arrays as they lie in memory, so that another thread takes it up without parsing.
 */
export function encodeTable(table: Table): Uint8Array {
  const header: Header = { schema: table.schema, levels: {} };
  const arrays: Packed['arrays'] = {};
  const longTexts: Buffer[] = [];
  const setAside = (level: string | null): string | number | null =>
    isLongAscii(level) ? longTexts.push(Buffer.from(level, 'latin1')) - 1 : level;
  for (const [name, data] of Object.entries(table.columns)) {
    arrays[name] = data instanceof Float64Array ? data : data.codes;
    if (!(data instanceof Float64Array)) header.levels[name] = data.levels.map(setAside);
  }
  const packed: Packed = { header: Buffer.from(JSON.stringify(header)), arrays };
  if (longTexts.length > 0) packed.longTexts = longTexts;
  return serialize(packed);
}

export function decodeTable(bytes: Uint8Array): Table {
  const { header, arrays, longTexts = [] }: Packed = deserialize(bytes);
  const { schema, levels }: Header = JSON.parse(new TextDecoder().decode(header));
  const textOf = (level: string | number | null): string | null =>
    typeof level === 'number' ? (longTexts[level] as Buffer).toString('latin1') : level;
  const columns: Record<string, ColumnData> = {};
  for (const [name, stored] of Object.entries(arrays)) {
    // A view would keep the bytes of the long texts in memory.
    const values = longTexts.length > 0 ? stored.slice() : stored;
    columns[name] =
      values instanceof Float64Array
        ? values
        : { codes: values, levels: (levels[name] ?? []).map(textOf) };
  }
  return new Table(schema, columns);
}
