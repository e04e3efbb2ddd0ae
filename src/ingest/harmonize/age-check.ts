import { PopflowError } from '../../errors.ts';
import type { AgeGroup } from '../figures/labels.ts';
import { ageName, type SexAgeGrid } from './sex-age-grid.ts';

/** Which ages have a figure: none, some, or all from birth to an open group. */
export type AgeCoverage = 'none' | 'some' | 'all';

/** The commonest distance between ages that are written without an end, such as 0, 5, 10. */
function commonestStep(groups: readonly AgeGroup[]): number {
  const steps = groups.flatMap(({ age, span }, index) => {
    const step = (groups[index + 1]?.age ?? age) - age;
    return span === 'bare' && step > 0 ? step : [];
  });
  const count = (step: number): number => steps.filter((each) => each === step).length;
  return steps.toSorted((a, b) => count(b) - count(a) || b - a)[0] ?? 1;
}

/** The width of each age group in years, and NaN for an open one. */
function spansOf(groups: readonly AgeGroup[], needsAllAges: boolean): number[] {
  const step = commonestStep(groups);
  return groups.map(({ age, span }, slot) => {
    if (span !== 'bare') return span === 'open' ? Number.NaN : span;
    if (needsAllAges && age === groups.at(-1)?.age) return Number.NaN;
    // An abridged life table splits its first group at age one.
    const following = groups[slot + 1]?.age;
    if (age === 0 && following === 1) return 1;
    return age === 1 && following === 5 ? 4 : step;
  });
}

/** Works out the width of each age group, and refuses a series with gaps or overlaps. */
export class AgeCheck {
  /** By slot. NaN for an open group. */
  readonly spans: readonly number[];
  readonly #grid: SexAgeGrid;
  readonly #needsAllAges: boolean;
  /** If one series starts at birth, all must. */
  readonly #mustStartAtBirth: boolean;
  readonly #oldest: number;

  constructor(grid: SexAgeGrid, needsAllAges: boolean) {
    this.spans = spansOf(grid.groups, needsAllAges);
    this.#grid = grid;
    this.#needsAllAges = needsAllAges;
    this.#mustStartAtBirth = needsAllAges && grid.groups[0]?.age === 0;
    this.#oldest = grid.groups.at(-1)?.age ?? 0;
  }

  /** Checks one sex of the series that is in the grid. */
  check(sex: number): AgeCoverage {
    const { groups } = this.#grid;
    let nextAge = 0;
    let lastSlot = -1;
    let isUnbroken = true;
    for (let slot = 0; slot < groups.length; slot++) {
      if (!this.#grid.hasFigure(sex, slot)) continue;
      const { age } = groups[slot] as AgeGroup;
      if (age < nextAge) throw this.#overlapError(sex, slot, lastSlot);
      if (age > nextAge) {
        isUnbroken = false;
        const mayStartLate = lastSlot < 0 && !this.#mustStartAtBirth;
        if (!mayStartLate && !this.#hasEmptyCell(sex, nextAge))
          throw this.#gapError(sex, slot, nextAge, age - 1);
      }
      const span = this.spans[slot] as number;
      nextAge = Number.isNaN(span) ? Number.POSITIVE_INFINITY : age + span;
      lastSlot = slot;
    }
    if (lastSlot < 0) return 'none';
    if (this.#needsAllAges && nextAge <= this.#oldest && !this.#hasEmptyCell(sex, nextAge))
      throw this.#earlyEndError(sex, lastSlot, nextAge - 1);
    return isUnbroken && nextAge === Number.POSITIVE_INFINITY ? 'all' : 'some';
  }

  /** Whether the file has a cell for this age and marks it as missing, which is allowed. */
  #hasEmptyCell(sex: number, age: number): boolean {
    return this.#grid.groups.some(
      (group, slot) => group.age === age && Number.isNaN(this.#grid.get(sex, slot)),
    );
  }

  #overlapError(sex: number, slot: number, earlierSlot: number): PopflowError {
    const names = this.#grid.groups.map(ageName);
    const problem = `the age group ${names[slot]} overlaps ${names[earlierSlot]}.`;
    return this.#error(sex, slot, `${problem} Remove sums of other groups.`);
  }

  #gapError(sex: number, slot: number, from: number, to: number): PopflowError {
    const problem = `there is a gap in the ages, from ${from} to ${to}.`;
    const fix = 'Add the rows, with "..." if the figures are missing.';
    return this.#error(sex, slot, `${problem} ${fix}`);
  }

  #earlyEndError(sex: number, slot: number, lastAge: number): PopflowError {
    const { groups } = this.#grid;
    const problem = `the ages stop at ${lastAge}, while others go on to ${this.#oldest}.`;
    const fix = this.spans.some(Number.isNaN)
      ? `The file may be cut off; if this group is open, write it ${groups[slot]?.age}+.`
      : 'The file may be cut off.';
    return this.#error(sex, slot, `${problem} ${fix}`);
  }

  #error(sex: number, slot: number, message: string): PopflowError {
    const grid = this.#grid;
    return new PopflowError(`${grid.position(sex, slot)}: for ${grid.describe(sex)}, ${message}`);
  }
}
