import type { Cell } from '../../../src/tables/schema.ts';
import type { Table } from '../../../src/tables/table.ts';

/**
 * The kinds of table that the report knows, with the columns that it uses. It goes by these names alone and imports
 * no stage, so that editing a formula and editing the report stay apart.
 */
export const KINDS = {
  places: { text: ['place', 'name', 'kind', 'parent', 'name_local'], numbers: [] },
  population: { text: ['source', 'place', 'variant'], numbers: ['year', 'population'] },
  fits: {
    text: ['place', 'fit', 'model', 'method', 'status', 'note'],
    numbers: ['n', 'r', 'r2', 'rmse', 'first_year', 'last_year'],
  },
  parameters: { text: ['place', 'fit', 'parameter'], numbers: ['value', 'lower', 'upper'] },
  curves: { text: ['place', 'fit'], numbers: ['year', 'observed', 'fitted', 'residual', 'lower', 'upper'] },
  'back-test': { text: ['place', 'fit'], numbers: ['cutoff', 'error_pct', 'naive_error_pct', 'skill'] },
  'back-test-curves': { text: ['place', 'fit'], numbers: ['cutoff', 'year', 'forecast', 'naive'] },
  'nearest-overall': { text: ['place', 'fit', 'variant'], numbers: ['rmse', 'rank'] },
  peaks: { text: ['place', 'status'], numbers: ['peak_year', 'peak_population', 'last_year', 'last_population'] },
  totals: { text: ['place', 'scenario'], numbers: ['year', 'population'] },
  'projected-by-age': { text: ['place', 'scenario', 'sex'], numbers: ['year', 'age', 'population'] },
  contributions: {
    text: ['place', 'scenario', 'method'],
    numbers: [
      'year',
      'base_year',
      'base_population',
      'growth_pct',
      'age_structure_pct',
      'fertility_pct',
      'mortality_pct',
      'migration_pct',
    ],
  },
  medians: {
    text: ['scenario', 'method', 'size_class', 'rates'],
    numbers: [
      'year',
      'size_from',
      'count',
      'growth_pct',
      'age_structure_pct',
      'fertility_pct',
      'mortality_pct',
      'migration_pct',
    ],
  },
  momentum: { text: ['place', 'method'], numbers: ['year', 'momentum', 'error_pct'] },
  stationary: { text: ['place'], numbers: ['momentum', 'stationary_year'] },
  'stationary-path': { text: ['place'], numbers: ['year', 'population'] },
  potential: { text: ['place', 'weights'], numbers: ['year', 'population', 'potential'] },
  'potential-change': {
    text: ['place', 'weights'],
    numbers: ['from', 'to', 'population_pct', 'potential_pct', 'potential_female_pct', 'potential_male_pct'],
  },
  'intrinsic-growth': {
    text: ['place'],
    numbers: ['year', 'r_pct', 'potential_pct', 'under_30_pct', 'population_pct'],
  },
  paths: { text: ['scenario', 'place'], numbers: ['year', 'population', 'potential'] },
  boundaries: { text: ['place', 'geometry'], numbers: [] },
  checks: {
    text: ['check', 'citation', 'status', 'reason', 'measured'],
    numbers: ['published', 'computed', 'tolerance'],
  },
} as const;

export type Kind = keyof typeof KINDS;

/** A missing number is NaN here, and missing text is empty, so that charts and sentences need no special case. */
export type RowOf<K extends Kind> = Record<(typeof KINDS)[K]['text'][number], string> &
  Record<(typeof KINDS)[K]['numbers'][number], number>;

export function rowOf<K extends Kind>(kind: K, cell: (column: string) => Cell): RowOf<K> {
  const row: Record<string, Cell> = {};
  for (const name of KINDS[kind].text) row[name] = cell(name) ?? '';
  for (const name of KINDS[kind].numbers) row[name] = cell(name) ?? Number.NaN;
  return row as RowOf<K>;
}

/** A user's table may have a known name and other columns. */
function isOfItsKind({ schema }: Table): boolean {
  if (!Object.hasOwn(KINDS, schema.name)) return false;
  const { text, numbers } = KINDS[schema.name as Kind];
  return (
    text.every((name) => schema.columns[name]?.type === 'text') &&
    numbers.every((name) => /integer|number/.test(schema.columns[name]?.type ?? ''))
  );
}

/** A version's tables of the kinds that the report knows. */
export class Published {
  readonly tables: readonly {
    readonly id: string;
    readonly stage: string;
    readonly kind: Kind;
    readonly table: Table;
  }[];
  readonly #places: ReadonlyMap<string, RowOf<'places'>>;

  constructor(inputs: Readonly<Record<string, Table>>) {
    this.tables = Object.entries(inputs)
      .filter(([, table]) => isOfItsKind(table) && table.numRows > 0)
      .map(([id, table]) => ({ id, stage: id.replace(/\/.*/, ''), kind: table.schema.name as Kind, table }));
    this.#places = new Map(
      this.rows('places')
        .reverse()
        .map((row) => [row.place, row]),
    );
  }

  /** The matching rows of every table of a kind, each with its stage. */
  rows<K extends Kind>(kind: K, where: Partial<RowOf<K>> = {}): (RowOf<K> & { stage: string })[] {
    return this.tables
      .filter((each) => each.kind === kind)
      .flatMap(({ stage, table }) => {
        const matching = table.where(where);
        return Array.from({ length: matching.numRows }, (_, index) =>
          Object.assign(
            rowOf(kind, (name) => matching.get(name, index)),
            { stage },
          ),
        );
      });
  }

  place(id: string): RowOf<'places'> {
    return this.#places.get(id) ?? { place: id, name: id, kind: '', parent: '', name_local: '' };
  }
}
