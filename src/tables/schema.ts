export type Cell = string | number | null;

export interface Column<Value extends Cell = Cell> {
  /** Never set: it only carries the type of the cells. */
  readonly cell?: readonly [Value];
  readonly type: 'text' | 'integer' | 'number';
  readonly description: string;
  readonly unit?: string;
  /** Whether a cell may be missing. */
  readonly optional?: true;
  /** The least value allowed. A smaller one fails the stage that made it. */
  readonly min?: number;
}

export interface Schema {
  /** The kind of table, the same wherever it is published. */
  readonly name: string;
  readonly description: string;
  /**
   * Set for a table that only supports a result, as names do. Its source is then not named beside
   * the result.
   */
  readonly isAuxiliary?: true;
  /** The columns that identify a row, in sorting order. */
  readonly key: readonly string[];
  readonly columns: Readonly<Record<string, Column>>;
}

export type ColumnName<S extends Schema> = keyof S['columns'] & string;
export type Row<S extends Schema = Schema> = {
  -readonly [Name in keyof S['columns']]: NonNullable<S['columns'][Name]['cell']>[0];
};

type NumberTraits = Pick<Column, 'unit' | 'min'>;

export function text(description: string): Column<string> {
  return { type: 'text', description };
}

export function integer(description: string, traits: NumberTraits = {}): Column<number> {
  return { type: 'integer', description, ...traits };
}

export function number(description: string, traits: NumberTraits = {}): Column<number> {
  return { type: 'number', description, ...traits };
}

export function persons(description: string): Column<number> {
  return number(description, { unit: 'persons', min: 0 });
}

export function percent(description: string): Column<number> {
  return number(description, { unit: 'percent' });
}

export function optional<Value extends Cell>(column: Column<Value>): Column<Value | null> {
  return { ...column, optional: true };
}

export interface SchemaOf<Columns extends Record<string, Column>> extends Schema {
  readonly columns: Columns;
}

export function defineSchema<const Columns extends Record<string, Column>>(schema: {
  name: string;
  description: string;
  isAuxiliary?: true;
  key: readonly NoInfer<keyof Columns & string>[];
  columns: Columns;
}): SchemaOf<Columns> {
  return schema;
}
