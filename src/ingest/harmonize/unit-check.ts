import type { POPULATION } from '../../tables/harmonized.ts';
import type { Table } from '../../tables/table.ts';

/** Warns, once for each pair of sources, where they differ as persons do from thousands. */
export function warnOfUnitSlips(
  population: Table<typeof POPULATION>,
  warn: (message: string) => void,
): void {
  if (population.distinct('source').length < 2) return;
  const seen = new Map<string, number>();
  const told = new Set<string>();
  const [places, years, values] = [
    population.text('place').codes,
    population.numbers('year'),
    population.numbers('population'),
  ];
  for (let row = 0; row < population.numRows; row++) {
    const key = `${places[row]} ${years[row]}`;
    const other = seen.get(key) ?? row;
    seen.set(key, other);
    const factor = Math.abs(Math.log10((values[row] as number) / (values[other] as number)));
    if (!(Math.abs(factor - 3) < 0.3)) continue;
    const [a, b] = [population.row(other), population.row(row)];
    if (a.source === b.source || told.has(`${a.source} ${b.source}`)) continue;
    told.add(`${a.source} ${b.source}`);
    warn(
      `${a.source} and ${b.source} differ by about a factor of 1,000: ${a.population} against ${b.population} for ${a.place} in ${a.year}. One may be in thousands: set its unit.`,
    );
  }
}
