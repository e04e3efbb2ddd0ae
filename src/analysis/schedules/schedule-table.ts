import { STEP } from '../../demography/age-groups.ts';
import { copyOf, floats } from '../../demography/floats.ts';
import type { VitalRates } from '../../demography/potential.ts';
import { type ProjectionStep, survivalRatios } from '../../demography/projection.ts';
import type { Schedule } from '../../demography/scenario.ts';
import { PopflowError } from '../../errors.ts';
import { AGE, PLACE, SEX } from '../../tables/harmonized.ts';
import { defineSchema, integer, number, optional, persons, text } from '../../tables/schema.ts';
import { Table, type TextColumn } from '../../tables/table.ts';
import { PlaceDirectory } from '../common/places.ts';

export const RATES = text(
  'Where survival and migration come from: `derived` from populations and life tables, or ' +
    "`ipss` for IPSS's own",
);

export const SCHEDULE = defineSchema({
  name: 'schedule',
  description:
    "Each place's base population and the rates of its standard projection. " +
    'The first period ends in the base year.',
  key: ['place', 'year', 'sex', 'age'],
  columns: {
    place: PLACE,
    year: integer("The five-year period's first year"),
    sex: SEX,
    age: AGE,
    population: optional(persons('Population, in the base year only')),
    survival: number('Share of the cohort, or of births, that survives into this age group', {
      min: 0,
    }),
    fertility: optional(number('Fertility rate', { unit: 'births per woman-year', min: 0 })),
    birth_share: number("This sex's share of births", { min: 0 }),
    migration_rate: optional(
      number("Net migrants for each member of the cohort at the period's start"),
    ),
    migrants: optional(number("Net migrants added at the period's end", { unit: 'persons' })),
    mothers: text(
      "Who bears the children: the `mean` of the women at the period's start and end, the " +
        "same with the period's migrants (`mean-with-migrants`), or those at its `end`",
    ),
    rates: RATES,
    coverage: text('`all` if every place of the input has a schedule, else `some`'),
    withheld_regions: optional(
      text(
        'The regions that lack too many people to be summed, separated by spaces, or `none`. ' +
          'Empty if not known',
      ),
    ),
  },
});

export interface PlaceSchedule extends Schedule {
  readonly place: string;
  readonly rates: string;
}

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

export function closedStep({ yearsLived, fertility, sexRatio }: VitalRates): ProjectionStep {
  return {
    survival: bothSexes({
      female: survivalRatios(yearsLived.female),
      male: survivalRatios(yearsLived.male),
    }),
    fertility: copyOf(fertility),
    femaleShare: 1 / (1 + sexRatio),
  };
}

const MOTHERS = ['end', 'mean', 'mean-with-migrants'] as const;

export interface Coverage {
  /** Whether every place of the input has a schedule. */
  readonly isComplete: boolean;
  /** The regions that must not be summed. Undefined where the stage does not know the regions. */
  readonly withheld?: readonly string[];
}

/**
 * A step's rows lie together, females first, so that its arrays are written and read as whole
 * stretches of columns.
 */
export function scheduleTable(
  schedules: readonly PlaceSchedule[],
  { isComplete, withheld }: Coverage,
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
    coverage: labels([isComplete ? 'all' : 'some']),
    withheld_regions: labels([withheld ? withheld.join(' ') || 'none' : null]),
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

export function coverageOf(table: Table<typeof SCHEDULE>): Coverage {
  const lists = table.text('withheld_regions').levels;
  return {
    isComplete: !table.text('coverage').levels.includes('some'),
    withheld: lists.includes(null) ? undefined : lists.flatMap((list) => list?.split(' ') ?? []),
  };
}

/** The schedules of the places asked for, or of all. They share one base year and horizon. */
export function schedulesOf(
  table: Table<typeof SCHEDULE>,
  asked?: readonly string[],
): PlaceSchedule[] {
  const places = table.text('place').codes;
  const years = table.numbers('year');
  const schedules = new Map<string, PlaceSchedule>();
  for (let first = 0; first < table.numRows; ) {
    let size = 1;
    while (years[first + size] === years[first] && places[first + size] === places[first]) size++;
    const stretch = (
      name: 'population' | 'survival' | 'fertility' | 'migration_rate' | 'migrants',
      start: number,
      length = size,
    ): Float64Array => table.numbers(name).subarray(start, start + length);
    const ifGiven = (values: Float64Array): Float64Array | undefined =>
      Number.isNaN(values[0]) ? undefined : values;
    const steps: ProjectionStep[] = [];
    let start = first;
    for (; places[start] === places[first]; start += size) {
      steps.push({
        survival: stretch('survival', start),
        fertility: stretch('fertility', start, size / 2),
        femaleShare: table.get('birth_share', start),
        migrationRates: ifGiven(stretch('migration_rate', start)),
        migrants: ifGiven(stretch('migrants', start)),
        mothers: MOTHERS.find((name) => name === table.get('mothers', start)) ?? 'mean',
      });
    }
    const place = table.get('place', first);
    const rates = table.get('rates', first);
    const baseYear = table.get('year', first) + STEP;
    schedules.set(place, {
      place,
      rates,
      baseYear,
      base: stretch('population', first + size),
      before: steps.shift() as ProjectionStep,
      steps,
    });
    first = start;
  }
  const chosen = (
    asked ? new PlaceDirectory().select(schedules.keys(), asked) : [...schedules.keys()]
  ).map((place) => schedules.get(place) as PlaceSchedule);
  if (new Set(chosen.map(({ baseYear, steps }) => `${baseYear} ${steps.length}`)).size === 1)
    return chosen;
  throw new PopflowError(
    'The schedule must hold at least one place, and one base year and horizon for all.',
  );
}

/** The base year and the horizon that the schedules share. */
export function spanOf([first]: readonly Schedule[]): { baseYear: number; horizon: number } {
  const baseYear = first?.baseYear ?? 0;
  return { baseYear, horizon: baseYear + (first?.steps.length ?? 0) * STEP };
}
