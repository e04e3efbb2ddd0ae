import { type ColumnTable, op } from 'arquero';

interface Compared {
  readonly place: string;
  readonly year: number;
  readonly source: string;
  readonly population: number;
  readonly firstSource: string;
  readonly firstPopulation: number;
}

/**
 * Warns where two sources of a `population` table differ by a factor of 500 to 2,000, as persons
 * do from thousands. Each figure is compared with the first for its place and year.
 */
export function warnOfMixedUnits(population: ColumnTable, warn: (message: string) => void): void {
  const suspects = population
    .groupby('place', 'year')
    .derive({
      firstSource: op.first_value('source'),
      firstPopulation: op.first_value('population'),
    })
    .ungroup()
    .filter((row: Compared) => row.source !== row.firstSource)
    .derive({ digits: (row: Compared) => op.abs(op.log10(row.population / row.firstPopulation)) })
    .filter((row: { digits: number }) => op.abs(row.digits - 3) < 0.3)
    .dedupe('firstSource', 'source');
  for (const row of suspects.objects() as Compared[]) {
    warn(
      `${row.firstSource} and ${row.source} differ by about a factor of 1,000: ` +
        `${row.firstPopulation} against ${row.population} for ${row.place} in ${row.year}. ` +
        'One may be in thousands: set its unit.',
    );
  }
}
