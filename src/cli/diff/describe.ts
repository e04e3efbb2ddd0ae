import type { Change, ChangedTable } from '../../engine/compare/changes.ts';
import type { Comparison } from '../../engine/compare/compare.ts';
import type { Cell } from '../../tables/schema.ts';
import { counted, withCommas } from '../shared/words.ts';

export function verdictOf({ tables, unchanged }: Comparison): string {
  if (tables.length === 0) return `No differences in ${counted(unchanged, 'table')}.`;
  return `${tables.length} of ${counted(tables.length + unchanged, 'table')} ${tables.length === 1 ? 'differs' : 'differ'}.`;
}

export function countsOf({ change, compared }: ChangedTable): string {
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

function short(cell: Cell, other: Cell): string {
  if (typeof cell !== 'number')
    return (cell ?? 'missing').replace(/\s+/g, ' ').replace(/^(.{40}).+/u, '$1…');
  const at = (value: number, digits: number): number =>
    Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
  // As many digits as it takes to tell the two apart.
  const digits =
    [4, 6, 9, 12].find((each) => typeof other !== 'number' || at(cell, each) !== at(other, each)) ??
    12;
  return withCommas(at(cell, digits));
}

/** A revision as the cells of a row: whose, which, old, new, and by how much. */
export function revisionCells(
  { place, key, column, old, new: now, relative }: Change,
  { placeNames }: Comparison,
): string[] {
  const rest = (key ?? '')
    .split(';')
    .filter((pair) => !pair.startsWith('place='))
    .map((pair) => pair.replace(/^[^=]*=/, ''));
  const whose = [place === null ? [] : (placeNames.get(place) ?? place), rest].flat().join(', ');
  const percent =
    relative === null
      ? ''
      : `${relative > 0 ? '+' : ''}${withCommas(Number((relative * 100).toPrecision(3)))}%`;
  return [short(whose, null), column ?? '', short(old, now), short(now, old), percent];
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
