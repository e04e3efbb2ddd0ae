import type { Row } from '../../tables/schema.ts';

/** A figure that two versions both publish, in persons. */
export interface RevisedTotal {
  readonly place: string;
  readonly scenario: string;
  readonly year: number;
  readonly old: number;
  readonly new: number;
}

const keyOf = ({ place, scenario, year }: Row): string => JSON.stringify([place, scenario, year]);

/** The rows of two tables of totals that have a partner, in the new table's order. */
export function pairTotals(old: readonly Row[], now: readonly Row[]): RevisedTotal[] {
  const before = new Map(old.map((row) => [keyOf(row), row.population]));
  return now.flatMap((row) => {
    const population = before.get(keyOf(row));
    if (typeof population !== 'number') return [];
    return {
      place: String(row.place),
      scenario: String(row.scenario),
      year: Number(row.year),
      old: population,
      new: Number(row.population),
    };
  });
}
