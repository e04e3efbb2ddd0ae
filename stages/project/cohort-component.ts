import { z } from 'zod';
import { STEP } from '../../src/demography/age-groups.ts';
import { project, projectTotals } from '../../src/demography/projection.ts';
import { applyScenario } from '../../src/demography/scenario.ts';
import { defineStageType } from '../../src/engine/stage.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { AGE, AGE_SPAN, PLACE, SEX, YEAR } from '../../src/tables/harmonized.ts';
import { defineSchema, persons } from '../../src/tables/schema.ts';
import { inWords } from '../lib/figures.ts';
import { Gazetteer, PLACES_INPUT, placesParam, RegionSums } from '../lib/places.ts';
import { checkYears, SCENARIO, scenariosParam } from '../lib/scenarios.ts';
import { coversAll, SCHEDULE, schedulesOf } from '../lib/schedule.ts';
import { TOTALS } from '../lib/totals.ts';

const BY_AGE = defineSchema({
  name: 'projected-by-age',
  description: 'Projected population by sex and age group.',
  key: ['place', 'scenario', 'year', 'sex', 'age'],
  columns: {
    place: PLACE,
    scenario: SCENARIO,
    year: YEAR,
    sex: SEX,
    age: AGE,
    age_span: AGE_SPAN,
    population: persons('Population'),
  },
});

const WORLD = 'UN-900';

export default defineStageType({
  summary:
    'Projects each place by the two-sex cohort-component method, under each scenario. With `places`, countries are also summed into their regions.',
  params: z.strictObject({
    scenarios: scenariosParam,
    places: placesParam,
    years: z.array(z.int()).optional().describe('The years that `totals` holds. Default: every fifth.'),
    'by-age': z
      .strictObject({ scenarios: z.array(z.string()).optional(), years: z.array(z.int()).optional() })
      .optional()
      .describe('Fills the table `by-age`, for these scenarios and years. `{}` is all of them.'),
  }),
  inputs: { schedule: SCHEDULE, places: PLACES_INPUT },
  outputs: { totals: TOTALS, 'by-age': BY_AGE },
  sparse: true,
  run({ params, inputs, headline }) {
    const schedules = schedulesOf(inputs.schedule, params.places);
    checkYears(params.scenarios, schedules);
    const gazetteer = new Gazetteer(inputs.places);
    const whole = coversAll(inputs.schedule, params.places) ? gazetteer : undefined;
    const [regions, regionAges] = [new RegionSums(whole), new RegionSums(whole)];
    const [totals, byAge] = [new TableBuilder(TOTALS), new TableBuilder(BY_AGE)];
    const baseYear = schedules[0]?.baseYear ?? 0;
    const detail = params['by-age'];
    const addTotals = (place: string, scenario: string, path: readonly number[], rates: string | null): void => {
      for (const [step, population] of path.entries()) {
        const year = baseYear + step * STEP;
        if (params.years?.includes(year) ?? true) totals.add({ place, scenario, year, population, rates });
      }
    };
    const addAges = (place: string, scenario: string, year: number, counts: readonly number[]): void => {
      const groups = counts.length / 2;
      for (const [index, population] of counts.entries()) {
        const [sex, group] = [index < groups ? 'female' : 'male', index % groups];
        byAge.add({
          place,
          scenario,
          year,
          sex,
          age: group * STEP,
          age_span: group < groups - 1 ? STEP : null,
          population,
        });
      }
    };

    for (const schedule of schedules) {
      const { place } = schedule;
      for (const [scenario, changes] of Object.entries(params.scenarios)) {
        const steps = applyScenario(schedule, changes);
        const path = projectTotals(schedule.base, steps);
        addTotals(place, scenario, path, schedule.rates);
        regions.add(place, scenario, path);
        if (!detail || detail.scenarios?.includes(scenario) === false) continue;
        for (const [step, counts] of project(schedule.base, steps).entries()) {
          const year = baseYear + step * STEP;
          if (detail.years?.includes(year) === false) continue;
          addAges(place, scenario, year, [...counts]);
          regionAges.add(place, `${scenario} ${year}`, [...counts]);
        }
      }
    }
    for (const [region, sums] of regions.sums)
      for (const [scenario, path] of sums) addTotals(region, scenario, path, null);
    for (const [region, sums] of regionAges.sums) {
      for (const [label, counts] of sums)
        addAges(region, label.split(' ')[0] as string, Number(label.split(' ')[1]), counts);
    }
    const [[scenario, world] = []] = regions.sums.get(WORLD) ?? [];
    if (world) {
      const [first, last] = [world[0] as number, world.at(-1) as number];
      headline(
        `${gazetteer.nameOf(WORLD)}, ${scenario}: ${inWords(first)} in ${baseYear}, ${inWords(last)} in ${baseYear + (world.length - 1) * STEP}.`,
      );
    }
    return { totals: totals.build(), 'by-age': byAge.build() };
  },
});
