import { STEP } from '../../demography/age-groups.ts';
import {
  decomposeInOrder,
  decomposeShapley,
  REMOVALS,
  totalsWithout,
} from '../../demography/decomposition.ts';
import { netMigrantsSinceStart } from '../../demography/projection.ts';
import { applyScenario, type Scenario } from '../../demography/scenario.ts';
import { sum } from '../../demography/statistics.ts';
import type { Notes, OutputsOf } from '../../engine/contract/stage.ts';
import { PopflowError } from '../../errors.ts';
import { listed } from '../../suggest.ts';
import { tableOf } from '../../tables/builder.ts';
import type { PLACES } from '../../tables/harmonized.ts';
import type { Row } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';
import { warnOfUnmet } from '../../tables/unmet-requests.ts';
import { finite, signed } from '../common/figures.ts';
import { PlaceDirectory } from '../common/places.ts';
import { checkScenarios } from '../projection/check-scenarios.ts';
import {
  type PlaceFigures,
  sumIntoRegions,
  summedMemberships,
  WORLD,
} from '../projection/region-sums.ts';
import {
  type PlaceSchedule,
  type SCHEDULE,
  schedulesOf,
  spanOf,
} from '../schedules/schedule-table.ts';
import { baselines, CONTRIBUTIONS } from './tables.ts';

export const DECOMPOSITION_TABLES = { contributions: CONTRIBUTIONS };

interface Settings {
  readonly scenarios: Readonly<Record<string, Scenario>>;
  readonly methods: readonly Method[];
  readonly 'shapley-as': Removal;
  readonly years: readonly number[];
  readonly places?: readonly string[];
}

type Inputs = { readonly schedule: Table<typeof SCHEDULE>; readonly places?: Table<typeof PLACES> };

type Removal = keyof typeof REMOVALS;

type Method = Removal | 'shapley';

/**
 * `figures` holds the base population, the net migrants, and then the totals without each set of
 * factors.
 */
type Projected = PlaceFigures<{ scenario: string; method: Method; year: number; rates?: string }>;

function removalOf(method: Method, settings: Settings): Removal {
  return method === 'shapley' ? settings['shapley-as'] : method;
}

/** The years to which growth is counted: the horizon, and those asked for before it. */
function reportedYears(
  schedules: readonly PlaceSchedule[],
  asked: readonly number[],
  warn: Notes['warn'],
): number[] {
  const { baseYear, horizon } = spanOf(schedules);
  const years = [
    ...new Set([...asked.filter((year) => year > baseYear && year < horizon), horizon]),
  ];
  const between = years.find((year) => (year - baseYear) % STEP !== 0);
  if (between !== undefined) {
    throw new PopflowError(
      `${between} is not a whole number of five-year steps after ${baseYear}. Correct "years".`,
    );
  }
  warnOfUnmet('years', asked, years, `growth is counted from ${baseYear} up to ${horizon}`, warn);
  return years;
}

function projectWithoutFactors(
  schedule: PlaceSchedule,
  scenario: string,
  years: readonly number[],
  settings: Settings,
): Projected[] {
  const { place, rates, baseYear } = schedule;
  const base = sum(schedule.base);
  const steps = applyScenario(schedule, settings.scenarios[scenario] ?? {});
  const migrants = netMigrantsSinceStart(schedule.base, steps);
  const pathsByRemoval = new Map<Removal, number[][]>();
  return [...new Set(settings.methods)].flatMap((method) => {
    const removal = removalOf(method, settings);
    const needsAllOrders =
      settings.methods.includes('shapley') && removal === settings['shapley-as'];
    const paths =
      pathsByRemoval.get(removal) ??
      totalsWithout(schedule, steps, REMOVALS[removal], needsAllOrders ? 'all' : 'ordered');
    pathsByRemoval.set(removal, paths);
    return years.map((year) => {
      const figures = [
        base,
        ...[migrants, ...paths].map((path) => path[(year - baseYear) / STEP] ?? 0),
      ];
      return { place, scenario, method, year, rates, figures };
    });
  });
}

function contributionRow(
  { place, scenario, method, year, rates, figures }: Projected,
  baseYear: number,
  settings: Settings,
  directory: PlaceDirectory,
): Row<typeof CONTRIBUTIONS> {
  const [base = 0, migrants = 0, ...totals] = Array.from(figures);
  const [withAllFactors = 0] = totals;
  const decompose = method === 'shapley' ? decomposeShapley : decomposeInOrder;
  const { contributions, multipliers } = decompose(base, totals);
  return {
    place,
    scenario,
    method,
    year,
    growth_pct: 100 * (withAllFactors / base - 1),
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
    rates: rates ?? null,
    name: directory.get(place)?.name ?? null,
    name_local: directory.get(place)?.name_local ?? null,
    net_migrants: migrants,
    ...baselines(REMOVALS[removalOf(method, settings)], baseYear),
  };
}

function inOneSentence(row: Row<typeof CONTRIBUTIONS>): string {
  return (
    `${row.name}, ${row.scenario}, growth to ${row.year} ${signed(row.growth_pct)}%: ` +
    `age structure ${signed(row.age_structure_pct)}, ` +
    `fertility ${signed(row.fertility_pct)} against ${row.fertility_against}, ` +
    `mortality ${signed(row.mortality_pct)} against ${row.mortality_against}, ` +
    `migration ${signed(row.migration_pct)} against none.`
  );
}

/** The work of the stage type `decompose/factors`. */
export function decomposeGrowth(
  inputs: Inputs,
  settings: Settings,
  { warn, headline }: Notes,
): OutputsOf<typeof DECOMPOSITION_TABLES> {
  const schedules = schedulesOf(inputs.schedule, settings.places);
  checkScenarios(settings.scenarios, schedules, warn);
  const { baseYear, horizon } = spanOf(schedules);
  const years = reportedYears(schedules, settings.years, warn);
  if (!settings.methods.includes('shapley') && settings['shapley-as'] !== 'bongaarts-bulatao') {
    warn('"shapley-as" does nothing without the method shapley.');
  }
  const isEmpty = ({ base }: PlaceSchedule): boolean => sum(base) === 0;
  const empty = schedules.filter(isEmpty).map(({ place }) => place);
  if (empty.length > 0) warn(`Left out ${listed(empty)}: growth from no people has no percentage.`);

  const projected = schedules
    .filter((schedule) => !isEmpty(schedule))
    .flatMap((schedule) =>
      Object.keys(settings.scenarios).flatMap((scenario) =>
        projectWithoutFactors(schedule, scenario, years, settings),
      ),
    );
  const directory = new PlaceDirectory(inputs.places);
  const memberships = summedMemberships(directory, inputs.schedule, settings.places, warn);
  const regions = sumIntoRegions(projected, ['scenario', 'method', 'year'], memberships);
  const rows = [...projected, ...regions].map((row) =>
    contributionRow(row, baseYear, settings, directory),
  );
  const world = rows.find(({ place, year }) => place === WORLD && year === horizon);
  if (world) headline(inOneSentence(world));
  return { contributions: tableOf(CONTRIBUTIONS, rows) };
}
