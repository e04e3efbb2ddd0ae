import { PopflowError } from '../errors.ts';
import type { Column, Schema } from './schema.ts';
import { keyOrder, withSortedLevels } from './sort.ts';
import { type ColumnData, cellAt, Table, type TextColumn } from './table.ts';

export function describeKey(table: Table, row: number): string {
  return table.schema.key.map((name) => `${name}=${cellAt(table.column(name), row) ?? ''}`).join(', ');
}

/**
 * The one form in which a table is stored and passed on: sorted by key, so that equal content is equal bytes.
 * Throws where the table breaks its schema or repeats a key.
 */
export function canonical<S extends Schema>(table: Table<S>): Table<S> {
  const { order, repeats, alreadySorted } = keyOrder(table);
  const [repeat] = repeats;
  if (repeat !== undefined) {
    const key = describeKey(table, order[repeat] as number);
    throw new PopflowError(`Table ${table.schema.name} has more than one row for ${key}. A key must identify one row.`);
  }
  const sorted = alreadySorted ? table : table.take(order);
  const columns: Record<string, ColumnData> = {};
  for (const [name, column] of Object.entries(table.schema.columns)) {
    const refuse = (row: number, fault: string): never => {
      throw new PopflowError(`Table ${table.schema.name}, row ${describeKey(sorted, row)}, column ${name}: ${fault}.`);
    };
    columns[name] =
      column.type === 'text'
        ? checkedText(sorted.text(name), column, refuse)
        : checkedNumbers(sorted.numbers(name), column, refuse);
  }
  return new Table(table.schema, columns);
}

type Refuse = (row: number, fault: string) => never;

function checkedText(data: TextColumn, column: Column, refuse: Refuse): TextColumn {
  const sorted = withSortedLevels(data);
  if (!column.optional && sorted.levels[0] === null) refuse(sorted.codes.indexOf(0), 'a value is required');
  return sorted;
}

function checkedNumbers(values: Float64Array, column: Column, refuse: Refuse): Float64Array {
  const min = column.min ?? Number.NEGATIVE_INFINITY;
  const whole = column.type === 'integer';
  for (let row = 0; row < values.length; row++) {
    const value = values[row] as number;
    if (Number.isNaN(value)) {
      if (!column.optional) refuse(row, 'a number is required');
      // NaN has many bit patterns and zero has two. One of each is stored.
      values[row] = Number.NaN;
      continue;
    }
    if (!Number.isFinite(value)) refuse(row, `${value} is not a finite number`);
    if (value < min) refuse(row, `${value} is less than ${min}`);
    if (whole && !Number.isInteger(value)) refuse(row, `${value} is not a whole number`);
    if (value === 0) values[row] = 0;
  }
  return values;
}
