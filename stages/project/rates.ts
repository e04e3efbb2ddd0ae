import { z } from 'zod';
import {
  PLACES_INPUT,
  PlaceDirectory,
  placesParam,
  reportSkipped,
} from '../../src/analysis/common/places.ts';
import { PopulationsByAge, variantParam } from '../../src/analysis/common/rows-by-year.ts';
import {
  missingLimitParam,
  REGIONS,
  regionCoverage,
  warnOfMissingMembers,
} from '../../src/analysis/schedules/region-coverage.ts';
import {
  bothSexes,
  closedStep,
  type PlaceSchedule,
  SCHEDULE,
  scheduleTable,
} from '../../src/analysis/schedules/schedule-table.ts';
import {
  describeSpan,
  lacksPopulation,
  spanParams,
  stepYears,
  wholeSteps,
} from '../../src/analysis/schedules/span.ts';
import { RATE_INPUTS, VitalRateLookup } from '../../src/analysis/schedules/vital-rates.ts';
import { STEP } from '../../src/demography/age-groups.ts';
import { withInferredMigrants } from '../../src/demography/inference.ts';
import type { ProjectionStep } from '../../src/demography/projection.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { tableOf } from '../../src/tables/builder.ts';
import { POPULATION_BY_AGE } from '../../src/tables/harmonized.ts';
import { warnOfAbsentVariant } from '../../src/tables/unmet-requests.ts';

const params = z
  .strictObject({
    ...spanParams,
    places: placesParam,
    variant: variantParam,
    migration: z
      .enum(['inferred', 'none'])
      .default('inferred')
      .describe(
        '`inferred`: the later populations less the survivors. `none` needs the base population only.',
      ),
    'rates-of': z
      .string()
      .optional()
      .describe('A place whose rates all places take, such as their country.'),
    'max-missing-pct': missingLimitParam,
  })
  .refine(...wholeSteps);

/** A schedule, or else what the place lacks for one. */
function scheduleOf(
  place: string,
  ages: PopulationsByAge,
  rateLookup: VitalRateLookup,
  settings: z.output<typeof params>,
): PlaceSchedule | string {
  const { 'base-year': baseYear, 'rates-of': ratesOf = place } = settings;
  const held = ages.at(place, baseYear)?.female.length;
  if (!held) return lacksPopulation(baseYear);
  const groups = rateLookup.at(ratesOf, baseYear, held)?.fertility.length ?? held;
  const populationIn = (year: number): Float64Array | undefined => {
    const population = ages.at(place, year, groups);
    return population && bothSexes(population);
  };
  const steps: ProjectionStep[] = [];
  for (const year of [baseYear - STEP, ...stepYears(settings)]) {
    const rates = rateLookup.hasStep(ratesOf, year)
      ? rateLookup.at(ratesOf, year, groups)
      : undefined;
    if (rates?.fertility.length !== groups) {
      const lack = rateLookup.lackOfLender(ratesOf, year);
      return ratesOf === place ? lack : `takes the rates of "${ratesOf}", which ${lack}`;
    }
    if (year < baseYear || settings.migration === 'none') {
      steps.push(closedStep(rates));
      continue;
    }
    const [start, end] = [populationIn(year), populationIn(year + STEP)];
    if (!start || !end)
      return `${lacksPopulation(year + STEP)}. Without one, set migration to none`;
    steps.push(
      withInferredMigrants({ ...closedStep(rates), mothers: 'mean-with-migrants' }, start, end),
    );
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

export default defineStage({
  summary:
    "Makes each place's schedule: its base population, survival from life tables, fertility, and the migrants that a published projection implies.",
  params,
  inputs: { population: POPULATION_BY_AGE, ...RATE_INPUTS, places: PLACES_INPUT },
  outputs: { schedule: SCHEDULE, regions: REGIONS },
  sparse: true,
  describeBasis: describeSpan,
  run({ params, inputs, warn }) {
    const [ages, rateLookup] = [
      new PopulationsByAge(inputs.population, params.variant),
      new VitalRateLookup(inputs, params.variant),
    ];
    const schedules: PlaceSchedule[] = [];
    const skipped = new Map<string, string>();
    const directory = new PlaceDirectory(inputs.places);
    for (const place of directory.select(ages.places.keys(), params.places)) {
      const schedule = scheduleOf(place, ages, rateLookup, params);
      if (typeof schedule === 'string') skipped.set(place, schedule);
      else schedules.push(schedule);
    }
    reportSkipped(skipped, schedules.length, params.places !== undefined, warn);
    warnOfAbsentVariant(params.variant, inputs, warn);
    const projected = new Set(schedules.map(({ place }) => place));
    const populationOf = (place: string): number => ages.total(place, params['base-year']);
    const regions = regionCoverage(directory, projected, populationOf, params['max-missing-pct']);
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
