import { STEP } from '../../demography/age-groups.ts';
import { copyOf, floats } from '../../demography/floats.ts';
import type { VitalRates } from '../../demography/potential.ts';
import { type ProjectionStep, survivalRatios } from '../../demography/projection.ts';
import { type Schedule, widthOf } from '../../demography/scenario.ts';
import { PopflowError } from '../../errors.ts';
import { listAt, Table, type TextColumn } from '../../tables/table.ts';
import { PlaceDirectory } from '../common/places.ts';
import { unpackedSchedule } from './packed-schedule.ts';
import {
  type ANY_SCHEDULE,
  type Coverage,
  coverageCells,
  MOTHERS,
  type PlaceSchedule,
  SCHEDULE,
} from './schedule-schemas.ts';

/** A schedule in either form. */
export type ScheduleTable = Table<typeof ANY_SCHEDULE>;

export function bothSexes({
  female,
  male,
}: {
  female: ArrayLike<number>;
  male: ArrayLike<number>;
}): Float64Array {
  const joined = floats(female.length * 2);
  joined.set(female);
  joined.set(male, female.length);
  return joined;
}

export function bySex(joined: Float64Array): { female: Float64Array; male: Float64Array } {
  return {
    female: joined.subarray(0, joined.length / 2),
    male: joined.subarray(joined.length / 2),
  };
}

export function closedStep(rates: VitalRates): ProjectionStep {
  const { yearsLived, fertility, sexRatio, width } = rates;
  return {
    width,
    survival: bothSexes({
      female: survivalRatios(yearsLived.female, width),
      male: survivalRatios(yearsLived.male, width),
    }),
    fertility: copyOf(fertility),
    femaleShare: 1 / (1 + sexRatio),
  };
}

/**
 * A step's rows lie together, females first, so that its arrays are written and read as whole
 * stretches of columns.
 */
export function scheduleTable(
  schedules: readonly PlaceSchedule[],
  coverage: Coverage,
): Table<typeof SCHEDULE> {
  const length = schedules.reduce(
    (rows, { base, steps }) => rows + base.length * (steps.length + 1),
    0,
  );
  const numbers = (): Float64Array => new Float64Array(length).fill(Number.NaN);
  const labels = (levels: TextColumn['levels']): TextColumn => ({
    codes: new Uint32Array(length),
    levels,
  });
  const cells = coverageCells(coverage);
  const columns = {
    place: labels(schedules.map(({ place }) => place)),
    year: numbers(),
    sex: labels(['female', 'male']),
    age: numbers(),
    population: numbers(),
    survival: numbers(),
    fertility: numbers(),
    birth_share: numbers(),
    migration_rate: numbers(),
    migrants: numbers(),
    coverage: labels([cells.coverage]),
    withheld_regions: labels([cells.withheld_regions]),
    mothers: labels(MOTHERS),
    rates: labels([...new Set(schedules.map(({ rates }) => rates))]),
  };
  let start = 0;
  for (const [placeCode, { baseYear, base, before, steps, rates }] of schedules.entries()) {
    const groups = base.length / 2;
    columns.population.set(base, start + base.length);
    for (const [index, step] of [before, ...steps].entries()) {
      const middle = start + groups;
      const end = start + base.length;
      columns.place.codes.fill(placeCode, start, end);
      columns.year.fill(baseYear + (index - 1) * STEP, start, end);
      columns.sex.codes.fill(1, middle, end);
      for (let row = start; row < end; row++) columns.age[row] = ((row - start) % groups) * STEP;
      columns.survival.set(step.survival, start);
      columns.fertility.set(step.fertility, start);
      columns.birth_share
        .fill(step.femaleShare, start, middle)
        .fill(1 - step.femaleShare, middle, end);
      if (step.migrationRates) columns.migration_rate.set(step.migrationRates, start);
      if (step.migrants) columns.migrants.set(step.migrants, start);
      columns.mothers.codes.fill(MOTHERS.indexOf(step.mothers ?? 'mean'), start, end);
      columns.rates.codes.fill(columns.rates.levels.indexOf(rates), start, end);
      start = end;
    }
  }
  return new Table(SCHEDULE, columns);
}

export function coverageOf(table: ScheduleTable): Coverage {
  const lists = table.text('withheld_regions').levels;
  return {
    isComplete: !table.text('coverage').levels.includes('some'),
    withheld: lists.includes(null) ? undefined : lists.flatMap((list) => list?.split(' ') ?? []),
  };
}

/** The schedule in the rows from `first` up to `end`, which has a row for each sex and age. */
function scheduleByAge(table: ScheduleTable, first: number, end: number): PlaceSchedule {
  const years = table.numbers('year');
  let size = 1;
  while (first + size < end && years[first + size] === years[first]) size++;
  const stretch = (
    name: 'population' | 'survival' | 'fertility' | 'migration_rate' | 'migrants',
    start: number,
    length = size,
  ): Float64Array => table.numbers(name).subarray(start, start + length);
  const ifGiven = (values: Float64Array): Float64Array | undefined =>
    Number.isNaN(values[0]) ? undefined : values;
  const steps: ProjectionStep[] = [];
  for (let start = first; start < end; start += size) {
    steps.push({
      width: STEP,
      survival: stretch('survival', start),
      fertility: stretch('fertility', start, size / 2),
      femaleShare: table.get('birth_share', start),
      migrationRates: ifGiven(stretch('migration_rate', start)),
      migrants: ifGiven(stretch('migrants', start)),
      mothers: MOTHERS.find((name) => name === table.get('mothers', start)) ?? 'mean',
    });
  }
  return {
    place: table.get('place', first),
    rates: table.get('rates', first),
    baseYear: table.get('year', first) + STEP,
    base: stretch('population', first + size),
    before: steps.shift() as ProjectionStep,
    steps,
  };
}

/** The schedules of the places asked for, or of all. They share one base year, step and horizon. */
export function schedulesOf(
  table: ScheduleTable,
  asked?: readonly string[],
  directory = new PlaceDirectory(),
): PlaceSchedule[] {
  const { codes } = table.text('place');
  const rowsByPlace = new Map<string, [start: number, end: number]>();
  for (let start = 0, end = 1; start < table.numRows; start = end++) {
    while (codes[end] === codes[start]) end++;
    rowsByPlace.set(table.get('place', start), [start, end]);
  }
  const places = asked ? directory.select(rowsByPlace.keys(), asked) : [...rowsByPlace.keys()];
  const chosen = places.map((place) => {
    const [start = 0, end = 0] = rowsByPlace.get(place) ?? [];
    const isPacked =
      'survival_by_age' in table.columns && listAt(table.column('survival_by_age'), start);
    return (isPacked ? unpackedSchedule : scheduleByAge)(table, start, end);
  });
  if (new Set(chosen.map((schedule) => JSON.stringify(spanOf([schedule])))).size === 1)
    return chosen;
  throw new PopflowError(
    'The schedule must hold at least one place, and one base year and horizon for all.',
  );
}

/** The base year, the length of a step and the horizon that the schedules share. */
export function spanOf([first]: readonly Schedule[]): Record<
  'baseYear' | 'width' | 'horizon',
  number
> {
  const baseYear = first?.baseYear ?? 0;
  const width = first ? widthOf(first) : STEP;
  return { baseYear, width, horizon: baseYear + (first?.steps.length ?? 0) * width };
}
