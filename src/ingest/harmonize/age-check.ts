import { PopflowError } from '../../errors.ts';
import type { AgeGroup } from '../figures/labels.ts';
import { ABSENT } from '../figures/layout.ts';
import { ageName, type Grid } from './grid.ts';

/** The commonest distance between ages that are given as numbers alone. */
function bareStep(groups: readonly AgeGroup[]): number {
  const steps = groups.flatMap(({ age, span }, index) => {
    const step = (groups[index + 1]?.age ?? age) - age;
    return span === 'bare' && step > 0 ? step : [];
  });
  const count = (step: number): number => steps.filter((each) => each === step).length;
  return steps.toSorted((a, b) => count(b) - count(a) || b - a)[0] ?? 1;
}

/** Works out the width of each age group of a series, and refuses gaps and overlaps. */
export class AgeCheck {
  /** By slot, after `check`. NaN for the open group. */
  readonly spans: Float64Array;
  readonly #grid: Grid;
  readonly #allAges: boolean;
  readonly #step: number;
  readonly #oldest: number;
  /** Whether some series of the file reaches an open group, or starts at birth, so that all should. */
  readonly #hasOpenEnd: boolean;
  readonly #startsAtBirth: boolean;

  constructor(grid: Grid, allAges: boolean) {
    const last = grid.groups.at(-1);
    this.#grid = grid;
    this.#allAges = allAges;
    this.#step = bareStep(grid.groups);
    this.#oldest = last?.age ?? 0;
    this.#hasOpenEnd = grid.groups.some(({ span }) => span === 'open') || last?.span === 'bare';
    this.#startsAtBirth = grid.groups[0]?.age === 0;
    this.spans = new Float64Array(grid.width);
  }

  /** `none` where a sex has no figure by age, `whole` where it has one for every age from birth on. */
  check(sex: number): 'none' | 'part' | 'whole' {
    const { groups, values, width } = this.#grid;
    const offset = sex * width;
    let next = Number.NaN;
    let last = -1;
    let isWhole = true;
    for (let slot = 0; slot < groups.length; slot++) {
      if (!((values[offset + slot] as number) > ABSENT)) continue;
      const group = groups[slot] as AgeGroup;
      const expected = last >= 0 ? next : this.#allAges && this.#startsAtBirth ? 0 : group.age;
      if (group.age < expected) {
        throw this.#fault(
          sex,
          slot,
          `the age group ${ageName(group)} overlaps ${ageName(groups[last] as AgeGroup)}. Remove sums of other groups.`,
        );
      }
      if (group.age > expected && !this.#isEmptyAt(offset, expected)) {
        throw this.#fault(
          sex,
          slot,
          `there is a gap in the ages, from ${expected} to ${group.age - 1}. Add the rows, with "..." if the figures are missing.`,
        );
      }
      if (group.age !== (last >= 0 ? next : 0)) isWhole = false;
      const span = this.#spanOf(group, slot);
      this.spans[slot] = span;
      next = Number.isNaN(span) ? Number.POSITIVE_INFINITY : group.age + span;
      last = slot;
    }
    if (last < 0) return 'none';
    if (this.#allAges && next <= this.#oldest && !this.#isEmptyAt(offset, next)) {
      const cure = this.#hasOpenEnd
        ? `The file may be cut off; if this group is open, write it ${groups[last]?.age}+.`
        : 'The file may be cut off.';
      throw this.#fault(
        sex,
        last,
        `the ages stop at ${next - 1}, while others go on to ${this.#oldest}. ${cure}`,
      );
    }
    return isWhole && next === Number.POSITIVE_INFINITY ? 'whole' : 'part';
  }

  #spanOf({ age, span }: AgeGroup, slot: number): number {
    if (span !== 'bare') return span === 'open' ? Number.NaN : span;
    if (this.#allAges && age === this.#oldest) return Number.NaN;
    // An abridged life table splits its first group at age one.
    const following = this.#grid.groups[slot + 1]?.age;
    if (age === 0 && following === 1) return 1;
    return age === 1 && following === 5 ? 4 : this.#step;
  }

  #isEmptyAt(offset: number, age: number): boolean {
    return this.#grid.groups.some(
      (group, slot) => group.age === age && Number.isNaN(this.#grid.values[offset + slot]),
    );
  }

  #fault(sex: number, slot: number, fault: string): PopflowError {
    return new PopflowError(
      `${this.#grid.position(sex * this.#grid.width + slot)}: for ${this.#grid.describe(sex)}, ${fault}`,
    );
  }
}
