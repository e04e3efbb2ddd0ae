import { interpolate } from '../../demography/statistics.ts';
import type { Table } from '../../tables/table.ts';

/** Observations no further apart than this are joined by steady growth. A wider gap stays a gap. */
const WIDEST_GAP = 5;

/** A figure for any year: an observed one, one between two near observations, or NaN. */
export type History = (year: number) => number;

export function historyOfPoints(
  points: readonly (readonly [year: number, figure: number])[],
): History {
  const sorted = points.toSorted(([a], [b]) => a - b);
  const years = sorted.map(([year]) => year);
  const figures = sorted.map(([, figure]) => figure);
  const logarithms = figures.map(Math.log);
  return (year) => {
    const next = years.findIndex((each) => each >= year);
    if (years[next] === year) return figures[next] as number;
    const isBridged =
      next > 0 && (years[next] as number) - (years[next - 1] as number) <= WIDEST_GAP;
    return isBridged ? Math.exp(interpolate(years, logarithms, year)) : Number.NaN;
  };
}

/** The history of one column of one place's rows. */
export function historyOf(table: Table, column: string): History {
  const years = table.numbers('year');
  const points = Array.from(
    table.numbers(column),
    (figure, row) => [years[row] as number, figure] as const,
  );
  return historyOfPoints(points.filter(([, figure]) => !Number.isNaN(figure)));
}
