import { z } from 'zod';
import { inWords } from '../../src/analysis/common/figures.ts';
import { PLACES_INPUT, PlaceDirectory, placesParam } from '../../src/analysis/common/places.ts';
import { ageRows, withGroups } from '../../src/analysis/projection/age-rows.ts';
import {
  type PlaceFigures,
  sumIntoRegions,
  summedMemberships,
  WORLD,
} from '../../src/analysis/projection/region-sums.ts';
import {
  checkScenarios,
  SCENARIO,
  scenariosParam,
} from '../../src/analysis/projection/scenarios.ts';
import { TOTALS } from '../../src/analysis/projection/tables.ts';
import { coverageOf, SCHEDULE, schedulesOf } from '../../src/analysis/schedules/schedule-table.ts';
import { STEP } from '../../src/demography/age-groups.ts';
import { project, projectTotals } from '../../src/demography/projection.ts';
import { applyScenario } from '../../src/demography/scenario.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { AGE, AGE_SPAN, PLACE, SEX, YEAR } from '../../src/tables/harmonized.ts';
import { defineSchema, persons } from '../../src/tables/schema.ts';
import { warnOfUnmet } from '../../src/tables/unmet-requests.ts';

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

export default defineStage({
  summary:
    'Projects each place by the two-sex cohort-component method, under each scenario. With `places`, countries are also summed into their regions.',
  params: z.strictObject({
    scenarios: scenariosParam,
    places: placesParam,
    years: z
      .array(z.int())
      .optional()
      .describe('The years that `totals` holds. Default: every fifth.'),
    'by-age': z
      .strictObject({
        scenarios: z.array(z.string()).optional(),
        years: z.array(z.int()).optional(),
      })
      .optional()
      .describe('Fills the table `by-age`, for these scenarios and years. `{}` is all of them.'),
    caveat: z
      .string()
      .optional()
      .describe('A warning about these scenarios, shown with every headline and chart of them.'),
  }),
  inputs: { schedule: SCHEDULE, places: PLACES_INPUT },
  outputs: { totals: TOTALS, 'by-age': BY_AGE },
  sparse: true,
  describeBasis: ({ caveat }) => caveat,
  run({ params, inputs, warn, headline }) {
    const schedules = schedulesOf(inputs.schedule, params.places);
    checkScenarios(params.scenarios, schedules, warn);
    const { baseYear = 0, steps = [] } = schedules[0] ?? {};
    const years = Array.from({ length: steps.length + 1 }, (_, step) => baseYear + step * STEP);
    const detail = params['by-age'];
    const stepsOnly = `the projection has every fifth year from ${baseYear} to ${years.at(-1)}`;
    if (params.years?.length && !params.years.some((year) => years.includes(year))) {
      throw new PopflowError(
        `"years" asks for ${params.years.join(', ')}, but ${stepsOnly}. Choose among those.`,
      );
    }
    const names = Object.keys(params.scenarios);
    warnOfUnmet('years', params.years, years, stepsOnly, warn);
    warnOfUnmet('by-age.years', detail?.years, years, stepsOnly, warn);
    warnOfUnmet(
      'by-age.scenarios',
      detail?.scenarios,
      names,
      `the scenarios are ${names.join(', ')}`,
      warn,
    );

    const paths: PlaceFigures<{ scenario: string; rates?: string }>[] = [];
    const ages: { place: string; scenario: string; year: number; figures: Float64Array }[] = [];
    for (const schedule of schedules) {
      const { place, base, rates } = schedule;
      for (const [scenario, changes] of Object.entries(params.scenarios)) {
        const changed = applyScenario(schedule, changes);
        paths.push({ place, scenario, rates, figures: projectTotals(base, changed) });
        if (!detail || detail.scenarios?.includes(scenario) === false) continue;
        for (const [step, figures] of project(base, changed).entries()) {
          const year = baseYear + step * STEP;
          if (detail.years?.includes(year) ?? true) ages.push({ place, scenario, year, figures });
        }
      }
    }

    const directory = new PlaceDirectory(inputs.places);
    const memberships = summedMemberships(
      directory,
      coverageOf(inputs.schedule),
      params.places,
      warn,
    );
    const regionPaths = sumIntoRegions(paths, ['scenario'], memberships);
    // Ages can be summed only up to the youngest open group of any place.
    const groups = Math.min(...schedules.map(({ base }) => base.length / 2));
    const alignedAges = ages.map((row) => ({ ...row, figures: withGroups(row.figures, groups) }));
    const regionAges = sumIntoRegions(alignedAges, ['scenario', 'year'], memberships);

    const totals = new TableBuilder(TOTALS);
    for (const { place, scenario, rates = null, figures } of [...paths, ...regionPaths]) {
      for (const [step, year] of years.entries()) {
        const population = figures[step] as number;
        if (params.years?.includes(year) ?? true)
          totals.add({ place, scenario, year, population, rates });
      }
    }
    const byAge = new TableBuilder(BY_AGE);
    for (const { place, scenario, year, figures } of [...ages, ...regionAges]) {
      for (const row of ageRows(figures)) byAge.add({ place, scenario, year, ...row });
    }
    const world = regionPaths.find(
      ({ place, scenario }) => place === WORLD && scenario === names[0],
    );
    if (world) {
      const [first, last] = [0, steps.length].map(
        (step) => `${inWords(world.figures[step] as number)} in ${years[step]}`,
      );
      headline(`${directory.nameOf(WORLD)}, ${world.scenario}: ${first}, ${last}.`);
    }
    return { totals: totals.build(), 'by-age': byAge.build() };
  },
});
