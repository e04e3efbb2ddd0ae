import { floats } from './floats.ts';

/** The width of an age group, and the length of a step, in years. */
export const STEP = 5;

/**
 * Sums counts by single or abridged ages into `groups` five-year groups, of which the last is open.
 */
export function inFiveYearGroups(
  ages: ArrayLike<number>,
  counts: ArrayLike<number>,
  groups: number,
): Float64Array {
  const grouped = floats(groups);
  for (let index = 0; index < ages.length; index++) {
    grouped[Math.min(Math.floor(ages[index] / STEP), groups - 1)] += counts[index];
  }
  return grouped;
}

export function middleOf(group: number): number {
  return (group + 0.5) * STEP;
}

/** How many are younger than `age`, with people spread evenly within a group. */
export function countUnder(counts: ArrayLike<number>, age: number): number {
  let under = 0;
  for (let group = 0; group < counts.length; group++) {
    under += counts[group] * Math.min(Math.max(age / STEP - group, 0), 1);
  }
  return under;
}
