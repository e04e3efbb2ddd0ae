import { inspect, types } from 'node:util';
import { PopflowError } from '../../errors.ts';
import { TableBuilder } from '../../tables/builder.ts';
import { withSchema } from '../../tables/conform.ts';
import type { Row, Schema } from '../../tables/schema.ts';
import { Table } from '../../tables/table.ts';
import type { ArqueroTable, FileContent, FolderContent } from './outputs.ts';
import type { OutputDeclarations } from './stage.ts';

type StoredContent = string | Uint8Array | Generator<Uint8Array>;

export type Output = Table | StoredContent | Readonly<Record<string, StoredContent>>;

export function isFileContent(value: unknown): value is FileContent {
  if (types.isGeneratorObject(value)) return Symbol.iterator in value;
  return typeof value === 'string' || value instanceof Uint8Array;
}

function* checkedPieces(name: string, pieces: Iterable<unknown>): Generator<Uint8Array> {
  for (const piece of pieces) {
    if (piece instanceof Uint8Array) yield piece;
    else if (typeof piece === 'string') yield Buffer.from(piece);
    else
      throw new PopflowError(
        `The generator for the file "${name}" gave ${inspect(piece)}. Yield text or bytes.`,
      );
  }
}

function fileFrom(name: string, value: FileContent): StoredContent {
  return typeof value === 'string' || value instanceof Uint8Array
    ? value
    : checkedPieces(name, value);
}

function folderFrom(name: string, value: unknown): Record<string, StoredContent> {
  const isMapping = value?.constructor === Object;
  if (isMapping && Object.values(value).every(isFileContent)) {
    const files = Object.entries(value as FolderContent);
    return Object.fromEntries(files.map(([path, file]) => [path, fileFrom(path, file)]));
  }
  throw new PopflowError(
    `The stage returned no files for the folder "${name}". Return { ${name}: { 'a.txt': text } }.`,
  );
}

function requireColumns(name: string, schema: Schema, present: readonly string[]): void {
  const missing = Object.keys(schema.columns).find((column) => !present.includes(column));
  if (missing === undefined) return;
  throw new PopflowError(
    `The table returned for "${name}" has no column "${missing}". ` +
      `Its columns are: ${present.join(', ')}.`,
  );
}

function fromTable(name: string, schema: Schema, table: Table): Table {
  requireColumns(name, schema, Object.keys(table.columns));
  for (const [column, { type }] of Object.entries(schema.columns)) {
    const holdsNumbers = table.column(column) instanceof Float64Array;
    if (holdsNumbers === (type !== 'text')) continue;
    throw new PopflowError(
      `Table ${name}, column ${column}: it holds ${holdsNumbers ? 'numbers' : 'text'}, ` +
        `but is declared as ${type}.`,
    );
  }
  return withSchema(schema, table);
}

function fromRows(name: string, schema: Schema, rows: Iterable<unknown>): Table {
  const builder = new TableBuilder(schema);
  const columns = Object.entries(schema.columns);
  let count = 0;
  for (const row of rows as Iterable<Row>) {
    count++;
    for (const [column, { type }] of columns) {
      const cell = row?.[column];
      const hasType = type === 'text' ? typeof cell === 'string' : Number.isFinite(cell);
      if (hasType || cell === null) continue;
      throw new PopflowError(
        `Table ${name}, row ${count}, column ${column}: ${inspect(cell)} is not of the type ` +
          `${type}. A missing value is null.`,
      );
    }
    builder.add(row);
  }
  return builder.build();
}

function* rowsOfArquero(name: string, schema: Schema, table: ArqueroTable): Iterable<unknown> {
  const count = table.numRows();
  // Arquero makes a table without columns from an empty list.
  if (count === 0) return;
  requireColumns(name, schema, table.columnNames());
  const columns = Object.keys(schema.columns).map((key) => ({ key, cells: table.array(key) }));
  for (let index = 0; index < count; index++) {
    const row: Record<string, unknown> = {};
    // Arquero's joins write a missing cell as undefined.
    for (const { key, cells } of columns) row[key] = cells[index] ?? null;
    yield row;
  }
}

function isArquero(value: object): value is ArqueroTable {
  return 'columnNames' in value && 'numRows' in value && 'array' in value;
}

function tableFrom(name: string, schema: Schema, value: unknown): Table {
  if (value instanceof Table) return fromTable(name, schema, value);
  if (typeof value === 'object' && value !== null) {
    if (isArquero(value)) return fromRows(name, schema, rowsOfArquero(name, schema, value));
    if (Symbol.iterator in value) return fromRows(name, schema, value as Iterable<unknown>);
  }
  throw new PopflowError(
    `The stage returned no rows for "${name}". Return { ${name}: [row, …] }, or a table.`,
  );
}

/** Checks what a stage returned against its declared outputs, and turns rows into tables. */
export function checkedResults(
  declared: OutputDeclarations,
  returned: unknown,
): Record<string, Output> {
  const results: Record<string, Output> = {};
  for (const [name, output] of Object.entries(declared)) {
    const value = (returned as Record<string, unknown> | undefined)?.[name];
    if (!('file' in output)) results[name] = tableFrom(name, output, value);
    else if (output.file.endsWith('/')) results[name] = folderFrom(name, value);
    else if (isFileContent(value)) results[name] = fileFrom(name, value);
    else
      throw new PopflowError(`The stage returned neither text nor bytes for the file "${name}".`);
  }
  return results;
}
