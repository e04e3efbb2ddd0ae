import type { ColumnTable } from 'arquero';
import { toArquero } from './arquero.ts';
import type { ColumnName, Schema } from './schema.ts';
import { Table } from './table.ts';

/**
 * Only these columns as an Arquero table. For a long table that is much quicker than all of them.
 */
export function columnsToArquero<S extends Schema>(
  table: Table<S>,
  ...names: readonly ColumnName<S>[]
): ColumnTable {
  const columns = Object.fromEntries(names.map((name) => [name, table.column(name)]));
  return toArquero(new Table(table.schema, columns));
}

/** An Arquero table's rows. Arquero knows no types, so the caller names the rows' type. */
export function rowsOf<Row>(table: ColumnTable): Row[] {
  return table.objects() as Row[];
}

/** The rows of each group of a grouped Arquero table. */
export function rowsOfGroups<Row>(grouped: ColumnTable): [Row, ...Row[]][] {
  const whole = grouped.reify();
  const rows = rowsOf<Row>(whole);
  const groups = rows.length > 0 ? whole.partitions() : [];
  return groups.map((indices) => Array.from(indices, (index) => rows[index])) as [Row, ...Row[]][];
}
