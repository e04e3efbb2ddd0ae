import { z } from 'zod';
import { STEP } from '../../demography/age-groups.ts';
import type { Change, FertilityChange, Scenario, Schedule } from '../../demography/scenario.ts';
import { PopflowError } from '../../errors.ts';
import { listed } from '../../suggest.ts';
import { text } from '../../tables/schema.ts';
import type { PlaceSchedule } from '../schedules/schedule-table.ts';

export const SCENARIO = text('The name of the scenario');

const MOST_BIRTHS = 12;

const change = {
  hold: z
    .union([z.literal(true), z.enum(['first', 'last']), z.int()])
    .optional()
    .describe(
      'Keeps the rates of one period: `true` for the one before the change, `first`, `last`, or a year in it.',
    ),
  scale: z
    .number()
    .min(0)
    .optional()
    .describe('Multiplies fertility, the force of mortality, or net migration.'),
  from: z.int().optional().describe('The year in which the change starts. Default: the base year.'),
  until: z.int().optional().describe('Makes the change gradual, and complete in this year.'),
};

const inOrder = [
  ({ from, until }: { from?: number; until?: number }) => (until ?? 9999) >= (from ?? 0),
  '"until" must not be before "from".',
] as const;

const changesSomething = [
  (written: object) => ['hold', 'scale', 'total', 'add'].some((key) => key in written),
  'this changes nothing. Give "hold" or "scale", or for fertility "total" or "add".',
] as const;

export const scenarioType = z.strictObject({
  fertility: z
    .strictObject({
      ...change,
      pattern: z
        .enum(['held', 'projected'])
        .optional()
        .describe(
          "With `projected`, `hold` keeps total fertility only, and the mothers' ages go on changing.",
        ),
      'sex-ratio': z
        .enum(['held', 'projected'])
        .optional()
        .describe('With `held`, `hold` keeps the sex ratio at birth too.'),
      total: z
        .union([
          z.number().min(0).max(MOST_BIRTHS, 'no population has so many births per woman.'),
          z.literal('replacement'),
        ])
        .optional()
        .describe('Sets total fertility, or `replacement`.'),
      add: z
        .array(z.number())
        .optional()
        .describe('Adds to total fertility, step by step. The last value stays.'),
    })
    .refine(...inOrder)
    .refine(...changesSomething)
    .optional(),
  mortality: z
    .strictObject({ ...change, scale: z.number().positive().optional() })
    .refine(...inOrder)
    .refine(...changesSomething)
    .optional(),
  migration: z
    .strictObject(change)
    .refine(...inOrder)
    .refine(...changesSomething)
    .optional(),
});

const named = z.record(z.string().regex(/^\S+$/, 'a name has no blanks.'), scenarioType);

export const scenariosParam = z
  .union([named, z.array(named)])
  .transform((written, context) => {
    const all: z.output<typeof named> = {};
    for (const [index, scenarios] of [written].flat().entries()) {
      const taken = Object.keys(scenarios).find((name) => Object.hasOwn(all, name));
      if (taken)
        context.addIssue({
          code: 'custom',
          path: [index, taken],
          message: 'another scenario has this name.',
        });
      Object.assign(all, scenarios);
    }
    return all;
  })
  .describe(
    '[Scenarios](pipelines.md#scenarios) by name, or a list of such mappings. `{}` is the standard projection.',
  );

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
          `The scenario "${name}" holds the rates of ${hold}. Choose a year from ${first} to ${horizon}.`,
        );
      }
      if (schedule && from !== undefined && from >= (end ?? horizon)) {
        throw new PopflowError(
          `The scenario "${name}" has a change from ${from}. Let it start before ${end ?? horizon}.`,
        );
      }
      if (Math.min(from ?? baseYear, until ?? baseYear) < baseYear) {
        throw new PopflowError(
          `The scenario "${name}" has a change before the base year. Let it start in ${baseYear} or later.`,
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
      `changes migration, but the schedule has none for ${closed}, so nothing changes there. Build it with "migration: inferred"`,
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

function describeChange(factor: string, { hold, scale, total, add }: FertilityChange): string {
  if (total !== undefined)
    return `total fertility ${total === 'replacement' ? 'at replacement' : total}`;
  if (scale === 0) return `no ${factor}`;
  const parts = [
    hold !== undefined && 'held',
    scale !== undefined && `times ${scale}`,
    add && `plus ${add.at(-1)}`,
  ];
  return `${factor} ${parts.filter(Boolean).join(' and ')}`;
}

/** Such as `total fertility 2.07, mortality held, no migration`. */
export function describeScenario(scenario: Scenario): string {
  const changes = Object.entries<FertilityChange>({ ...scenario }).map(([factor, change]) =>
    describeChange(factor, change),
  );
  return changes.join(', ') || 'the standard projection carried on';
}
