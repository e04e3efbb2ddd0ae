import type { TableDiff } from '../../tables/diff.ts';
import type { Cell } from '../../tables/schema.ts';
import { cellAt, type Table } from '../../tables/table.ts';

/**
 * One difference. An empty `key` means a whole column, and with an empty `column` too, the whole
 * table.
 */
export interface Change {
  /** As `STAGE/TABLE`. */
  readonly table: string;
  readonly change: 'added' | 'removed' | 'changed';
  readonly place: string | null;
  /** As `place=JPN;year=2050`. */
  readonly key: string | null;
  readonly column: string | null;
  readonly old: Cell;
  readonly new: Cell;
  readonly delta: number | null;
  /** `delta` over the size of the old value. */
  readonly relative: number | null;
}

/** A table, or another published file, that differs. */
export interface ChangedTable {
  readonly table: string;
  readonly change: Change['change'];
  /** The sources, parameters and code that differ upstream. */
  readonly causes: readonly string[];
  /** For a table that both versions have. */
  readonly compared?: { readonly old: Table; readonly now: Table; readonly diff: TableDiff };
}

type Compared = NonNullable<ChangedTable['compared']>;

const NOTHING = {
  place: null,
  key: null,
  column: null,
  old: null,
  new: null,
  delta: null,
  relative: null,
};

function identify(
  table: Table,
  key: readonly string[],
  row: number,
): Pick<Change, 'place' | 'key'> {
  const place = table.columns.place && cellAt(table.columns.place, row);
  const pairs = key.map((name) => `${name}=${cellAt(table.column(name), row) ?? ''}`);
  return {
    place: place === undefined || place === null ? null : String(place),
    key: pairs.join(';'),
  };
}

function sizeOfChange(before: Cell, after: Cell): Pick<Change, 'delta' | 'relative'> {
  if (typeof before !== 'number' || typeof after !== 'number')
    return { delta: null, relative: null };
  const difference = after - before;
  // The values have twelve digits, so further digits in their difference would be noise.
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(before), Math.abs(after))));
  const decimals = Math.min(Math.max(12 - magnitude, 0), 100);
  return {
    delta: Number(difference.toFixed(decimals)),
    relative: before === 0 ? null : Number((difference / Math.abs(before)).toPrecision(6)),
  };
}

function revision(table: string, { old, now, diff }: Compared, index: number): Change {
  const column = diff.revised.columns[index] as string;
  const row = diff.revised.newRows[index] as number;
  const before = cellAt(old.column(column), diff.revised.oldRows[index] as number);
  const after = cellAt(now.column(column), row);
  return {
    table,
    change: 'changed',
    ...identify(now, diff.key, row),
    column,
    old: before,
    new: after,
    ...sizeOfChange(before, after),
  };
}

export function* changesOf({ table, change, compared }: ChangedTable): Generator<Change> {
  if (!compared) {
    yield { table, change, ...NOTHING };
    return;
  }
  const { old, now, diff } = compared;
  for (const column of diff.removedColumns) yield { table, change: 'removed', ...NOTHING, column };
  for (const column of diff.addedColumns) yield { table, change: 'added', ...NOTHING, column };
  for (const row of diff.removedRows)
    yield { table, change: 'removed', ...NOTHING, ...identify(old, old.schema.key, row) };
  for (const row of diff.addedRows)
    yield { table, change: 'added', ...NOTHING, ...identify(now, now.schema.key, row) };
  for (let index = 0; index < diff.revised.columns.length; index++)
    yield revision(table, compared, index);
}

/**
 * The largest revisions in the column that has the most, one for each place. Sizes can be compared
 * only within a column, and relative ones would put figures near zero first.
 */
export function largestRevisions({ table, compared }: ChangedTable, count: number): Change[] {
  if (!compared) return [];
  const { oldRows, newRows, columns } = compared.diff.revised;
  const counts = new Map(Object.keys(compared.now.schema.columns).map((name) => [name, 0]));
  for (const column of columns) counts.set(column, (counts.get(column) ?? 0) + 1);
  const [column = ''] = [...counts].reduce((most, each) => (each[1] > most[1] ? each : most));
  if (columns.length === 0) return [];
  const old = compared.old.column(column);
  const now = compared.now.column(column);
  const places = compared.now.columns.place;
  const largest = new Map<Cell, { index: number; size: number }>();
  for (let index = 0; index < columns.length; index++) {
    if (columns[index] !== column) continue;
    const a = cellAt(old, oldRows[index] as number);
    const b = cellAt(now, newRows[index] as number);
    const size = typeof a === 'number' && typeof b === 'number' ? Math.abs(b - a) : 0;
    const group = places ? cellAt(places, newRows[index] as number) : index;
    if (size > (largest.get(group)?.size ?? -1)) largest.set(group, { index, size });
  }
  const ranked = [...largest.values()].sort((a, b) => b.size - a.size).slice(0, count);
  return ranked.map(({ index }) => revision(table, compared, index));
}
