import { z } from 'zod';
import { finite } from '../../src/analysis/common/figures.ts';
import { PLACES_INPUT, PlaceDirectory, placesParam } from '../../src/analysis/common/places.ts';
import { NAMES } from '../../src/analysis/decomposition/tables.ts';
import {
  headcountsBySex,
  MOMENTUM_BY_SEX,
  momentumBySex,
} from '../../src/analysis/momentum/by-sex.ts';
import { checkScenarios, scenarioType } from '../../src/analysis/projection/scenarios.ts';
import { RATES, SCHEDULE, schedulesOf } from '../../src/analysis/schedules/schedule-table.ts';
import { STEP } from '../../src/demography/age-groups.ts';
import { firstStationary } from '../../src/demography/momentum.ts';
import { projectToEnd, projectTotals } from '../../src/demography/projection.ts';
import { applyScenario, endingIn } from '../../src/demography/scenario.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { PLACE, YEAR } from '../../src/tables/harmonized.ts';
import { defineSchema, integer, number, optional, persons, text } from '../../src/tables/schema.ts';

const STATIONARY = defineSchema({
  name: 'stationary',
  description:
    'Momentum as the population at the end of a long projection over the base population, and when it stops changing.',
  key: ['place'],
  columns: {
    place: PLACE,
    momentum: optional(number('Final over base population')),
    stationary_year: optional(
      integer(
        'The year from which growth stays under the threshold; empty if that is not by the last year',
      ),
    ),
    base_population: persons('Population in the base year'),
    final_population: persons('Population in the last year'),
    rates: RATES,
    kind: optional(text('The kind of place')),
    parent: optional(text('The place that contains it')),
    ...NAMES,
    ...MOMENTUM_BY_SEX,
  },
});

const PATH = defineSchema({
  name: 'stationary-path',
  description: 'The way to the stationary population.',
  key: ['place', 'year'],
  columns: { place: PLACE, year: YEAR, population: persons('Population'), rates: RATES },
});

/** Growth must stay small for this long past the last year too, or the crest of a wave would pass for calm. */
const GENERATION = 30;

export default defineStage({
  summary:
    'Projects each place far ahead under one scenario, as Kamata and others do: the ratio, the year of stationarity, and the path.',
  params: z.strictObject({
    scenario: scenarioType.describe(
      "A [scenario](pipelines.md#scenarios). Past the schedule's horizon, its last period goes on.",
    ),
    until: z.int().max(9999).describe('The last year.'),
    'threshold-pct': z
      .number()
      .positive()
      .default(0.1)
      .describe('A population is stationary once its growth stays within this, in percent a year.'),
    places: placesParam,
  }),
  inputs: { schedule: SCHEDULE, places: PLACES_INPUT },
  outputs: { stationary: STATIONARY, path: PATH },
  run({ params, inputs, warn, headline }) {
    const schedules = schedulesOf(inputs.schedule, params.places);
    checkScenarios({ scenario: params.scenario }, schedules, warn, params.until);
    const directory = new PlaceDirectory(inputs.places);
    const [stationary, path] = [new TableBuilder(STATIONARY), new TableBuilder(PATH)];
    for (const schedule of schedules) {
      const { place, baseYear, rates } = schedule;
      const steps = (params.until - baseYear) / STEP;
      if (!(steps > 0 && Number.isInteger(steps)))
        throw new PopflowError(
          `"until" must be a whole number of five-year steps after ${baseYear}.`,
        );
      const long = endingIn(schedule, params.until + GENERATION);
      const changed = applyScenario(long, params.scenario);
      const { totals, end } = projectToEnd(schedule.base, changed.slice(0, steps));
      const ahead = [...totals, ...projectTotals(end, changed.slice(steps)).slice(1)];
      const [first, last] = [totals[0] as number, totals.at(-1) as number];
      const calm = firstStationary(ahead, params['threshold-pct'] / 100);
      const {
        kind = null,
        parent = null,
        name = null,
        name_local = null,
      } = directory.get(place) ?? {};
      const stationary_year = calm === undefined || calm > steps ? null : baseYear + calm * STEP;
      stationary.add({
        place,
        momentum: finite(last / first),
        stationary_year,
        base_population: first,
        final_population: last,
        rates,
        kind,
        parent,
        name,
        name_local,
        ...momentumBySex(headcountsBySex(schedule.base, end)),
      });
      for (const [step, population] of totals.entries())
        path.add({ place, year: baseYear + step * STEP, population, rates });
    }
    const table = stationary.build();
    const smallest = table.filter((row) => table.get('kind', row) !== 'prefecture');
    headline(
      `Momentum is above 1 in ${smallest.numbers('momentum').filter((momentum) => momentum > 1).length} of ${smallest.numRows} places.`,
    );
    return { stationary: table, path: path.build() };
  },
});
