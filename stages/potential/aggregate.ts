import { z } from 'zod';
import { inWords, percentChange } from '../../src/analysis/common/figures.ts';
import { PlaceDirectory } from '../../src/analysis/common/places.ts';
import { historyOf } from '../../src/analysis/potential/history.ts';
import {
  type AggregateScenario,
  aggregateScenario,
  DRIVERS,
  driversAt,
} from '../../src/analysis/potential/knots.ts';
import { PATHS, POTENTIAL } from '../../src/analysis/potential/tables.ts';
import { SCENARIO } from '../../src/analysis/projection/scenarios.ts';
import {
  type AggregateState,
  advanceAggregate,
  EDIEV_CONSTANTS,
  isWithinRange,
  limitOfAverage,
} from '../../src/demography/aggregate-model.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { YEAR } from '../../src/tables/harmonized.ts';
import { defineSchema, number, optional, persons, text } from '../../src/tables/schema.ts';

const LEVELS = defineSchema({
  name: 'levels',
  description: 'Where each scenario settles, and which of its knots are assumed.',
  key: ['scenario'],
  columns: {
    scenario: SCENARIO,
    final_population: optional(
      persons('Empty unless the scenario ends at replacement with no migration'),
    ),
    assumed: optional(text('The knots that are assumed, not stated by a source')),
  },
});

const KNOTS = defineSchema({
  name: 'knots',
  description: 'The points between which each driver runs in straight lines.',
  key: ['scenario', 'driver', 'year'],
  columns: {
    scenario: SCENARIO,
    driver: text('`r-pct`, `e0`, `migration-pct` or `extra-migration-pct`'),
    year: YEAR,
    value: number("In the driver's unit"),
    basis: text('`stated` or `assumed`'),
  },
});

type History = Record<'population' | 'potential', (year: number) => number>;

function startOf(
  name: string,
  { start, reference }: AggregateScenario,
  history: History,
): AggregateState {
  const averageIn = (year: number): number => history.potential(year) / history.population(year);
  const change = start['population-change-pct'];
  const population =
    start.population ??
    (change === undefined
      ? history.population(start.year)
      : history.population(reference ?? start.year) * (1 + change / 100));
  const average =
    start.potential === undefined
      ? averageIn(start['average-of'] ?? start.year)
      : start.potential / population;
  if (!(population * average > 0)) {
    throw new PopflowError(
      `The scenario "${name}" starts in ${start.year}, for which the input has no potential. Give its start a population, and a potential or "average-of".`,
    );
  }
  const isObserved = start.potential === undefined && start['average-of'] === undefined;
  return {
    potential: population * average,
    average,
    lastMove: (isObserved && average - averageIn(start.year - 1)) || 0,
  };
}

/** What a scenario asks for and cannot get. */
function idleSettings(
  { start, reference }: AggregateScenario,
  until: number,
  history: History,
): string[] {
  const faults = [
    start.year > until && `starts after "until", ${until}, so it has no path`,
    reference !== undefined &&
      Number.isNaN(history.potential(reference)) &&
      `counts changes against ${reference}, for which the input has no figures, so they are empty`,
    start.population !== undefined &&
      start['population-change-pct'] !== undefined &&
      'gives "population", so its "population-change-pct" is not used',
    start.potential !== undefined &&
      start['average-of'] !== undefined &&
      'gives "potential", so its "average-of" is not used',
  ];
  return faults.filter((fault) => fault !== false);
}

export default defineStage({
  summary:
    "Ediev's aggregate model: one place's population from intrinsic growth, life expectancy and migration alone.",
  params: z.strictObject({
    place: z.string().describe('The place.'),
    scenarios: z
      .record(z.string(), aggregateScenario)
      .describe('By name. See [knots](pipelines.md#knots).'),
    until: z.int().max(9999).describe('The last year of `paths`.'),
    'migrant-potential': z
      .number()
      .min(0)
      .default(1.2)
      .describe("A migrant's potential over the average."),
    constants: z
      .strictObject({
        a: z.number(),
        b: z.number(),
        kr: z.number(),
        ke: z.number(),
        k0: z.number(),
      })
      .default(EDIEV_CONSTANTS)
      .describe("Of equations 27 and 28. Default: the paper's."),
  }),
  inputs: { potential: POTENTIAL },
  outputs: { paths: PATHS, levels: LEVELS, knots: KNOTS },
  run({
    params: { place, scenarios, until, constants, 'migrant-potential': migrantPotential },
    inputs,
    warn,
    headline,
  }) {
    new PlaceDirectory().select(inputs.potential.distinct('place'), [place]);
    const observed = inputs.potential.where({ place, weights: 'us-1991' });
    const history = {
      population: historyOf(observed, 'population'),
      potential: historyOf(observed, 'potential'),
    };
    const [paths, levels, knots] = [
      new TableBuilder(PATHS),
      new TableBuilder(LEVELS),
      new TableBuilder(KNOTS),
    ];
    const ends: { scenario: string; from: number; population: number }[] = [];
    for (const [scenario, spec] of Object.entries(scenarios)) {
      const own = DRIVERS.flatMap((driver) =>
        (spec[driver] ?? []).map(([year, value, basis]) => ({
          scenario,
          driver,
          year,
          value,
          basis,
        })),
      );
      for (const knot of own) knots.add(knot);
      for (const fault of idleSettings(spec, until, history))
        warn(`The scenario "${scenario}" ${fault}.`);
      let state = startOf(scenario, spec, history);
      const reference =
        spec.reference === undefined
          ? { population: state.potential / state.average, potential: state.potential }
          : {
              population: history.population(spec.reference),
              potential: history.potential(spec.reference),
            };
      const lastYear = Math.max(until, ...own.map(({ year }) => year));
      let outside: number | undefined;
      for (let year = spec.start.year; year <= lastYear; year++) {
        const [{ r, e0, migration }, { potential }, population] = [
          driversAt(spec, year),
          state,
          state.potential / state.average,
        ];
        if (!isWithinRange({ r, e0 })) outside ??= year;
        if (!(population > 0))
          throw new PopflowError(
            `In the scenario "${scenario}" the average potential falls to zero by ${year}. Keep r within ±3% and e0 from 30 to 80.`,
          );
        const changes = {
          population_change_pct: percentChange(reference.population, population),
          potential_change_pct: percentChange(reference.potential, potential),
        };
        if (year <= until)
          paths.add({
            scenario,
            year,
            place,
            population,
            potential,
            ...changes,
            r_pct: 100 * r,
            e0,
            migration_pct: 100 * migration,
          });
        if (year === until) ends.push({ scenario, from: spec.start.year, population });
        state = advanceAggregate(state, driversAt(spec, year + 0.5), constants, migrantPotential);
      }
      if (outside !== undefined)
        warn(
          `The scenario "${scenario}" leaves the model's range in ${outside}: it holds for r within ±3% and e0 from 30 to 80.`,
        );
      const last = driversAt(spec, lastYear);
      const assumed = own
        .filter(({ basis }) => basis === 'assumed')
        .map(({ driver, year }) => `${driver} ${year}`);
      if (spec.start['average-of'] !== undefined)
        assumed.unshift(`average potential ${spec.start.year}`);
      const settles = last.r === 0 && last.migration === 0;
      levels.add({
        scenario,
        final_population: settles ? state.potential / limitOfAverage(0, last.e0, constants) : null,
        assumed: assumed.join(', ') || null,
      });
    }
    const ranked = ends
      .sort((a, b) => a.population - b.population)
      .map(
        ({ scenario, from, population }) =>
          `${inWords(population)} (${scenario}, base year ${from})`,
      );
    if (ranked.length > 1)
      headline(`Aggregate model, ${until}: from ${ranked[0]} to ${ranked.at(-1)}.`);
    return { paths: paths.build(), levels: levels.build(), knots: knots.build() };
  },
});
