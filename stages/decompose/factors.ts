import { z } from 'zod';
import { finite, signed } from '../../src/analysis/common/figures.ts';
import { PLACES_INPUT, PlaceDirectory, placesParam } from '../../src/analysis/common/places.ts';
import { baselines, CONTRIBUTIONS } from '../../src/analysis/decomposition/tables.ts';
import {
  type PlaceFigures,
  sumIntoRegions,
  summedMemberships,
  WORLD,
} from '../../src/analysis/projection/region-sums.ts';
import { checkScenarios, scenariosParam } from '../../src/analysis/projection/scenarios.ts';
import { coverageOf, SCHEDULE, schedulesOf } from '../../src/analysis/schedules/schedule-table.ts';
import { STEP } from '../../src/demography/age-groups.ts';
import {
  decomposeInOrder,
  decomposeShapley,
  REMOVALS,
  totalsWithout,
} from '../../src/demography/decomposition.ts';
import { netMigrantsSinceStart } from '../../src/demography/projection.ts';
import { applyScenario } from '../../src/demography/scenario.ts';
import { sum } from '../../src/demography/statistics.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { listed } from '../../src/suggest.ts';
import { tableOf } from '../../src/tables/builder.ts';
import { warnOfUnmet } from '../../src/tables/unmet-requests.ts';

const ORDERED = ['bongaarts-bulatao', 'kamata', 'kamata-2010'] as const;

type Method = (typeof ORDERED)[number] | 'shapley';

/** `figures` holds the base population, the net migrants, and then the totals without each set of factors. */
type Projected = PlaceFigures<{ scenario: string; method: Method; year: number; rates?: string }>;

export default defineStage({
  summary:
    'Splits growth into age structure, fertility, mortality and migration, by projecting with one factor after another taken away.',
  params: z.strictObject({
    scenarios: scenariosParam,
    methods: z
      .array(z.enum([...ORDERED, 'shapley']))
      .min(1)
      .default(['bongaarts-bulatao'])
      .describe('See [methods](methods.md#decomposition).'),
    'shapley-as': z
      .enum(ORDERED)
      .default('bongaarts-bulatao')
      .describe('The method whose way of taking a factor away `shapley` follows.'),
    years: z.array(z.int()).default([]).describe('Years before the horizon to report too.'),
    places: placesParam,
  }),
  inputs: { schedule: SCHEDULE, places: PLACES_INPUT },
  outputs: { contributions: CONTRIBUTIONS },
  run({ params, inputs, warn, headline }) {
    const schedules = schedulesOf(inputs.schedule, params.places);
    checkScenarios(params.scenarios, schedules, warn);
    const { baseYear = 0, steps = [] } = schedules[0] ?? {};
    const horizon = baseYear + steps.length * STEP;
    const years = [
      ...new Set([...params.years.filter((year) => year > baseYear && year < horizon), horizon]),
    ];
    const between = years.find((year) => (year - baseYear) % STEP !== 0);
    if (between !== undefined)
      throw new PopflowError(
        `${between} is not a whole number of five-year steps after ${baseYear}. Correct "years".`,
      );
    warnOfUnmet(
      'years',
      params.years,
      years,
      `growth is counted from ${baseYear} up to ${horizon}`,
      warn,
    );
    const hasShapley = params.methods.includes('shapley');
    if (!hasShapley && params['shapley-as'] !== ORDERED[0])
      warn('"shapley-as" does nothing without the method shapley.');
    const removalOf = (method: Method): (typeof ORDERED)[number] =>
      method === 'shapley' ? params['shapley-as'] : method;

    const projected: Projected[] = [];
    const empty: string[] = [];
    for (const schedule of schedules) {
      const { place, rates } = schedule;
      const base = sum(schedule.base);
      if (base === 0) {
        empty.push(place);
        continue;
      }
      for (const [scenario, changes] of Object.entries(params.scenarios)) {
        const changed = applyScenario(schedule, changes);
        const migrants = netMigrantsSinceStart(schedule.base, changed);
        const pathsByRemoval = new Map<string, number[][]>();
        for (const method of new Set(params.methods)) {
          const removal = removalOf(method);
          const sets = hasShapley && removal === params['shapley-as'] ? 'all' : 'ordered';
          const paths =
            pathsByRemoval.get(removal) ??
            totalsWithout(schedule, changed, REMOVALS[removal], sets);
          pathsByRemoval.set(removal, paths);
          for (const year of years) {
            const figures = [
              base,
              ...[migrants, ...paths].map((path) => path[(year - baseYear) / STEP] ?? 0),
            ];
            projected.push({ place, scenario, method, year, rates, figures });
          }
        }
      }
    }
    if (empty.length > 0)
      warn(`Left out ${listed(empty)}: growth from no people has no percentage.`);

    const directory = new PlaceDirectory(inputs.places);
    const memberships = summedMemberships(
      directory,
      coverageOf(inputs.schedule),
      params.places,
      warn,
    );
    const regions = sumIntoRegions(projected, ['scenario', 'method', 'year'], memberships);
    const rows = [...projected, ...regions].map(
      ({ place, scenario, method, year, rates = null, figures }) => {
        const [base = 0, migrants = 0, ...totals] = Array.from(figures);
        const { contributions, multipliers } = (
          method === 'shapley' ? decomposeShapley : decomposeInOrder
        )(base, totals);
        return {
          place,
          scenario,
          method,
          year,
          growth_pct: 100 * ((totals[0] as number) / base - 1),
          age_structure_pct: 100 * contributions.ageStructure,
          fertility_pct: 100 * contributions.fertility,
          mortality_pct: 100 * contributions.mortality,
          migration_pct: 100 * contributions.migration,
          age_structure_multiplier: finite(multipliers.ageStructure),
          fertility_multiplier: finite(multipliers.fertility),
          mortality_multiplier: finite(multipliers.mortality),
          migration_multiplier: finite(multipliers.migration),
          base_year: baseYear,
          base_population: base,
          rates,
          name: directory.get(place)?.name ?? null,
          name_local: directory.get(place)?.name_local ?? null,
          net_migrants: migrants,
          ...baselines(REMOVALS[removalOf(method)], baseYear),
        };
      },
    );

    const world = rows.find(({ place, year }) => place === WORLD && year === horizon);
    if (world) {
      headline(
        `${world.name}, ${world.scenario}, growth to ${horizon} ${signed(world.growth_pct)}%: ` +
          `age structure ${signed(world.age_structure_pct)}, ` +
          `fertility ${signed(world.fertility_pct)} against ${world.fertility_against}, ` +
          `mortality ${signed(world.mortality_pct)} against ${world.mortality_against}, ` +
          `migration ${signed(world.migration_pct)} against none.`,
      );
    }
    return { contributions: tableOf(CONTRIBUTIONS, rows) };
  },
});
