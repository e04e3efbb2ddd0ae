import { escape as byFunction } from 'arquero';
import { rowsOfGroups } from '../../tables/arquero-rows.ts';
import type { Row } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';
import { withStandardWeights } from './history.ts';
import type { POTENTIAL, PotentialRow, STABLE } from './tables.ts';

/** The time between two observations of a place, with the rates that held at its start. */
export interface Interval {
  readonly start: Row<typeof POTENTIAL>;
  readonly end: Row<typeof POTENTIAL>;
  readonly stable: Row<typeof STABLE>;
}

/** For each place, its intervals from `from` to `to`, with table 1's weights. */
export function intervalsByPlace(
  potential: Table<typeof POTENTIAL>,
  stable: Table<typeof STABLE>,
  [from, to]: readonly [number, number],
): Map<string, Interval[]> {
  const rates = new Map(stable.rows().map((row) => [`${row.place} ${row.year}`, row]));
  const inYears = withStandardWeights(potential).filter(
    byFunction(({ year }: PotentialRow) => year >= from && year <= to),
  );
  const intervals = rowsOfGroups<PotentialRow>(inYears.groupby('place')).map((rows) => {
    const [{ place }] = rows;
    const own = rows.flatMap((start, index) => {
      const end = rows[index + 1];
      const held = rates.get(`${place} ${start.year}`);
      return end && held ? { start, end, stable: held } : [];
    });
    return [place, own] as const;
  });
  return new Map(intervals);
}
