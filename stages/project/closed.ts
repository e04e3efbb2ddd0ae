import { z } from 'zod';
import {
  PLACES_INPUT,
  PlaceDirectory,
  placesParam,
  reportSkipped,
} from '../../src/analysis/common/places.ts';
import { PopulationsByAge, variantParam } from '../../src/analysis/common/rows-by-year.ts';
import { ageRows, withGroups } from '../../src/analysis/projection/age-rows.ts';
import { bothSexes, closedStep } from '../../src/analysis/schedules/schedule-table.ts';
import { RATE_INPUTS, VitalRateLookup } from '../../src/analysis/schedules/vital-rates.ts';
import { STEP } from '../../src/demography/age-groups.ts';
import { type ProjectionStep, project } from '../../src/demography/projection.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { POPULATION_BY_AGE } from '../../src/tables/harmonized.ts';

interface ClosedPath {
  readonly baseYear: number;
  readonly populations: Float64Array[];
}

/** From the first year in the range that has ages and rates, for as long as the rates last. */
function closedPath(
  place: string,
  [from, to]: readonly [number, number],
  ages: PopulationsByAge,
  rateLookup: VitalRateLookup,
): ClosedPath | undefined {
  for (const [baseYear, base] of ages.years(place)) {
    if (baseYear < from) continue;
    const groups = rateLookup.at(place, baseYear, base.female.length)?.fertility.length ?? 0;
    const steps: ProjectionStep[] = [];
    for (let year = baseYear; year + STEP <= to && rateLookup.hasStep(place, year); year += STEP) {
      const rates = rateLookup.at(place, year, groups);
      if (rates?.fertility.length !== groups) break;
      steps.push(closedStep(rates));
    }
    if (steps.length > 0)
      return { baseYear, populations: project(withGroups(bothSexes(base), groups), steps) };
  }
  return undefined;
}

export default defineStage({
  summary:
    'Projects each place from a past year with its own fertility and mortality, and no migration. The result has the variant `closed`.',
  params: z.strictObject({
    years: z
      .tuple([z.int(), z.int()])
      .describe(
        'The first and the last year. A place starts in the first year for which it has ages and rates.',
      ),
    places: placesParam,
    variant: variantParam,
  }),
  inputs: { population: POPULATION_BY_AGE, ...RATE_INPUTS, places: PLACES_INPUT },
  outputs: { 'population-by-age': POPULATION_BY_AGE },
  describeBasis: () => 'without migration',
  run({ params, inputs, warn }) {
    const ages = new PopulationsByAge(inputs.population, params.variant);
    const rateLookup = new VitalRateLookup(inputs, params.variant);
    const builder = new TableBuilder(POPULATION_BY_AGE);
    const chosen = new PlaceDirectory(inputs.places).select(ages.places.keys(), params.places);
    const skipped = new Map<string, string>();
    for (const place of chosen) {
      const path = closedPath(place, params.years, ages, rateLookup);
      if (!path) {
        skipped.set(
          place,
          `has no ages with five-year rates to follow, from ${params.years.join(' to ')}`,
        );
        continue;
      }
      for (const [step, counts] of path.populations.entries()) {
        const year = path.baseYear + step * STEP;
        for (const row of ageRows(counts))
          builder.add({ source: 'popflow', place, variant: 'closed', year, ...row });
      }
    }
    reportSkipped(skipped, chosen.length - skipped.size, params.places !== undefined, warn);
    return { 'population-by-age': builder.build() };
  },
});
