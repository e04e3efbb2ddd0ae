import { STEP } from './age-groups.ts';
import { floats, mapFloats, times } from './floats.ts';
import { type ProjectionStep, stepReproduction } from './projection.ts';
import { sum } from './statistics.ts';

/** A place's population and the assumptions of its standard projection. */
export interface Schedule {
  readonly baseYear: number;
  readonly base: Float64Array;
  /** The rates of the five years that end in the base year. */
  readonly before: ProjectionStep;
  readonly steps: readonly ProjectionStep[];
}

export interface Change {
  /**
   * Keeps the rates of one period: the one before the change starts, the first, the last, or the
   * one with this year.
   */
  readonly hold?: true | 'first' | 'last' | number;
  readonly scale?: number;
  /** Default: the base year. */
  readonly from?: number;
  /** Makes the change gradual, and complete in this year. */
  readonly until?: number;
}

export interface FertilityChange extends Change {
  /** Whether `hold` keeps the mothers' ages too (the default), or only total fertility. */
  readonly pattern?: 'held' | 'projected';
  /** Whether `hold` keeps the sex ratio at birth too. By default it does not. */
  readonly 'sex-ratio'?: 'held' | 'projected';
  /** Sets total fertility, in births per woman. */
  readonly total?: number | 'replacement';
  /** Adds to total fertility, step by step. The last value stays. */
  readonly add?: readonly number[];
}

export interface Scenario {
  readonly fertility?: FertilityChange;
  readonly mortality?: Change;
  readonly migration?: Change;
}

/** With the last step repeated, or later ones dropped, so as to end in this year. */
export function endingIn(schedule: Schedule, year: number): Schedule {
  const { baseYear, steps } = schedule;
  const length = Math.ceil((year - baseYear) / STEP);
  return {
    ...schedule,
    steps: Array.from({ length }, (_, index) => steps[Math.min(index, steps.length - 1)]),
  };
}

function heldStep(
  { baseYear, before, steps }: Schedule,
  { hold, from = baseYear }: Change,
): ProjectionStep | undefined {
  if (hold === undefined) return undefined;
  if (hold === 'first' || hold === 'last') return steps.at(hold === 'first' ? 0 : -1);
  const index =
    hold === true ? Math.ceil((from - baseYear) / STEP) - 1 : Math.floor((hold - baseYear) / STEP);
  return index < 0 ? before : steps[Math.min(index, steps.length - 1)];
}

/** How far a change has gone, on average over the step that starts in `year`. */
function progress({ from, until }: Change, baseYear: number, year: number): number {
  const start = from ?? baseYear;
  const length = Math.max((until ?? start) - start, 0);
  const area = (elapsed: number): number =>
    elapsed <= 0 ? 0 : elapsed >= length ? elapsed - length / 2 : elapsed ** 2 / (2 * length);
  return (area(year + STEP - start) - area(year - start)) / STEP;
}

function blend(old: Float64Array, target: Float64Array, share: number): Float64Array {
  return share === 1
    ? target
    : mapFloats(old, (value, index) => value + share * (target[index] - value));
}

function blendMigration(
  old: Float64Array | undefined,
  target: Float64Array | undefined,
  scale: number,
  share: number,
): Float64Array | undefined {
  const size = (old ?? target)?.length;
  if (size === undefined || (scale === 0 && share === 1)) return undefined;
  return blend(old ?? floats(size), times(target ?? floats(size), scale), share);
}

function changedFertility(
  step: ProjectionStep,
  { pattern, level: unchanged }: { pattern: Float64Array; level: number },
  change: FertilityChange,
  stepsSinceStart: number,
): Float64Array {
  const { total, add = [], scale = 1 } = change;
  const present = STEP * sum(pattern);
  const level =
    total === 'replacement'
      ? present / stepReproduction({ ...step, fertility: pattern })
      : (total ?? unchanged);
  const added = add[Math.min(Math.max(stepsSinceStart, 0), add.length - 1)] ?? 0;
  const factor = present > 0 ? Math.max(level * scale + added, 0) / present : 1;
  return factor === 1 ? pattern : times(pattern, factor);
}

/**
 * The age pattern of the first step with births: a village may have steps with none, and so with no
 * pattern.
 */
function firstPattern({ before, steps }: Schedule): Float64Array {
  return ([...steps, before].find(({ fertility }) => sum(fertility) > 0) ?? before).fertility;
}

/**
 * `steps` under a scenario. Held rates are those of the schedule's standard projection. Mortality
 * changes first, so that replacement is against the mortality that then holds.
 */
export function applyScenario(
  schedule: Schedule,
  scenario: Scenario,
  steps = schedule.steps,
): ProjectionStep[] {
  const { baseYear } = schedule;
  const { fertility, mortality, migration } = scenario;
  const [heldFertility, heldMortality, heldMigration] = [fertility, mortality, migration].map(
    (change) => change && heldStep(schedule, change),
  );
  return steps.map((original, index) => {
    const year = baseYear + index * STEP;
    // Every field is named, so that all steps have one shape and the projection's code stays
    // compiled for it.
    const { survival, femaleShare, migrationRates, migrants, mothers } = original;
    const step = {
      survival,
      fertility: original.fertility,
      femaleShare,
      migrationRates,
      migrants,
      mothers,
    };
    let share = mortality ? progress(mortality, baseYear, year) : 0;
    if (mortality && share > 0) {
      const held = (heldMortality ?? original).survival;
      const { scale = 1 } = mortality;
      // Scaling the force of mortality raises survival to that power.
      step.survival = blend(
        original.survival,
        scale === 1 ? held : mapFloats(held, (ratio) => ratio ** scale),
        share,
      );
    }
    share = fertility ? progress(fertility, baseYear, year) : 0;
    if (fertility && share > 0) {
      const held = (heldFertility ?? original).fertility;
      if (heldFertility && fertility['sex-ratio'] === 'held') {
        step.femaleShare += share * (heldFertility.femaleShare - femaleShare);
      }
      const projected = fertility.pattern === 'projected' && sum(original.fertility) > 0;
      const own = projected ? times(original.fertility, sum(held) / sum(original.fertility)) : held;
      const pattern = sum(own) > 0 ? own : firstPattern(schedule);
      const stepsSinceStart = Math.floor((year + STEP / 2 - (fertility.from ?? baseYear)) / STEP);
      step.fertility = blend(
        original.fertility,
        changedFertility(step, { pattern, level: STEP * sum(own) }, fertility, stepsSinceStart),
        share,
      );
    }
    share = migration ? progress(migration, baseYear, year) : 0;
    if (migration && share > 0) {
      // Migration before the base year is not known by age, so the first step's stands in for it.
      const held = heldMigration === schedule.before ? schedule.steps[0] : heldMigration;
      const { scale = 1 } = migration;
      step.migrationRates = blendMigration(
        original.migrationRates,
        (held ?? original).migrationRates,
        scale,
        share,
      );
      step.migrants = blendMigration(original.migrants, (held ?? original).migrants, scale, share);
    }
    return step;
  });
}
