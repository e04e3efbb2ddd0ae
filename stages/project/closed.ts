import { z } from 'zod';
import { STEP } from '../../src/demography/age-groups.ts';
import { type ProjectionStep, project } from '../../src/demography/projection.ts';
import { defineStageType } from '../../src/engine/stage.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { POPULATION_BY_AGE } from '../../src/tables/harmonized.ts';
import { Gazetteer, PLACES_INPUT, placesParam, reportSkipped } from '../lib/places.ts';
import { bothSexes, closedStep } from '../lib/schedule.ts';
import { AgeBook, variantParam } from '../lib/series.ts';
import { RATE_INPUTS, RateBook } from '../lib/vital-rates.ts';
import { ageRows, withGroups } from './lib/age-rows.ts';

interface ClosedPath {
  readonly baseYear: number;
  readonly populations: Float64Array[];
}

/** From the first year in the range that has ages and rates, for as long as the rates last. */
function closedPath(
  place: string,
  [from, to]: readonly [number, number],
  ages: AgeBook,
  book: RateBook,
): ClosedPath | undefined {
  for (const [baseYear, base] of ages.years(place)) {
    if (baseYear < from) continue;
    const groups = book.at(place, baseYear, base.female.length)?.fertility.length ?? 0;
    const steps: ProjectionStep[] = [];
    for (let year = baseYear; year + STEP <= to && book.hasStep(place, year); year += STEP) {
      const rates = book.at(place, year, groups);
      if (rates?.fertility.length !== groups) break;
      steps.push(closedStep(rates));
    }
    if (steps.length > 0) return { baseYear, populations: project(withGroups(bothSexes(base), groups), steps) };
  }
  return undefined;
}

export default defineStageType({
  summary:
    'Projects each place from a past year with its own fertility and mortality, and no migration. The result has the variant `closed`.',
  params: z.strictObject({
    years: z
      .tuple([z.int(), z.int()])
      .describe('The first and the last year. A place starts in the first year for which it has ages and rates.'),
    places: placesParam,
    variant: variantParam,
  }),
  inputs: { population: POPULATION_BY_AGE, ...RATE_INPUTS, places: PLACES_INPUT },
  outputs: { 'population-by-age': POPULATION_BY_AGE },
  describeBasis: () => 'without migration',
  run({ params, inputs, warn }) {
    const ages = new AgeBook(inputs.population, params.variant);
    const book = new RateBook(inputs, params.variant);
    const builder = new TableBuilder(POPULATION_BY_AGE);
    const chosen = new Gazetteer(inputs.places).select(ages.places.keys(), params.places);
    const skipped = new Map<string, string>();
    for (const place of chosen) {
      const path = closedPath(place, params.years, ages, book);
      if (!path) {
        skipped.set(place, `has no ages with five-year rates to follow, from ${params.years.join(' to ')}`);
        continue;
      }
      for (const [step, counts] of path.populations.entries()) {
        const year = path.baseYear + step * STEP;
        for (const row of ageRows(counts)) builder.add({ source: 'popflow', place, variant: 'closed', year, ...row });
      }
    }
    reportSkipped(skipped, chosen.length - skipped.size, params.places !== undefined, warn);
    return { 'population-by-age': builder.build() };
  },
});
