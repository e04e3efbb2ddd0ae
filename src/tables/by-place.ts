import { PopflowError } from '../errors.ts';
import { PackedColumn } from './packed-numbers.ts';
import { type ColumnData, Table, type TextColumn } from './table.ts';

/** Keeps the order of the levels, so that a part of a canonical table is canonical. */
function withUsedLevels({ codes, levels }: TextColumn): TextColumn {
  // Neighbouring rows mostly repeat a value, which saves the look-ups.
  const rankOf = new Map<number, number>();
  for (let row = 0; row < codes.length; row++)
    if (row === 0 || codes[row] !== codes[row - 1]) rankOf.set(codes[row] as number, 0);
  const used = [...rankOf.keys()].sort((a, b) => a - b);
  for (const [rank, code] of used.entries()) rankOf.set(code, rank);
  const ranks = new Uint32Array(codes.length);
  for (let row = 0; row < codes.length && used.length > 1; row++) {
    const isRepeat = row > 0 && codes[row] === codes[row - 1];
    ranks[row] = (isRepeat ? ranks[row - 1] : rankOf.get(codes[row] as number)) as number;
  }
  return { codes: ranks, levels: used.map((code) => levels[code] ?? null) };
}

/** A table cut by its column `place`. */
export class TableByPlace {
  readonly #table: Table;
  readonly #rows = new Map<string, number[]>();

  /** `name` is that of the input, for messages. */
  constructor(name: string, table: Table) {
    this.#table = table;
    const refuse = (problem: string): never => {
      throw new PopflowError(
        `The input "${name}" is split by place, but ${problem}. ` +
          'Fix it, or take it out of "byPlace".',
      );
    };
    if (table.schema.columns.place?.type !== 'text') refuse('has no text column "place"');
    const { codes, levels } = table.text('place');
    const rows = levels.map((): number[] => []);
    for (let row = 0; row < codes.length; row++) rows[codes[row] as number]?.push(row);
    for (const [code, own] of rows.entries())
      if (own.length > 0) this.#rows.set(levels[code] ?? refuse('a row has no place'), own);
  }

  get places(): string[] {
    return [...this.#rows.keys()];
  }

  /** The place's rows, if it has any, with no trace of the other places. */
  of(place: string): Table {
    const taken = this.#table.take(this.#rows.get(place) ?? []);
    const columns: Record<string, ColumnData> = {};
    for (const [name, data] of Object.entries(taken.columns))
      columns[name] =
        data instanceof Float64Array || data instanceof PackedColumn ? data : withUsedLevels(data);
    return new Table(taken.schema, columns);
  }
}
