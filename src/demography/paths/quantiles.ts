/** The five quantiles: the median, with the bounds of the 80% and 95% intervals around it. */
export const SHARES = [0.025, 0.1, 0.5, 0.9, 0.975] as const;

export const SCORE_80 = 1.2815515655446004;
export const SCORE_95 = 1.959963984540054;
/** A draw beyond this many standard deviations, one in 16,000, counts as this many. */
const MOST_SCORE = 4;

export const KNOTS = 7;

/** The five quantiles, with the outer slopes carried on to the most extreme draws. */
export function withTails(quantiles: readonly number[]): number[] {
  const reach = (MOST_SCORE - SCORE_95) / (SCORE_95 - SCORE_80);
  const lowest = quantiles[0] + reach * (quantiles[0] - quantiles[1]);
  const highest = quantiles[4] + reach * (quantiles[4] - quantiles[3]);
  return [lowest, ...quantiles, highest];
}

/** The value for a standard normal score, straight between the seven knots from `first` on. */
export function valueAtScore(knots: Float64Array, first: number, score: number): number {
  const size = Math.abs(score);
  const side = Math.sign(score) | 0;
  const middle = first + 3;
  if (size <= SCORE_80)
    return knots[middle] + (knots[middle + side] - knots[middle]) * size * (1 / SCORE_80);
  const isInside = size <= SCORE_95;
  const inner = isInside ? middle + side : middle + 2 * side;
  const share = isInside
    ? (size - SCORE_80) / (SCORE_95 - SCORE_80)
    : Math.min((size - SCORE_95) / (MOST_SCORE - SCORE_95), 1);
  return knots[inner] + (knots[inner + side] - knots[inner]) * share;
}

/** Hoare's selection: puts the value of this rank in its place, with no larger one before it. */
function select(values: Float64Array, rank: number, first: number, last: number): void {
  let left = first;
  let right = last;
  while (left < right) {
    const pivot = values[rank];
    let low = left;
    let high = right;
    while (low <= high) {
      while (values[low] < pivot) low++;
      while (pivot < values[high]) high--;
      if (low > high) break;
      const held = values[low];
      values[low++] = values[high];
      values[high--] = held;
    }
    if (high < rank) left = low;
    if (rank < low) right = high;
  }
}

/** The five quantiles as R's default (type 7) has them. It reorders `values`, but sorts nothing. */
export function fiveQuantiles(values: Float64Array): number[] {
  const last = values.length - 1;
  const ranks = SHARES.map((share) => Math.floor(last * share));
  select(values, ranks[2], 0, last);
  if (ranks[1] < ranks[2]) select(values, ranks[1], 0, ranks[2] - 1);
  if (ranks[0] < ranks[1]) select(values, ranks[0], 0, ranks[1] - 1);
  if (ranks[3] > ranks[2]) select(values, ranks[3], ranks[2] + 1, last);
  if (ranks[4] > ranks[3]) select(values, ranks[4], ranks[3] + 1, last);
  return ranks.map((rank, index) => {
    const end = ranks.find((other) => other > rank) ?? last;
    let next = values[end];
    for (let at = rank + 1; at < end; at++) if (values[at] < next) next = values[at];
    return values[rank] + (last * SHARES[index] - rank) * (next - values[rank]);
  });
}
