import { type DrawSettings, Draws } from './draws.ts';
import {
  CHILDREN,
  FERTILITY_ROW,
  LANES,
  Lanes,
  MIGRATION_ROW,
  ODDS_ROW,
  OLD,
  OLD_AGE,
  WORKING,
} from './lanes.ts';
import { valueAtScore } from './quantiles.ts';
import { FEMALE, FERTILITY, MALE, MIGRATION, type UncertainYear } from './year-knots.ts';

/** What is kept of each path: everybody, those aged 15–64, and those aged 65 and over. */
export const COUNTS = ['total', 'working', 'old'] as const;

function setAssumptions({ rows }: Lanes, draws: Draws[], knots: Float64Array, step: number): void {
  for (let lane = 0; lane < LANES; lane++) {
    const { scores } = draws[lane];
    const years = scores.length / 3;
    rows[FERTILITY_ROW * LANES + lane] = valueAtScore(knots, FERTILITY, scores[step]);
    rows[ODDS_ROW * LANES + lane] = valueAtScore(knots, FEMALE, scores[years + step]);
    rows[(ODDS_ROW + 1) * LANES + lane] = valueAtScore(knots, MALE, scores[years + step]);
    rows[MIGRATION_ROW * LANES + lane] = valueAtScore(knots, MIGRATION, scores[2 * years + step]);
  }
}

/** Writes the lanes' counts at one date. */
function record({ rows }: Lanes, counts: Float32Array, at: number, used: number): void {
  const size = counts.length / COUNTS.length;
  for (let lane = 0; lane < used; lane++) {
    const working = rows[WORKING * LANES + lane];
    const old = rows[OLD * LANES + lane];
    counts[at + lane] = rows[CHILDREN * LANES + lane] + working + old;
    counts[size + at + lane] = working;
    counts[2 * size + at + lane] = old;
  }
}

/**
 * Random paths of one population by single ages, with an open age above 65. Gives the `COUNTS`,
 * each by date and then by path. They are computed in double precision and kept in single, whose
 * seven digits are far more than sampling leaves certain.
 */
export function projectPaths(
  base: Float64Array,
  years: readonly UncertainYear[],
  settings: DrawSettings,
  paths: number,
): Float32Array {
  if (base.length / 2 <= OLD_AGE) throw new RangeError('Paths need single ages up to 65 at least.');
  const counts = new Float32Array(COUNTS.length * (years.length + 1) * paths);
  const lanes = new Lanes(base, years);
  const draws = Array.from({ length: LANES }, () => new Draws(settings, years.length));
  for (let first = 0; first < paths; first += LANES) {
    const used = Math.min(LANES, paths - first);
    for (let lane = 0; lane < LANES; lane++) draws[lane].draw(first + lane);
    lanes.start();
    record(lanes, counts, first, used);
    for (let step = 0; step < years.length; step++) {
      setAssumptions(lanes, draws, years[step].knots, step);
      lanes.advance(step);
      record(lanes, counts, (step + 1) * paths + first, used);
    }
  }
  return counts;
}
