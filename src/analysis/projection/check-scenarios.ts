import { STEP } from '../../demography/age-groups.ts';
import type { Change, Scenario, Schedule } from '../../demography/scenario.ts';
import { PopflowError } from '../../errors.ts';
import { listed } from '../../suggest.ts';
import type { PlaceSchedule } from '../schedules/schedule-table.ts';

/** Throws for a year that the schedule does not reach, which would otherwise stand for another. */
function checkYears(
  scenarios: Readonly<Record<string, Scenario>>,
  [schedule]: readonly Schedule[],
  end?: number,
): void {
  const { baseYear = 0, steps = [] } = schedule ?? {};
  const first = baseYear - STEP;
  const horizon = baseYear + steps.length * STEP;
  for (const [name, scenario] of Object.entries(scenarios)) {
    for (const { hold, from, until } of Object.values<Change>({ ...scenario })) {
      if (typeof hold === 'number' && (hold < first || hold > horizon)) {
        throw new PopflowError(
          `The scenario "${name}" holds the rates of ${hold}. ` +
            `Choose a year from ${first} to ${horizon}.`,
        );
      }
      if (schedule && from !== undefined && from >= (end ?? horizon)) {
        throw new PopflowError(
          `The scenario "${name}" has a change from ${from}. ` +
            `Let it start before ${end ?? horizon}.`,
        );
      }
      if (Math.min(from ?? baseYear, until ?? baseYear) < baseYear) {
        throw new PopflowError(
          `The scenario "${name}" has a change before the base year. ` +
            `Let it start in ${baseYear} or later.`,
        );
      }
    }
  }
}

export function isClosed({ steps }: Schedule): boolean {
  return steps.every(
    ({ migrants, migrationRates }) => !migrants?.some(Boolean) && !migrationRates?.some(Boolean),
  );
}

/** The parts of a scenario that cannot have an effect on these schedules, each with the reason. */
function idleChanges(
  { fertility, migration }: Scenario,
  schedules: readonly PlaceSchedule[],
): string[] {
  const reasons: string[] = [];
  const placesWhere = (test: (schedule: Schedule) => boolean): string =>
    listed(schedules.filter(test).map(({ place }) => place));
  // A scale of 0 or 1 asks for just what a closed population gives.
  const wantsMigrants =
    migration && (migration.scale === undefined || ![0, 1].includes(migration.scale));
  const closed = wantsMigrants && placesWhere(isClosed);
  if (closed) {
    reasons.push(
      `changes migration, but the schedule has none for ${closed}, so nothing changes there. ` +
        'Build it with "migration: inferred"',
    );
  }
  if (!fertility) return reasons;
  for (const key of ['pattern', 'sex-ratio'] as const) {
    if (fertility[key] && fertility.hold === undefined)
      reasons.push(`sets "${key}", which does nothing without "hold"`);
  }
  if (
    fertility.hold !== undefined &&
    fertility.total !== undefined &&
    fertility.pattern === 'projected'
  ) {
    reasons.push(
      'sets "total" and "pattern: projected", which leave no fertility for "hold" to keep',
    );
  }
  if (fertility.add?.length === 0) reasons.push('has an empty list under "add"');
  const childless = placesWhere(
    ({ before, steps }) => ![before, ...steps].some((step) => step.fertility.some(Boolean)),
  );
  if (childless)
    reasons.push(`changes fertility, but ${childless} has no births to give an age pattern`);
  return reasons;
}

/** Refuses years that the schedules do not reach, and warns of changes that would do nothing. */
export function checkScenarios(
  scenarios: Readonly<Record<string, Scenario>>,
  schedules: readonly PlaceSchedule[],
  warn: (message: string) => void,
  end?: number,
): void {
  checkYears(scenarios, schedules, end);
  for (const [name, scenario] of Object.entries(scenarios)) {
    for (const reason of idleChanges(scenario, schedules))
      warn(`The scenario "${name}" ${reason}.`);
  }
}
