import { interpolate } from '../../../src/demography/statistics.ts';
import type { Table } from '../../../src/tables/table.ts';

/** Observations no further apart than this are joined by steady growth. A wider gap stays a gap. */
const WIDEST_GAP = 5;

/** A column of one place's rows at any year: the figure itself, one between two near ones, or NaN. */
export function historyOf(table: Table, column: string): (year: number) => number {
  const known = table.filter((row) => table.get(column, row) !== null);
  const order = [...known.numbers('year').entries()].sort((a, b) => a[1] - b[1]);
  const years = order.map(([, year]) => year);
  const figures = order.map(([row]) => known.numbers(column)[row] as number);
  const logarithms = figures.map(Math.log);
  return (year) => {
    const next = years.findIndex((each) => each >= year);
    if (years[next] === year) return figures[next] as number;
    const isBridged = next > 0 && (years[next] as number) - (years[next - 1] as number) <= WIDEST_GAP;
    return isBridged ? Math.exp(interpolate(years, logarithms, year)) : Number.NaN;
  };
}
