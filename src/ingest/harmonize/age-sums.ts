import type { Findings } from './findings.ts';
import { ageName, type SexAgeGrid } from './sex-age-grid.ts';
import type { TotalCheck } from './total-check.ts';

/** The ages of a slot, up to but without `to`. */
export interface AgeRange {
  readonly slot: number;
  readonly from: number;
  readonly to: number;
}

/** The unbroken run of groups that reaches farthest from the first age, in the most steps. */
function finestRun(ranges: readonly AgeRange[]): AgeRange[] {
  const runsByEnd = new Map<number, AgeRange[]>([[ranges[0]?.from ?? 0, []]]);
  for (const range of ranges) {
    const run = runsByEnd.get(range.from);
    if (run && run.length >= (runsByEnd.get(range.to)?.length ?? 0))
      runsByEnd.set(range.to, [...run, range]);
  }
  return runsByEnd.get(Math.max(...runsByEnd.keys())) ?? [];
}

/**
 * Takes out of the grid the groups that finer ones cover, such as 0-4 beside single ages. Counts
 * are first compared with their parts.
 */
export function removeSums(
  grid: SexAgeGrid,
  sex: number,
  allRanges: readonly AgeRange[],
  totals: TotalCheck | undefined,
  findings: Findings,
): void {
  let ranges = allRanges.filter(({ slot }) => grid.hasFigure(sex, slot));
  while (ranges.length > 0) {
    const run = finestRun(ranges);
    const end = run.at(-1)?.to ?? Number.POSITIVE_INFINITY;
    for (const sum of ranges) {
      if (sum.to > end || run.includes(sum)) continue;
      const parts = run.filter(({ from, to }) => from >= sum.from && to <= sum.to);
      const figures = parts.map(({ slot }) => grid.get(sex, slot));
      const isAligned = parts[0]?.from === sum.from && parts.at(-1)?.to === sum.to;
      if (isAligned) totals?.checkCell(sex, sum.slot, figures, 'ages');
      findings.add('sums', () => {
        const name = ageName(grid.groupAt(sum.slot));
        const place = grid.position(sex, sum.slot);
        return `${place}: the age group ${name} is left out, because other groups cover it.`;
      });
      grid.clear(sex, sum.slot);
    }
    ranges = ranges.filter(({ from }) => from >= end);
  }
}
