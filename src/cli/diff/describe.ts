import type { Change, ChangedTable } from '../../engine/compare/changes.ts';
import type { Comparison } from '../../engine/compare/compare.ts';
import type { Cell } from '../../tables/schema.ts';
import { counted, withCommas } from '../shared/words.ts';

export function describeComparison({ tables, unchanged }: Comparison): string {
  if (tables.length === 0) return `No differences in ${counted(unchanged, 'table')}.`;
  const verb = tables.length === 1 ? 'differs' : 'differ';
  return `${tables.length} of ${counted(tables.length + unchanged, 'table')} ${verb}.`;
}

export function describeChanges({ change, compared }: ChangedTable): string {
  if (!compared) return change;
  const { revised, addedRows, removedRows, addedColumns, removedColumns } = compared.diff;
  const counts = [
    revised.columns.length > 0 && `${counted(revised.columns.length, 'value')} revised`,
    addedRows.length > 0 && `${counted(addedRows.length, 'row')} added`,
    removedRows.length > 0 && `${counted(removedRows.length, 'row')} removed`,
    addedColumns.length > 0 && `column ${addedColumns.join(', ')} added`,
    removedColumns.length > 0 && `column ${removedColumns.join(', ')} removed`,
  ];
  return counts.filter(Boolean).join(', ');
}

function roundTo(value: number, digits: number): number {
  return Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
}

/** Cuts long text, and gives a number as few digits as still tell it from `other`. */
function shorten(cell: Cell, other: Cell): string {
  if (typeof cell !== 'number') {
    const oneLine = (cell ?? 'missing').replace(/\s+/g, ' ');
    return oneLine.replace(/^(.{40}).+/u, '$1…');
  }
  const tellsApart = (digits: number): boolean =>
    typeof other !== 'number' || roundTo(cell, digits) !== roundTo(other, digits);
  return withCommas(roundTo(cell, [4, 6, 9].find(tellsApart) ?? 12));
}

function signedPercent(share: number): string {
  const percent = withCommas(Number((share * 100).toPrecision(3)));
  return share > 0 ? `+${percent}%` : `${percent}%`;
}

/** A revision as the cells of a row: its key, column, old value, new value and change. */
export function revisionCells(
  { place, key, column, old, new: now, relative }: Change,
  { placeNames }: Comparison,
): string[] {
  const rest = (key ?? '')
    .split(';')
    .filter((pair) => !pair.startsWith('place='))
    .map((pair) => pair.replace(/^[^=]*=/, ''));
  const label = [place === null ? [] : (placeNames.get(place) ?? place), rest].flat().join(', ');
  const percent = relative === null ? '' : signedPercent(relative);
  return [shorten(label, null), column ?? '', shorten(old, now), shorten(now, old), percent];
}

/** Each cause once, with the tables that it lies upstream of. */
export function tablesByCause({ tables }: Comparison): Map<string, string[]> {
  const byCause = new Map<string, string[]>();
  for (const { table, causes } of tables)
    for (const cause of causes) byCause.set(cause, [...(byCause.get(cause) ?? []), table]);
  return byCause;
}

/** The tables that have revised values, the one with the most first. */
export function mostRevised({ tables }: Comparison): ChangedTable[] {
  const size = (table: ChangedTable): number => table.compared?.diff.revised.columns.length ?? 0;
  return tables.filter(size).sort((a, b) => size(b) - size(a));
}
