import { PopflowError } from '../../errors.ts';
import { ABSENT } from '../figures/layout.ts';
import { BOTH, FEMALE, type Grid, MALE } from './grid.ts';

/** The largest power of ten of which every figure is a multiple: what they seem to be rounded to. */
function roundingUnit(figures: readonly number[]): number {
  const isMultiple = (figure: number, unit: number): boolean =>
    Math.abs(figure / unit - Math.round(figure / unit)) < 1e-6;
  // Round figures such as 100, 200 and 400 are not rounded to hundreds: three digits are taken to count.
  const coarsest = Math.max(1, 10 ** (Math.floor(Math.log10(Math.max(...figures, 1))) - 2));
  let unit = coarsest;
  while (unit > 1e-6 && !figures.every((figure) => isMultiple(figure, unit))) unit /= 10;
  return unit;
}

function refuseMiss(
  grid: Grid,
  total: number,
  parts: readonly number[],
  sum: number,
  what: string,
): void {
  const { scale, resolution = 0 } = grid.blockAt(total).figures;
  const figures = [total, ...parts].map((cell) => grid.values[cell] as number);
  const unit = Math.max(roundingUnit(figures), resolution * scale);
  // Each figure may be off by half a unit. The last term is for single-precision sums at the publisher's.
  if (Math.abs(sum - (figures[0] as number)) <= (figures.length * unit) / 2 + sum * 1e-6) return;
  throw new PopflowError(
    `${grid.position(total)}: the total for ${grid.describe(Math.floor(total / grid.width))} is ${grid.asWritten(total)}, but its ${what} add up to ` +
      `${grid.asWritten(total, sum)}. That is more than rounding explains: correct a part or the total.`,
  );
}

/** Below one person nothing needs a closer look, which nearly all of a large file is spared. */
const UNREMARKABLE = 1;

export function checkSexes(grid: Grid): void {
  const { values, width } = grid;
  for (let slot = 0; slot < width; slot++) {
    const total = values[BOTH * width + slot] as number;
    const sum = (values[FEMALE * width + slot] as number) + (values[MALE * width + slot] as number);
    if (total > ABSENT && sum > ABSENT && Math.abs(sum - total) > UNREMARKABLE) {
      refuseMiss(
        grid,
        BOTH * width + slot,
        [FEMALE * width + slot, MALE * width + slot],
        sum,
        'sexes',
      );
    }
  }
}

/** The sum over the ages of a sex, held against its stated total if it has one. */
export function checkedAgeSum(grid: Grid, sex: number): number {
  const { values, width, totalSlot } = grid;
  const [first, total] = [sex * width, sex * width + totalSlot];
  let sum = 0;
  for (let cell = first; cell < total; cell++)
    if ((values[cell] as number) > ABSENT) sum += values[cell] as number;
  if (
    (values[total] as number) > ABSENT &&
    Math.abs(sum - (values[total] as number)) > UNREMARKABLE
  ) {
    const parts = Array.from({ length: totalSlot }, (_, slot) => first + slot).filter(
      (cell) => (values[cell] as number) > ABSENT,
    );
    refuseMiss(grid, total, parts, sum, 'ages');
  }
  return sum;
}
