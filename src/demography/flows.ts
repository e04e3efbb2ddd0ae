import { floats } from './floats.ts';
import { advance, cohortsAtRisk, type ProjectionStep } from './projection.ts';

/** What a step does to a population, in persons. */
export interface Flows {
  readonly end: Float64Array;
  readonly births: number;
  readonly deaths: number;
  /** Arrivals less departures that took place. */
  readonly migrants: number;
  /** Departures that did not take place, because their cohort had run out of people. */
  readonly unmetDepartures: number;
  /** Those alive at the end before any migration, by sex and age. */
  readonly survivors: Float64Array;
}

export function flowsOf(start: Float64Array, step: ProjectionStep): Flows {
  const { survival, femaleShare, migrationRates, migrants: counts } = step;
  const end = floats(start.length);
  const births = advance(start, step, end);
  const atRisk = cohortsAtRisk(start, births * femaleShare, births * (1 - femaleShare));
  const survivors = floats(start.length);
  const groups = start.length / 2;
  let deaths = 0;
  let migrants = 0;
  let unmetDepartures = 0;
  for (let index = 0; index < start.length; index++) {
    const alive = atRisk[index] * survival[index];
    // Migrants are counted from the assumptions and not from `end`, so the balance is a real test.
    const rate = migrationRates && index % groups !== 0 ? migrationRates[index] : 0;
    const asked = Math.max(atRisk[index] * rate, -alive) + (counts ? counts[index] : 0);
    const moved = Math.max(asked, -alive);
    survivors[index] = alive;
    deaths += atRisk[index] - alive;
    migrants += moved;
    unmetDepartures += moved - asked;
  }
  return { end, births, deaths, migrants, unmetDepartures, survivors };
}
