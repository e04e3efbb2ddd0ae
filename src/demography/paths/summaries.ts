import { COUNTS } from './project-paths.ts';
import { fiveQuantiles } from './quantiles.ts';

/** What is published of one place's paths. */
export interface PathSummary {
  /** For each year, the five quantiles. */
  readonly totals: number[][];
  /** In percent. Infinite or NaN where it falls among paths with nobody of working age. */
  readonly dependency: number[][];
  /** The share of paths that were larger at some time than they are in the last year. */
  readonly peakShare: number;
}

/**
 * Adds a place's paths to those of a region. Apart from `addTo`, since a loop that has met two
 * kinds of array is slower on both.
 */
export function addPaths(sums: Float64Array, counts: Float32Array): void {
  for (let at = 0; at < sums.length; at++) sums[at] += counts[at];
}

/**
 * Summarizes the counts of `projectPaths`, or their sums. With `isMidYear`, a year's figure is the
 * mean of two dates. `pastPeak` is the largest population before the first date.
 */
export function summarizePaths(
  counts: Float64Array,
  paths: number,
  isMidYear: boolean,
  pastPeak: number,
): PathSummary {
  const size = counts.length / COUNTS.length;
  const later = isMidYear ? paths : 0;
  const people = new Float64Array(paths);
  const ratios = new Float64Array(paths);
  const largest = new Float64Array(paths).fill(pastPeak);
  const totals: number[][] = [];
  const dependency: number[][] = [];
  let peaked = 0;
  for (let start = 0; start + later < size; start += paths) {
    peaked = 0;
    for (let path = 0; path < paths; path++) {
      const at = start + path;
      const total = (counts[at] + counts[at + later]) / 2;
      const working = counts[size + at] + counts[size + at + later];
      people[path] = total;
      const old = counts[2 * size + at] + counts[2 * size + at + later];
      ratios[path] = working > 0 ? (100 * old) / working : Number.POSITIVE_INFINITY;
      if (total < largest[path]) peaked++;
      else largest[path] = total;
    }
    totals.push(fiveQuantiles(people));
    dependency.push(fiveQuantiles(ratios));
  }
  return { totals, dependency, peakShare: peaked / paths };
}
