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

/** The scores at which each stretch between two knots starts, from the median outwards. */
const STARTS = Float64Array.of(0, SCORE_80, SCORE_95, MOST_SCORE);
const PER_SCORE = STARTS.map((start, at) => 1 / (STARTS[at + 1] - start));

/**
 * The value for each standard normal score, straight between its own seven knots. The loop has no
 * branches, since the processor would guess half of them wrong.
 */
export function valuesAtScores(
  knots: Float64Array,
  scores: Float64Array,
  values: Float64Array,
): void {
  for (let at = 0; at < scores.length; at++) {
    const size = Math.min(Math.abs(scores[at]), MOST_SCORE);
    const side = 1 - 2 * +(scores[at] < 0);
    const stretch = +(size > SCORE_80) + +(size > SCORE_95);
    const inner = at * KNOTS + 3 + side * stretch;
    const share = (size - STARTS[stretch]) * PER_SCORE[stretch];
    values[at] = knots[inner] + (knots[inner + side] - knots[inner]) * share;
  }
}

const BINS = 512;
const binCounts = new Int32Array(BINS);
const isWanted = new Uint8Array(BINS);
let wantedValues = new Float64Array(0);

/**
 * The values that sorting would put at these ranks, which must not fall. It counts the values in
 * bins of equal width, and sorts only the bins that hold a rank.
 */
function valuesAtRanks(values: Float64Array, ranks: readonly number[]): number[] {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < least) least = values[at];
    if (values[at] > most) most = values[at];
  }
  // If all are equal, or one is infinite, `| 0` puts every value into the first bin.
  const scale = (BINS - 1) / (most - least);
  binCounts.fill(0);
  for (let at = 0; at < values.length; at++) binCounts[((values[at] - least) * scale) | 0]++;
  isWanted.fill(0);
  const positions: number[] = [];
  for (let bin = 0, seen = 0, skipped = 0; positions.length < ranks.length; bin++) {
    seen += binCounts[bin];
    while (positions.length < ranks.length && ranks[positions.length] < seen) {
      positions.push(ranks[positions.length] - skipped);
      isWanted[bin] = 1;
    }
    if (!isWanted[bin]) skipped += binCounts[bin];
  }
  if (wantedValues.length <= values.length) wantedValues = new Float64Array(values.length + 1);
  const wanted = wantedValues;
  let count = 0;
  for (let at = 0; at < values.length; at++) {
    wanted[count] = values[at];
    count += isWanted[((values[at] - least) * scale) | 0];
  }
  const sorted = wanted.subarray(0, count).sort();
  return positions.map((position) => sorted[position]);
}

/** The five quantiles as R's default (type 7) has them. */
export function fiveQuantiles(values: Float64Array): number[] {
  const last = values.length - 1;
  const pairs = SHARES.map((share) => Math.floor(last * share)).map((rank) => [
    rank,
    Math.min(rank + 1, last),
  ]);
  const ranks = pairs.flat().sort((a, b) => a - b);
  const found = valuesAtRanks(values, ranks);
  return pairs.map(([rank, next], index) => {
    const below = found[ranks.indexOf(rank)];
    return below + (last * SHARES[index] - rank) * (found[ranks.indexOf(next)] - below);
  });
}
