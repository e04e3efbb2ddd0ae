import { type DrawSettings, Draws } from './draws.ts';
import { valueAtScore } from './quantiles.ts';
import { FEMALE, FERTILITY, MALE, MIGRATION, type UncertainYear } from './year-knots.ts';

/** What is kept of each path: everybody, those aged 15–64, and those aged 65 and over. */
export const COUNTS = ['total', 'working', 'old'] as const;

const WORKING_AGE = 15;
const OLD_AGE = 65;

/** Paths are projected four at a time, so that each rate is read once for four of them. */
const LANES = 4;

/** Four paths of one place, through the yearly step of `advance`. */
class Lanes {
  /** By sex and age, and then by lane. Each sex starts with a row for the year's newborn. */
  readonly people: Float64Array;
  /** By lane: the children, those of working age, and the old. */
  readonly bands = new Float64Array(3 * LANES);
  /** By lane, the year's value of each assumption. */
  readonly fertility = new Float64Array(LANES);
  readonly odds = new Float64Array(2 * LANES);
  readonly migration = new Float64Array(LANES);
  readonly groups: number;

  constructor(groups: number) {
    this.groups = groups;
    this.people = new Float64Array(2 * (groups + 1) * LANES);
  }

  start(base: Float64Array): void {
    this.bands.fill(0);
    for (let index = 0; index < base.length; index++) {
      const age = index % this.groups;
      const row = index + (index < this.groups ? 1 : 2);
      const band = Number(age >= WORKING_AGE) + Number(age >= OLD_AGE);
      for (let lane = 0; lane < LANES; lane++) {
        this.people[row * LANES + lane] = base[index];
        this.bands[band * LANES + lane] += base[index];
      }
    }
  }

  advance(year: UncertainYear): void {
    const { people, groups } = this;
    this.giveBirth(year);
    this.bands.fill(0);
    for (let sex = 0; sex < 2; sex++) {
      const open = (sex * (groups + 1) + groups) * LANES;
      for (let at = open; at < open + LANES; at++) people[at - LANES] += people[at];
      this.growOlder(year, sex, 2, OLD_AGE, groups);
      this.growOlder(year, sex, 1, WORKING_AGE, OLD_AGE);
      this.growOlder(year, sex, 0, 0, WORKING_AGE);
    }
  }

  /** From the mean of the women at the year's start and end, without its migrants. */
  giveBirth({ fertility, odds, femaleShare }: UncertainYear): void {
    const { people, groups } = this;
    const factorA = this.odds[0];
    const factorB = this.odds[1];
    const factorC = this.odds[2];
    const factorD = this.odds[3];
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let age = 1; age < groups; age++) {
      const rate = fertility[age];
      if (rate === 0) continue;
      const dying = odds[age];
      const at = age * LANES;
      a += rate * (people[at + 4] + people[at] / (1 + factorA * dying));
      b += rate * (people[at + 5] + people[at + 1] / (1 + factorB * dying));
      c += rate * (people[at + 6] + people[at + 2] / (1 + factorC * dying));
      d += rate * (people[at + 7] + people[at + 3] / (1 + factorD * dying));
    }
    people[0] = a;
    people[1] = b;
    people[2] = c;
    people[3] = d;
    for (let lane = 0; lane < LANES; lane++) {
      const births = (people[lane] / 2) * this.fertility[lane];
      people[lane] = births * femaleShare;
      people[(groups + 1) * LANES + lane] = births * (1 - femaleShare);
    }
  }

  /** Fills the ages from `from` up to `to` with survivors and migrants, the oldest first. */
  growOlder(year: UncertainYear, sex: number, band: number, from: number, to: number): void {
    const { odds, migrants, spread } = year;
    const { people, bands } = this;
    const factorA = this.odds[sex * LANES];
    const factorB = this.odds[sex * LANES + 1];
    const factorC = this.odds[sex * LANES + 2];
    const factorD = this.odds[sex * LANES + 3];
    const moreA = this.migration[0];
    const moreB = this.migration[1];
    const moreC = this.migration[2];
    const moreD = this.migration[3];
    let sumA = 0;
    let sumB = 0;
    let sumC = 0;
    let sumD = 0;
    const first = sex * this.groups + from;
    for (let index = first + to - from - 1; index >= first; index--) {
      const dying = odds[index];
      const moving = migrants[index];
      const share = spread[index];
      // The mask changes nothing. It spares the compiled loop its checks for overflow.
      const at = ((index + sex) << 2) & 0xffff;
      let a = people[at] / (1 + factorA * dying) + (moving + share * moreA);
      let b = people[at + 1] / (1 + factorB * dying) + (moving + share * moreB);
      let c = people[at + 2] / (1 + factorC * dying) + (moving + share * moreC);
      let d = people[at + 3] / (1 + factorD * dying) + (moving + share * moreD);
      if (a < 0) a = 0;
      if (b < 0) b = 0;
      if (c < 0) c = 0;
      if (d < 0) d = 0;
      people[at + 4] = a;
      people[at + 5] = b;
      people[at + 6] = c;
      people[at + 7] = d;
      sumA += a;
      sumB += b;
      sumC += c;
      sumD += d;
    }
    bands[band * LANES] += sumA;
    bands[band * LANES + 1] += sumB;
    bands[band * LANES + 2] += sumC;
    bands[band * LANES + 3] += sumD;
  }
}

function setAssumptions(lanes: Lanes, draws: Draws[], knots: Float64Array, step: number): void {
  for (let lane = 0; lane < LANES; lane++) {
    const { scores } = draws[lane];
    const years = scores.length / 3;
    lanes.fertility[lane] = valueAtScore(knots, FERTILITY, scores[step]);
    lanes.odds[lane] = valueAtScore(knots, FEMALE, scores[years + step]);
    lanes.odds[LANES + lane] = valueAtScore(knots, MALE, scores[years + step]);
    lanes.migration[lane] = valueAtScore(knots, MIGRATION, scores[2 * years + step]);
  }
}

/** Writes the lanes' counts at one date. */
function record({ bands }: Lanes, counts: Float32Array, at: number, used: number): void {
  const size = counts.length / COUNTS.length;
  for (let lane = 0; lane < used; lane++) {
    const working = bands[LANES + lane];
    const old = bands[2 * LANES + lane];
    counts[at + lane] = bands[lane] + working + old;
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
  const counts = new Float32Array(COUNTS.length * (years.length + 1) * paths);
  const lanes = new Lanes(base.length / 2);
  const draws = Array.from({ length: LANES }, () => new Draws(settings, years.length));
  for (let first = 0; first < paths; first += LANES) {
    const used = Math.min(LANES, paths - first);
    for (let lane = 0; lane < LANES; lane++) draws[lane].draw(first + lane);
    lanes.start(base);
    record(lanes, counts, first, used);
    for (let step = 0; step < years.length; step++) {
      setAssumptions(lanes, draws, years[step].knots, step);
      lanes.advance(years[step]);
      record(lanes, counts, (step + 1) * paths + first, used);
    }
  }
  return counts;
}
