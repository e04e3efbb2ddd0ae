import { from, op } from 'arquero';
import { fromArquero } from '../../tables/arquero.ts';
import { tableOf } from '../../tables/builder.ts';
import type { Row } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';
import type { BackTest } from './back-test.ts';
import type { Bounds } from './curve-interval.ts';
import { qualityOf } from './forecaster.ts';
import { COVERAGE } from './tables.ts';

/** How one interval of one back-test fared. */
export type Tally = Omit<Row<typeof COVERAGE>, 'places' | 'coverage_pct'>;

/** None where the back-test has no such interval. `bounds` is for each of its later years. */
export function tally(
  fit: string,
  interval: string,
  { cutoff, found, later }: BackTest,
  bounds: readonly Bounds[],
): Tally[] {
  if (bounds.every(({ lower }) => lower === null)) return [];
  const isInside = bounds.map(({ lower, upper }, point) => {
    const observed = later.values[point] as number;
    return lower !== null && upper !== null && observed >= lower && observed <= upper;
  });
  const counts = {
    places_covered: Number(isInside.at(-1)),
    observations: isInside.length,
    observations_covered: isInside.filter(Boolean).length,
  };
  return [{ fit, interval, quality: qualityOf(found), cutoff, ...counts }];
}

export function coverageTable(tallies: Tally[]): Table<typeof COVERAGE> {
  if (tallies.length === 0) return tableOf(COVERAGE, []);
  const summed = from(tallies)
    .groupby(...COVERAGE.key)
    .rollup({
      places: op.count(),
      places_covered: op.sum('places_covered'),
      observations: op.sum('observations'),
      observations_covered: op.sum('observations_covered'),
    })
    .derive({ coverage_pct: (row: Tally) => (100 * row.observations_covered) / row.observations });
  return fromArquero(COVERAGE, summed);
}
