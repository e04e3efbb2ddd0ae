import { z } from 'zod';
import {
  PLACES_INPUT,
  PlaceDirectory,
  placesParam,
  reportSkipped,
} from '../../src/analysis/common/places.ts';
import { PopulationsByAge, variantParam } from '../../src/analysis/common/rows-by-year.ts';
import { IPSS_INPUTS, IpssRates } from '../../src/analysis/schedules/ipss-rates.ts';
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
import {
  netMigrationRates,
  withFertilityFor,
  withInferredMigrants,
} from '../../src/demography/inference.ts';
import { advance, type ProjectionStep } from '../../src/demography/projection.ts';
import { sum } from '../../src/demography/statistics.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { listed } from '../../src/suggest.ts';
import { POPULATION_BY_AGE } from '../../src/tables/harmonized.ts';
import type { Table } from '../../src/tables/table.ts';

const params = z
  .strictObject({
    ...spanParams,
    'rates-of': z
      .string()
      .describe('The country whose life tables and age pattern of fertility the places take.'),
    places: placesParam,
    variant: variantParam,
  })
  .refine(...wholeSteps);

type Params = z.output<typeof params>;
type Steps = [before: ProjectionStep, ...steps: ProjectionStep[]];

/** The share of girls among the children aged 0–4 of all places: a village's own is noise. NaN in a year without figures. */
function girlsShare(children: Table<typeof POPULATION_BY_AGE>): number {
  return (
    sum(children.where({ sex: 'female' }).numbers('population')) /
    sum(children.numbers('population'))
  );
}

/** As in the paper, fertility yields children aged 0–4 and not births, so all of them survive. */
function nationalSteps(
  rateLookup: VitalRateLookup,
  population: Table<typeof POPULATION_BY_AGE>,
  settings: Params,
  groups: number,
): Steps {
  const country = settings['rates-of'];
  const children = population.where({ age: 0 });
  return [settings['base-year'] - STEP, ...stepYears(settings)].map((year): ProjectionStep => {
    const rates = rateLookup.hasStep(country, year)
      ? rateLookup.at(country, year, groups)
      : undefined;
    if (rates?.fertility.length !== groups)
      throw new PopflowError(`${country} ${rateLookup.lackOfLender(country, year)}.`);
    const { survival, fertility, femaleShare } = closedStep(rates);
    survival[0] = 1;
    survival[groups] = 1;
    return {
      survival,
      fertility,
      femaleShare: girlsShare(children.where({ year: year + STEP })) || femaleShare,
      mothers: 'end',
    };
  }) as Steps;
}

/** What no rate can give, such as people in a cohort that was empty, is left as a count of migrants. */
function derivedStep(
  national: ProjectionStep,
  start: Float64Array,
  end: Float64Array,
): ProjectionStep {
  const moving = { ...national, migrationRates: netMigrationRates(national.survival, start, end) };
  const children = (end[0] as number) + (end[end.length / 2] as number);
  return withInferredMigrants(
    withFertilityFor(moving, start, () => children),
    start,
    end,
  );
}

function ipssSteps(
  ipss: IpssRates,
  place: string,
  base: Float64Array,
  [before, ...national]: Steps,
  settings: Params,
): Steps | undefined {
  const steps: ProjectionStep[] = [];
  let population = base;
  for (const [index, year] of stepYears(settings).entries()) {
    const step = ipss.step(place, year, national[index] as ProjectionStep, population);
    if (!step) return undefined;
    steps.push(step);
    const start = population;
    population = new Float64Array(base.length);
    advance(start, step, population);
  }
  // IPSS publishes no survival before its base year: the first period's is set back by the country's gain in between.
  const [first, nationalFirst] = [steps[0] as ProjectionStep, national[0] as ProjectionStep];
  const survival = first.survival.map((share, index) =>
    Math.min(
      (share * (before.survival[index] as number)) / (nationalFirst.survival[index] as number),
      1,
    ),
  );
  return [{ ...before, survival, fertility: first.fertility }, ...steps];
}

export default defineStage({
  summary:
    "Makes schedules for the parts of a country, as Kamata and others do: from IPSS's own assumptions where they are given, or else derived from its projection.",
  params,
  inputs: { population: POPULATION_BY_AGE, ...RATE_INPUTS, ...IPSS_INPUTS, places: PLACES_INPUT },
  outputs: { schedule: SCHEDULE },
  describeBasis: describeSpan,
  run({ params, inputs, warn }) {
    const [ages, rateLookup] = [
      new PopulationsByAge(inputs.population, params.variant),
      new VitalRateLookup(inputs, params.variant),
    ];
    const ipss = IpssRates.from(inputs, params.variant);
    const nationalByGroups = new Map<number, Steps>();
    const baseYear = params['base-year'];

    function scheduleOf(place: string): PlaceSchedule | string {
      const population = ages.at(place, baseYear);
      if (!population) return lacksPopulation(baseYear);
      const [base, groups] = [bothSexes(population), population.female.length];
      const national =
        nationalByGroups.get(groups) ??
        nationalSteps(rateLookup, inputs.population, params, groups);
      nationalByGroups.set(groups, national);
      const [ownBefore, ...own] = (ipss && ipssSteps(ipss, place, base, national, params)) ?? [];
      if (ownBefore) return { place, rates: 'ipss', baseYear, base, before: ownBefore, steps: own };
      const steps: ProjectionStep[] = [];
      let start = base;
      for (const [index, year] of stepYears(params).entries()) {
        const later = ages.at(place, year + STEP, groups);
        if (!later) return lacksPopulation(year + STEP);
        const end = bothSexes(later);
        steps.push(derivedStep(national[index + 1] as ProjectionStep, start, end));
        start = end;
      }
      // Local fertility before the base year is not known, so the first period's stands in for it.
      return {
        place,
        rates: 'derived',
        baseYear,
        base,
        before: { ...national[0], fertility: (steps[0] as ProjectionStep).fertility },
        steps,
      };
    }

    const schedules: PlaceSchedule[] = [];
    const skipped = new Map<string, string>();
    for (const place of new PlaceDirectory(inputs.places).select(
      ages.places.keys(),
      params.places,
    )) {
      const schedule = scheduleOf(place);
      if (typeof schedule === 'string') skipped.set(place, schedule);
      else schedules.push(schedule);
    }
    reportSkipped(skipped, schedules.length, params.places !== undefined, warn);
    const derived = schedules.filter(({ rates }) => rates === 'derived').map(({ place }) => place);
    if (ipss && derived.length > 0)
      warn(
        `IPSS's assumptions are not complete for ${listed(derived)}. Their rates are derived, and the column "rates" says so.`,
      );
    return {
      schedule: scheduleTable(schedules, { isComplete: !params.places && skipped.size === 0 }),
    };
  },
});
