import { PopflowError } from '../../errors.ts';
import { BOTH, FEMALE, MALE, type SexAgeGrid } from './sex-age-grid.ts';

/** A sum that is within one person of its total passes at once, as nearly all do. */
const ALWAYS_TOLERATED = 1;

/** What figures seem to be rounded to: the largest power of ten that divides them all. */
function roundingUnit(figures: readonly number[]): number {
  const isMultiple = (figure: number, unit: number): boolean =>
    Math.abs(figure / unit - Math.round(figure / unit)) < 1e-6;
  // At least three digits count, so 100, 200 and 400 are not taken as rounded to hundreds.
  const magnitude = Math.floor(Math.log10(Math.max(...figures, 1)));
  let unit = Math.max(1, 10 ** (magnitude - 2));
  while (unit > 1e-6 && !figures.every((figure) => isMultiple(figure, unit))) unit /= 10;
  return unit;
}

/** Refuses the total in a cell if its parts miss it by more than rounding explains. */
function checkTotal(
  grid: SexAgeGrid,
  sex: number,
  slot: number,
  parts: readonly number[],
  partsName: 'sexes' | 'ages',
): void {
  const total = grid.get(sex, slot);
  const sum = parts.reduce((all, part) => all + part, 0);
  const { scale, resolution = 0 } = grid.partAt(sex, slot).figures;
  const unit = Math.max(roundingUnit([total, ...parts]), resolution * scale);
  // Each figure may be off by half a unit, and some publishers sum in single precision.
  const tolerance = ((parts.length + 1) * unit) / 2 + sum * 1e-6;
  if (Math.abs(sum - total) <= tolerance) return;
  throw new PopflowError(
    `${grid.position(sex, slot)}: the total for ${grid.describe(sex)} is ` +
      `${grid.inFileUnit(sex, slot)}, but its ${partsName} add up to ` +
      `${grid.inFileUnit(sex, slot, sum)}. ` +
      'That is more than rounding explains: correct a part or the total.',
  );
}

/** Checks that women and men add up to both sexes, at each age and in total. */
export function checkSexes(grid: SexAgeGrid): void {
  for (let slot = 0; slot <= grid.totalSlot; slot++) {
    const female = grid.get(FEMALE, slot);
    const male = grid.get(MALE, slot);
    const difference = Math.abs(female + male - grid.get(BOTH, slot));
    // The difference is finite only if all three figures are there.
    if (Number.isFinite(difference) && difference > ALWAYS_TOLERATED)
      checkTotal(grid, BOTH, slot, [female, male], 'sexes');
  }
}

/** The sum over the ages of a sex, checked against its stated total if it has one. */
export function checkedAgeSum(grid: SexAgeGrid, sex: number): number {
  const { totalSlot } = grid;
  let sum = 0;
  for (let slot = 0; slot < totalSlot; slot++)
    if (grid.hasFigure(sex, slot)) sum += grid.get(sex, slot);
  const difference = Math.abs(sum - grid.get(sex, totalSlot));
  if (grid.hasFigure(sex, totalSlot) && difference > ALWAYS_TOLERATED) {
    const parts = grid.groups.map((_, slot) => grid.get(sex, slot)).filter(Number.isFinite);
    checkTotal(grid, sex, totalSlot, parts, 'ages');
  }
  return sum;
}
