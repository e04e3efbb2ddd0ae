import { PackedColumn, unpack } from './packed-numbers.ts';
import type { Cell, ColumnName, Row, Schema } from './schema.ts';

/** Text as small numbers: cell `i` is `levels[codes[i]]`. Levels are distinct. */
export interface TextColumn {
  readonly codes: Uint32Array;
  readonly levels: readonly (string | null)[];
}

/** In a column of numbers NaN stands for a missing cell. */
export type ColumnData = Float64Array | TextColumn;

export function cellAt(data: ColumnData, index: number): Cell {
  if (data instanceof PackedColumn) return data.textAt(index);
  if (!(data instanceof Float64Array))
    return data.levels[data.codes[index] as number] as string | null;
  const value = data[index] as number;
  return Number.isNaN(value) ? null : value;
}

/** The numbers in a cell of packed numbers. They may be the table's own, so do not change them. */
export function listAt(data: ColumnData, index: number): Float64Array | undefined {
  if (data instanceof PackedColumn) return data.lists[index] ?? undefined;
  const cell = cellAt(data, index);
  return cell === null ? undefined : unpack(String(cell));
}

/** Typed columns under a schema. Never changed once made. */
export class Table<out S extends Schema = Schema> {
  readonly schema: S;
  readonly numRows: number;
  readonly columns: Readonly<Record<string, ColumnData>>;

  constructor(schema: S, columns: Readonly<Record<string, ColumnData>>) {
    this.schema = schema;
    this.columns = columns;
    const [first] = Object.values<ColumnData>(columns);
    this.numRows = first instanceof Float64Array ? first.length : (first?.codes.length ?? 0);
  }

  column(name: string): ColumnData {
    const data = this.columns[name];
    if (!data) throw new TypeError(`The table ${this.schema.name} has no column ${name}`);
    return data;
  }

  numbers(name: ColumnName<S>): Float64Array {
    const data = this.column(name);
    if (data instanceof Float64Array) return data;
    throw new TypeError(`${this.schema.name}.${name} holds text, not numbers`);
  }

  text(name: ColumnName<S>): TextColumn {
    const data = this.column(name);
    if (data instanceof Float64Array)
      throw new TypeError(`${this.schema.name}.${name} holds numbers, not text`);
    return data;
  }

  /** The texts that a column holds, each once. In a stage's input they are sorted. */
  labels(name: ColumnName<S>): string[] {
    const { codes, levels } = this.text(name);
    const isUsed = new Uint8Array(levels.length);
    for (const code of codes) isUsed[code] = 1;
    return levels.filter((label, code): label is string => label !== null && isUsed[code] === 1);
  }

  get<Name extends ColumnName<S>>(name: Name, index: number): Row<S>[Name] {
    return cellAt(this.column(name), index) as Row<S>[Name];
  }

  row(index: number): Row<S> {
    const row: Row = {};
    for (const name in this.columns) row[name] = cellAt(this.columns[name] as ColumnData, index);
    return row as Row<S>;
  }

  /** One object a row. Convenient, and many times slower than `numbers` and `text`. */
  rows(): Row<S>[] {
    return Array.from({ length: this.numRows }, (_, index) => this.row(index));
  }

  /** The rows at these indices, in this order. */
  take(indices: ArrayLike<number>): Table<S> {
    return this.#mapColumns(
      (values) => {
        const taken = new (values.constructor as new (length: number) => typeof values)(
          indices.length,
        );
        for (let row = 0; row < indices.length; row++)
          taken[row] = values[indices[row] as number] as number;
        return taken;
      },
      (lists) => Array.from(indices, (index) => lists[index] ?? null),
    );
  }

  /** The rows from `start` up to `end`, sharing this table's memory. */
  slice(start: number, end: number): Table<S> {
    return this.#mapColumns(
      (values) => values.subarray(start, end) as typeof values,
      (lists) => lists.slice(start, end),
    );
  }

  #mapColumns(
    map: <Values extends Float64Array | Uint32Array>(values: Values) => Values,
    mapLists: (lists: PackedColumn['lists']) => PackedColumn['lists'],
  ): Table<S> {
    const columns: Record<string, ColumnData> = {};
    for (const [name, data] of Object.entries(this.columns)) {
      if (data instanceof Float64Array) columns[name] = map(data);
      else if (data instanceof PackedColumn) columns[name] = new PackedColumn(mapLists(data.lists));
      else columns[name] = { codes: map(data.codes), levels: data.levels };
    }
    return new Table(this.schema, columns);
  }
}
