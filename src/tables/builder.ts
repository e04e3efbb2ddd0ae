import { PackedColumn } from './packed-numbers.ts';
import type { Cell, Column, ColumnName, Row, Schema } from './schema.ts';
import { type ColumnData, Table, type TextColumn } from './table.ts';

const FIRST_CAPACITY = 64;

export class NumberColumnBuilder {
  #values = new Float64Array(FIRST_CAPACITY);
  #length = 0;

  add(value: number | null): void {
    if (this.#length === this.#values.length) {
      const larger = new Float64Array(this.#length * 2);
      larger.set(this.#values);
      this.#values = larger;
    }
    this.#values[this.#length++] = value ?? Number.NaN;
  }

  build(): Float64Array {
    return this.#values.subarray(0, this.#length);
  }
}

export class TextColumnBuilder {
  #codes = new Uint32Array(FIRST_CAPACITY);
  #length = 0;
  readonly #codeByLabel = new Map<string | null, number>();
  #lastValue: string | null | undefined;
  #lastCode = 0;

  add(value: string | null): void {
    if (this.#length === this.#codes.length) {
      const larger = new Uint32Array(this.#length * 2);
      larger.set(this.#codes);
      this.#codes = larger;
    }
    // Neighbouring rows mostly repeat a value, which saves the look-up.
    if (value !== this.#lastValue) {
      this.#lastValue = value;
      this.#lastCode = this.#codeByLabel.get(value) ?? this.#codeByLabel.size;
      this.#codeByLabel.set(value, this.#lastCode);
    }
    this.#codes[this.#length++] = this.#lastCode;
  }

  build(): TextColumn {
    return { codes: this.#codes.subarray(0, this.#length), levels: [...this.#codeByLabel.keys()] };
  }
}

interface ColumnBuilder {
  add(value: Cell): void;
  build(): ColumnData;
}

export function builderFor({ type }: Column): ColumnBuilder {
  return type === 'text' ? new TextColumnBuilder() : new NumberColumnBuilder();
}

/** Collects rows straight into typed columns, without keeping the row objects. */
export class TableBuilder<S extends Schema> {
  readonly #schema: S;
  readonly #builders: (readonly [name: string, builder: ColumnBuilder])[];

  constructor(schema: S) {
    this.#schema = schema;
    this.#builders = Object.entries(schema.columns).map(([name, column]) => [
      name,
      builderFor(column),
    ]);
  }

  add(row: Row<S>): void {
    for (const column of this.#builders) column[1].add((row as Row)[column[0]] ?? null);
  }

  build(): Table<S> {
    const columns: Record<string, ColumnData> = {};
    for (const [name, builder] of this.#builders) columns[name] = builder.build();
    return new Table(this.#schema, columns);
  }
}

export function tableOf<S extends Schema>(schema: S, rows: Iterable<Row<NoInfer<S>>>): Table<S> {
  const builder = new TableBuilder(schema);
  for (const row of rows) builder.add(row);
  return builder.build();
}

/** A row whose columns of packed numbers hold the numbers themselves. */
export type RowWithLists<S extends Schema, Packed extends ColumnName<S>> = Omit<Row<S>, Packed> &
  Record<Packed, Float64Array | null>;

export function tableWithLists<S extends Schema, Packed extends ColumnName<S>>(
  schema: S,
  packed: readonly Packed[],
  rows: readonly RowWithLists<NoInfer<S>, NoInfer<Packed>>[],
): Table<S> {
  const columns: Record<string, ColumnData> = {};
  for (const [name, column] of Object.entries(schema.columns)) {
    const cells = rows.map((row) => (row as Record<string, unknown>)[name] ?? null);
    if (packed.some((each) => each === name)) {
      columns[name] = new PackedColumn(cells as PackedColumn['lists']);
      continue;
    }
    const builder = builderFor(column);
    for (const cell of cells) builder.add(cell as Cell);
    columns[name] = builder.build();
  }
  return new Table(schema, columns);
}
