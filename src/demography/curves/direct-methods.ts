import type { Series } from './models.ts';

/** Hubbert's α from the years between half the peak and the peak: ln(3 + 2√2)/u. */
export function halfWidthAlpha(years: number): number {
  return Math.log(3 + 2 * Math.SQRT2) / years;
}

export function indexOfLargest(values: ArrayLike<number>): number {
  let largest = 0;
  for (let index = 1; index < values.length; index++)
    if (values[index] > values[largest]) largest = index;
  return largest;
}

/**
 * Hubbert's parameters from the highest point, and the last time before it that the series stood at
 * half of it.
 */
export function fitByHalfWidth({ years, values }: Series): Float64Array | undefined {
  const top = indexOfLargest(values);
  const peak = values[top];
  const peakYear = years[top];
  for (let index = top - 1; index >= 0; index--) {
    const low = values[index];
    const high = values[index + 1];
    if (low > peak / 2) continue;
    const halfYear =
      years[index] + ((peak / 2 - low) / (high - low)) * (years[index + 1] - years[index]);
    return peak > 0
      ? Float64Array.of(peak, halfWidthAlpha(peakYear - halfYear), peakYear)
      : undefined;
  }
  return undefined;
}

/** Verhulst's (1845) logistic through three equally spaced points, if one passes through them. */
export function fitThreePoints(
  firstYear: number,
  spacing: number,
  [p0, p1, p2]: readonly [number, number, number],
): Float64Array | undefined {
  const capacity = (p1 * (p0 * p1 + p1 * p2 - 2 * p0 * p2)) / (p1 * p1 - p0 * p2);
  const rate = Math.log((1 / p0 - 1 / capacity) / (1 / p1 - 1 / capacity)) / spacing;
  const parameters = Float64Array.of(
    capacity,
    rate,
    firstYear + Math.log(capacity / p0 - 1) / rate,
  );
  return capacity > Math.max(p0, p2) && parameters.every(Number.isFinite) ? parameters : undefined;
}

/**
 * Growth per year in percent of the starting size, without compounding: 100·(P2 − P1)/(P1·(t2 −
 * t1)).
 */
export function simpleGrowthRate(start: number, end: number, years: number): number {
  return (100 * (end - start)) / (start * years);
}
