import type { Column, Schema } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';

/** A schema, or its short form with only a type for each column. */
export interface WrittenTable {
  readonly name?: string;
  readonly description?: string;
  readonly key: readonly string[];
  /** In a column given by its type alone, cells outside the key may be missing. */
  readonly columns: Readonly<Record<string, Column | Column['type']>>;
}

/** For each output, a table or the name of a file, or that of a folder with a slash after it. */
export type WrittenOutputs = Readonly<
  Record<string, WrittenTable | string | { readonly file: string }>
>;

/** The part of an Arquero table that popflow reads, so that it need not load Arquero for that. */
export interface ArqueroTable {
  numRows(): number;
  columnNames(): string[];
  array(name: string): ArrayLike<unknown>;
}

type CellOf<Written> = Written extends Column
  ? NonNullable<Written['cell']>[0]
  : (Written extends 'text' ? string : number) | null;

type RowOf<Output extends WrittenTable> = {
  readonly [Name in keyof Output['columns']]: CellOf<Output['columns'][Name]>;
};

type TableOf<Output> = Output extends Schema ? Table<Schema & Pick<Output, 'columns'>> : Table;

/** A generator gives a large file piece by piece. Each is stored before the next is asked for. */
export type FileContent = string | Uint8Array | Generator<string | Uint8Array>;

/** The files of a folder, by their paths in it. */
export type FolderContent = Readonly<Record<string, FileContent>>;

type Result<Output> = Output extends WrittenTable
  ? TableOf<Output> | ArqueroTable | Iterable<RowOf<Output>>
  : Output extends `${string}/` | { readonly file: `${string}/` }
    ? FolderContent
    : FileContent;

/** What `run` returns. */
export type Results<Outputs> = { readonly [Name in keyof Outputs]: Result<Outputs[Name]> };
