import type { Cell, ColumnName, Row, Schema } from './schema.ts';

/** Text as small numbers: cell `i` is `levels[codes[i]]`. Levels are distinct. */
export interface TextColumn {
  readonly codes: Uint32Array;
  readonly levels: readonly (string | null)[];
}

/** In a column of numbers NaN stands for a missing cell. */
export type ColumnData = Float64Array | TextColumn;

type Conditions<S extends Schema> = {
  readonly [Name in ColumnName<S>]?: Row<S>[Name] | readonly Row<S>[Name][];
};

export function cellAt(data: ColumnData, index: number): Cell {
  if (!(data instanceof Float64Array))
    return data.levels[data.codes[index] as number] as string | null;
  const value = data[index] as number;
  return Number.isNaN(value) ? null : value;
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

  /** The values of a column, each once, in the order of the rows. */
  distinct<Name extends ColumnName<S>>(name: Name): Row<S>[Name][] {
    return [...this.#indicesBy(name).keys()] as Row<S>[Name][];
  }

  /** The rows at these indices, in this order. */
  take(indices: ArrayLike<number>): Table<S> {
    return this.#mapColumns((values) => {
      const taken = new (values.constructor as new (length: number) => typeof values)(
        indices.length,
      );
      for (let row = 0; row < indices.length; row++)
        taken[row] = values[indices[row] as number] as number;
      return taken;
    });
  }

  /** The rows from `start` up to `end`, sharing this table's memory. */
  slice(start: number, end: number): Table<S> {
    return this.#mapColumns((values) => values.subarray(start, end) as typeof values);
  }

  filter(keep: (index: number) => boolean): Table<S> {
    const indices: number[] = [];
    for (let index = 0; index < this.numRows; index++) if (keep(index)) indices.push(index);
    return indices.length === this.numRows ? this : this.take(indices);
  }

  /** The rows that have the given value, or one of the given values, in each named column. */
  where(conditions: Conditions<S>): Table<S> {
    const dropped = new Uint8Array(this.numRows);
    for (const [name, wanted] of Object.entries(conditions)) {
      if (wanted !== undefined)
        dropOthers(this.column(name), new Set([wanted as Cell | Cell[]].flat()), dropped);
    }
    return dropped.includes(1) ? this.take(indicesOfZeros(dropped)) : this;
  }

  /** One table for each value of a column, in the order of the rows. */
  groupBy<Name extends ColumnName<S>>(name: Name): Map<Row<S>[Name], Table<S>> {
    const groups = new Map<Row<S>[Name], Table<S>>();
    for (const [value, indices] of this.#indicesBy(name)) {
      const first = indices[0] as number;
      const adjacent = (indices.at(-1) as number) - first + 1 === indices.length;
      groups.set(
        value as Row<S>[Name],
        adjacent ? this.slice(first, first + indices.length) : this.take(indices),
      );
    }
    return groups;
  }

  #indicesBy(name: string): Map<Cell, number[]> {
    const data = this.column(name);
    const groups = new Map<Cell, number[]>();
    let previous: Cell | undefined;
    let group: number[] = [];
    for (let index = 0; index < this.numRows; index++) {
      const value = cellAt(data, index);
      if (value !== previous) {
        previous = value;
        group = groups.get(value) ?? [];
        groups.set(value, group);
      }
      group.push(index);
    }
    return groups;
  }

  #mapColumns(
    map: <Values extends Float64Array | Uint32Array>(values: Values) => Values,
  ): Table<S> {
    const columns: Record<string, ColumnData> = {};
    for (const [name, data] of Object.entries(this.columns)) {
      columns[name] =
        data instanceof Float64Array ? map(data) : { codes: map(data.codes), levels: data.levels };
    }
    return new Table(this.schema, columns);
  }
}

function dropOthers(data: ColumnData, wanted: ReadonlySet<Cell>, dropped: Uint8Array): void {
  if (data instanceof Float64Array) {
    for (let row = 0, isWanted = false; row < data.length; row++) {
      if (row === 0 || data[row] !== data[row - 1]) isWanted = wanted.has(cellAt(data, row));
      if (!isWanted) dropped[row] = 1;
    }
    return;
  }
  const isOther = Uint8Array.from(data.levels, (level) => Number(!wanted.has(level)));
  for (let row = 0; row < dropped.length; row++)
    (dropped[row] as number) |= isOther[data.codes[row] as number] as number;
}

function indicesOfZeros(flags: Uint8Array): Uint32Array {
  const indices = new Uint32Array(flags.length);
  let count = 0;
  for (let row = 0; row < flags.length; row++) if (flags[row] === 0) indices[count++] = row;
  return indices.subarray(0, count);
}
