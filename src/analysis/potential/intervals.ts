import type { Row } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';
import type { POTENTIAL, STABLE } from './tables.ts';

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
  return new Map(
    [...potential.where({ weights: 'us-1991' }).groupBy('place')].map(([place, table]) => {
      const rows = table.rows().filter(({ year }) => year >= from && year <= to);
      const intervals = rows.slice(1).flatMap((end, index) => {
        const start = rows[index] as Row<typeof POTENTIAL>;
        const held = rates.get(`${place} ${start.year}`);
        return held ? { start, end, stable: held } : [];
      });
      return [place, intervals];
    }),
  );
}
