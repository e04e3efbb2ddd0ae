import { PackedColumn } from './packed-numbers.ts';
import type { Schema } from './schema.ts';
import { type ColumnData, Table, type TextColumn } from './table.ts';

/** The rows of all the tables, one table after the other, in the schema's columns. */
export function concatTables<S extends Schema>(
  schema: S,
  tables: readonly Table<NoInfer<S>>[],
): Table<S> {
  const length = tables.reduce((sum, table) => sum + table.numRows, 0);
  const columns: Record<string, ColumnData> = {};
  for (const [name, { type }] of Object.entries(schema.columns)) {
    columns[name] =
      type === 'text'
        ? concatText(
            tables.map((table) => table.text(name)),
            length,
          )
        : concatNumbers(
            tables.map((table) => table.numbers(name)),
            length,
          );
  }
  return new Table(schema, columns);
}

function concatNumbers(parts: readonly Float64Array[], length: number): Float64Array {
  const values = new Float64Array(length);
  let offset = 0;
  for (const part of parts) {
    values.set(part, offset);
    offset += part.length;
  }
  return values;
}

function concatText(parts: readonly TextColumn[], length: number): TextColumn {
  if (parts.length > 0 && parts.every((part) => part instanceof PackedColumn))
    return new PackedColumn(parts.flatMap(({ lists }) => lists));
  const codeByLabel = new Map<string | null, number>();
  const codes = new Uint32Array(length);
  let offset = 0;
  for (const part of parts) {
    const recoded = part.levels.map((level) => {
      if (!codeByLabel.has(level)) codeByLabel.set(level, codeByLabel.size);
      return codeByLabel.get(level) as number;
    });
    for (let row = 0; row < part.codes.length; row++)
      codes[offset++] = recoded[part.codes[row] as number] as number;
  }
  return { codes, levels: [...codeByLabel.keys()] };
}
