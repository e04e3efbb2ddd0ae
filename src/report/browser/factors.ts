import type { RowOf } from '../data/kinds.ts';
import { COLOURS } from './chart.ts';
import { distinct } from './data.ts';
import type { Controls } from './view.ts';

export const FACTORS = [
  { column: 'age_structure_pct', name: 'Age structure', colour: COLOURS.blue },
  { column: 'fertility_pct', name: 'Fertility', colour: COLOURS.orange },
  { column: 'mortality_pct', name: 'Mortality', colour: COLOURS.green },
  { column: 'migration_pct', name: 'Migration', colour: COLOURS.purple },
] as const;

export const GROWTH = { column: 'growth_pct', name: 'Growth', colour: COLOURS.ink } as const;

/** The rows of the one scenario, method and year that the reader chooses. */
export function oneDecomposition<
  Row extends Pick<RowOf<'contributions'>, 'scenario' | 'method' | 'year'>,
>(controls: Controls, rows: readonly Row[]): Row[] {
  const scenario = controls.choose('Scenario', distinct(rows, 'scenario'), 'medium', 'published');
  const method = controls.choose('Method', distinct(rows, 'method'), 'kamata');
  const year = controls.choose('To the year', distinct(rows, 'year').reverse());
  return rows.filter(
    (row) => row.scenario === scenario && row.method === method && row.year === year,
  );
}

/** A sentence that says what each contribution is measured against. */
export function measuredAgainst(
  row?: Pick<RowOf<'contributions'>, 'fertility_against' | 'mortality_against'>,
): string {
  if (!row?.fertility_against) return '';
  return (
    `Fertility is measured against ${row.fertility_against}, mortality against ` +
    `${row.mortality_against}, and migration against none.`
  );
}
