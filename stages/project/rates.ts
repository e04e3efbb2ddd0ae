import { z } from 'zod';
import { STEP } from '../../src/demography/age-groups.ts';
import { withInferredMigrants } from '../../src/demography/inference.ts';
import type { ProjectionStep } from '../../src/demography/projection.ts';
import { defineStageType } from '../../src/engine/stage.ts';
import { tableOf } from '../../src/tables/builder.ts';
import { POPULATION_BY_AGE } from '../../src/tables/harmonized.ts';
import { Gazetteer, PLACES_INPUT, placesParam, reportSkipped } from '../lib/places.ts';
import { warnOfAbsentVariant } from '../lib/requests.ts';
import { bothSexes, closedStep, type PlaceSchedule, SCHEDULE, scheduleTable } from '../lib/schedule.ts';
import { AgeBook, variantParam } from '../lib/series.ts';
import { RATE_INPUTS, RateBook } from '../lib/vital-rates.ts';
import { missingLimitParam, REGIONS, regionCoverage, warnOfMissingMembers } from './lib/region-coverage.ts';
import { describeSpan, lacksPopulation, spanParams, stepYears, wholeSteps } from './lib/span.ts';

const params = z
  .strictObject({
    ...spanParams,
    places: placesParam,
    variant: variantParam,
    migration: z
      .enum(['inferred', 'none'])
      .default('inferred')
      .describe('`inferred`: the later populations less the survivors. `none` needs the base population only.'),
    'rates-of': z.string().optional().describe('A place whose rates all places take, such as their country.'),
    'max-missing-pct': missingLimitParam,
  })
  .refine(...wholeSteps);

/** A schedule, or else what the place lacks for one. */
function scheduleOf(
  place: string,
  ages: AgeBook,
  book: RateBook,
  settings: z.output<typeof params>,
): PlaceSchedule | string {
  const { 'base-year': baseYear, 'rates-of': ratesOf = place } = settings;
  const held = ages.at(place, baseYear)?.female.length;
  if (!held) return lacksPopulation(baseYear);
  const groups = book.at(ratesOf, baseYear, held)?.fertility.length ?? held;
  const populationIn = (year: number): Float64Array | undefined => {
    const population = ages.at(place, year, groups);
    return population && bothSexes(population);
  };
  const steps: ProjectionStep[] = [];
  for (const year of [baseYear - STEP, ...stepYears(settings)]) {
    const rates = book.hasStep(ratesOf, year) ? book.at(ratesOf, year, groups) : undefined;
    if (rates?.fertility.length !== groups) {
      const lack = book.lackOfLender(ratesOf, year);
      return ratesOf === place ? lack : `takes the rates of "${ratesOf}", which ${lack}`;
    }
    if (year < baseYear || settings.migration === 'none') {
      steps.push(closedStep(rates));
      continue;
    }
    const [start, end] = [populationIn(year), populationIn(year + STEP)];
    if (!start || !end) return `${lacksPopulation(year + STEP)}. Without one, set migration to none`;
    steps.push(withInferredMigrants({ ...closedStep(rates), mothers: 'mean-with-migrants' }, start, end));
  }
  return {
    place,
    rates: 'derived',
    baseYear,
    base: populationIn(baseYear) as Float64Array,
    before: steps.shift() as ProjectionStep,
    steps,
  };
}

export default defineStageType({
  summary:
    "Makes each place's schedule: its base population, survival from life tables, fertility, and the migrants that a published projection implies.",
  params,
  inputs: { population: POPULATION_BY_AGE, ...RATE_INPUTS, places: PLACES_INPUT },
  outputs: { schedule: SCHEDULE, regions: REGIONS },
  sparse: true,
  describeBasis: describeSpan,
  run({ params, inputs, warn }) {
    const [ages, book] = [new AgeBook(inputs.population, params.variant), new RateBook(inputs, params.variant)];
    const schedules: PlaceSchedule[] = [];
    const skipped = new Map<string, string>();
    const gazetteer = new Gazetteer(inputs.places);
    for (const place of gazetteer.select(ages.places.keys(), params.places)) {
      const schedule = scheduleOf(place, ages, book, params);
      if (typeof schedule === 'string') skipped.set(place, schedule);
      else schedules.push(schedule);
    }
    reportSkipped(skipped, schedules.length, params.places !== undefined, warn);
    warnOfAbsentVariant(params.variant, inputs, warn);
    const projected = new Set(schedules.map(({ place }) => place));
    const populationOf = (place: string): number => ages.total(place, params['base-year']);
    const regions = regionCoverage(gazetteer, projected, populationOf, params['max-missing-pct']);
    // A run on chosen places is about those places, so it sums no region.
    const reported = params.places ? [] : regions;
    if (!params.places) warnOfMissingMembers(regions, params['max-missing-pct'], warn);
    const withheld = regions.filter(({ status }) => params.places || status === 'withheld');
    const coverage = {
      isComplete: !params.places && skipped.size === 0,
      withheld: inputs.places && withheld.map(({ place }) => place),
    };
    return { schedule: scheduleTable(schedules, coverage), regions: tableOf(REGIONS, reported) };
  },
});
