import { STEP } from '../../demography/age-groups.ts';
import { project, projectTotals } from '../../demography/projection.ts';
import { applyScenario, type Scenario } from '../../demography/scenario.ts';
import type { Notes, OutputsOf } from '../../engine/contract/stage.ts';
import { PopflowError } from '../../errors.ts';
import { TableBuilder } from '../../tables/builder.ts';
import { AGE, AGE_SPAN, PLACE, type PLACES, SEX, YEAR } from '../../tables/harmonized.ts';
import { defineSchema, persons } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';
import { warnOfUnmet } from '../../tables/unmet-requests.ts';
import { inWords } from '../common/figures.ts';
import { PlaceDirectory } from '../common/places.ts';
import { type SCHEDULE, schedulesOf } from '../schedules/schedule-table.ts';
import { ageRows, withGroups } from './age-rows.ts';
import { checkScenarios } from './check-scenarios.ts';
import { type PlaceFigures, sumIntoRegions, summedMemberships, WORLD } from './region-sums.ts';
import { SCENARIO } from './scenarios.ts';
import { TOTALS } from './tables.ts';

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

export const PROJECTION_TABLES = { totals: TOTALS, 'by-age': BY_AGE };

interface Settings {
  readonly scenarios: Readonly<Record<string, Scenario>>;
  readonly places?: readonly string[];
  readonly years?: readonly number[];
  readonly 'by-age'?: {
    readonly scenarios?: readonly string[];
    readonly years?: readonly number[];
  };
}

type Inputs = { readonly schedule: Table<typeof SCHEDULE>; readonly places?: Table<typeof PLACES> };

/** The work of the stage type `project/cohort-component`. */
export function projectScenarios(
  inputs: Inputs,
  settings: Settings,
  { warn, headline }: Notes,
): OutputsOf<typeof PROJECTION_TABLES> {
  const schedules = schedulesOf(inputs.schedule, settings.places);
  checkScenarios(settings.scenarios, schedules, warn);
  const { baseYear = 0, steps = [] } = schedules[0] ?? {};
  const years = Array.from({ length: steps.length + 1 }, (_, step) => baseYear + step * STEP);
  const detail = settings['by-age'];
  const stepsOnly = `the projection has every fifth year from ${baseYear} to ${years.at(-1)}`;
  if (settings.years?.length && !settings.years.some((year) => years.includes(year))) {
    throw new PopflowError(
      `"years" asks for ${settings.years.join(', ')}, but ${stepsOnly}. Choose among those.`,
    );
  }
  const names = Object.keys(settings.scenarios);
  warnOfUnmet('years', settings.years, years, stepsOnly, warn);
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
    for (const [scenario, changes] of Object.entries(settings.scenarios)) {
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
  const memberships = summedMemberships(directory, inputs.schedule, settings.places, warn);
  const regionPaths = sumIntoRegions(paths, ['scenario'], memberships);
  // Ages can be summed only up to the youngest open group of any place.
  const groups = Math.min(...schedules.map(({ base }) => base.length / 2));
  const alignedAges = ages.map((row) => ({ ...row, figures: withGroups(row.figures, groups) }));
  const regionAges = sumIntoRegions(alignedAges, ['scenario', 'year'], memberships);

  const totals = new TableBuilder(TOTALS);
  for (const { place, scenario, rates = null, figures } of [...paths, ...regionPaths]) {
    for (const [step, year] of years.entries()) {
      const population = figures[step] as number;
      if (settings.years?.includes(year) ?? true)
        totals.add({ place, scenario, year, population, rates });
    }
  }
  const byAge = new TableBuilder(BY_AGE);
  for (const { place, scenario, year, figures } of [...ages, ...regionAges]) {
    for (const row of ageRows(figures)) byAge.add({ place, scenario, year, ...row });
  }
  const world = regionPaths.find(({ place, scenario }) => place === WORLD && scenario === names[0]);
  if (world) {
    const [first, last] = [0, steps.length].map(
      (step) => `${inWords(world.figures[step] as number)} in ${years[step]}`,
    );
    headline(`${directory.nameOf(WORLD)}, ${world.scenario}: ${first}, ${last}.`);
  }
  return { totals: totals.build(), 'by-age': byAge.build() };
}
