/** The constants of Ediev's (2001) equations 27 and 28. */
export interface AggregateConstants {
  /**
   * How the average potential moves: by `a` times its distance from its limit, plus `b` times its
   * last move.
   */
  readonly a: number;
  readonly b: number;
  /** Its limit: `kr`·r + `ke`·e0 + `k0`. */
  readonly kr: number;
  readonly ke: number;
  readonly k0: number;
}

export const EDIEV_CONSTANTS: AggregateConstants = {
  a: -0.0126,
  b: 0.683,
  kr: 8.86,
  ke: -0.00325,
  k0: 0.619,
};

/** What drives one year. */
export interface AggregateYear {
  /** Intrinsic growth, per year. */
  readonly r: number;
  readonly e0: number;
  /** Net migrants a year, as a share of the population. */
  readonly migration: number;
}

export interface AggregateState {
  readonly potential: number;
  readonly average: number;
  /** Of the average potential, over the year before. */
  readonly lastMove: number;
}

/** The paper vouches for equation 28 only here. */
export function isWithinRange({ r, e0 }: Pick<AggregateYear, 'r' | 'e0'>): boolean {
  return Math.abs(r) <= 0.03 + 1e-12 && e0 >= 30 && e0 <= 80;
}

/** The average potential of the stable population (equation 28). */
export function limitOfAverage(
  r: number,
  e0: number,
  { kr, ke, k0 }: AggregateConstants = EDIEV_CONSTANTS,
): number {
  return kr * r + ke * e0 + k0;
}

/**
 * One year of the model (equation 29). Migrants carry `migrantPotential` times the average. The
 * population is potential over average.
 */
export function advanceAggregate(
  state: AggregateState,
  year: AggregateYear,
  constants: AggregateConstants,
  migrantPotential: number,
): AggregateState {
  const move =
    constants.a * (state.average - limitOfAverage(year.r, year.e0, constants)) +
    constants.b * state.lastMove;
  const gained = 1 + migrantPotential * year.migration;
  return {
    potential: state.potential * Math.exp(year.r) * gained,
    average: ((state.average + move) * gained) / (1 + year.migration),
    lastMove: move,
  };
}

/** The years between two observations of a population, with the growth of its potential in them. */
export interface ObservedInterval extends Pick<AggregateYear, 'r' | 'e0'> {
  readonly years: number;
  /** The average potential at their end. */
  readonly average: number;
}

/**
 * The model's error in population at the end of each interval but the first, as a share. The first
 * only sets the model going. Potential follows its observed growth, so all error is in the average.
 */
export function backTestErrors(
  firstAverage: number,
  [first, ...intervals]: readonly ObservedInterval[],
  constants: AggregateConstants,
): number[] {
  if (!first) return [];
  let state: AggregateState = {
    potential: 1,
    average: first.average,
    lastMove: (first.average - firstAverage) / first.years,
  };
  return intervals.map(({ r, e0, years, average }) => {
    for (let year = 0; year < years; year++)
      state = advanceAggregate(state, { r, e0, migration: 0 }, constants, 1);
    return average / state.average - 1;
  });
}
