import { z } from 'zod';
import { finite, yearlyGrowth } from '../../src/analysis/common/figures.ts';
import {
  PLACES_INPUT,
  PlaceDirectory,
  placesParam,
  reportSkipped,
} from '../../src/analysis/common/places.ts';
import { PopulationsByAge, variantParam } from '../../src/analysis/common/rows-by-year.ts';
import { POTENTIAL } from '../../src/analysis/potential/tables.ts';
import { Periods, VitalRateLookup } from '../../src/analysis/schedules/vital-rates.ts';
import { countUnder } from '../../src/demography/age-groups.ts';
import {
  type BySex,
  demographicPotential,
  headcount,
  ownWeights,
  US_1991_WEIGHTS,
} from '../../src/demography/potential.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { listed } from '../../src/suggest.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { FERTILITY, MORTALITY, POPULATION_BY_AGE, SEX_RATIO } from '../../src/tables/harmonized.ts';
import { warnOfAbsentVariant } from '../../src/tables/unmet-requests.ts';

interface Earlier {
  readonly year: number;
  readonly potential: number;
  readonly weights: BySex;
  readonly sexRatio: number;
}

export default defineStage({
  summary:
    "Demographic potential for each place and year, with Ediev's weights or the place's own.",
  params: z.strictObject({
    weights: z
      .array(z.enum(['us-1991', 'own']))
      .min(1)
      .default(['us-1991'])
      .describe('`own` needs the three tables of rates.'),
    'sex-ratio': z
      .number()
      .positive()
      .default(1.05)
      .describe('Boys born for each girl, in years for which no input gives it.'),
    places: placesParam,
    variant: variantParam,
  }),
  inputs: {
    population: POPULATION_BY_AGE,
    mortality: { optional: MORTALITY },
    fertility: { optional: FERTILITY },
    'sex-ratio': { optional: SEX_RATIO },
    places: PLACES_INPUT,
  },
  outputs: { potential: POTENTIAL },
  run({
    params,
    inputs: { population, mortality, fertility, 'sex-ratio': ratios, places },
    warn,
    headline,
  }) {
    warnOfAbsentVariant(params.variant, { population }, warn);
    const ages = new PopulationsByAge(population, params.variant);
    const periods = ratios && new Periods(ratios, params.variant);
    const needsRates = params.weights.includes('own');
    const rateLookup =
      needsRates && mortality && fertility && ratios
        ? new VitalRateLookup({ mortality, fertility, 'sex-ratio': ratios }, params.variant)
        : undefined;
    if (needsRates && !rateLookup)
      throw new PopflowError(
        'The weights "own" need the inputs mortality, fertility and sex-ratio.',
      );
    const builder = new TableBuilder(POTENTIAL);
    const chosen = new PlaceDirectory(places).select(ages.places.keys(), params.places);
    const skipped = new Map(
      chosen.map((place) => [
        place,
        'has no year with both sexes by single or five-year ages, from birth to an open group',
      ]),
    );
    const withoutRates: string[] = [];
    const withGaps = new Set<string>();
    for (const place of chosen) {
      const last = new Map<string, Earlier>();
      for (const [year, people] of ages.years(place)) {
        skipped.delete(place);
        const period = periods?.at(place, year);
        const sexRatio = (period && ratios?.get('sex_ratio', period.start)) ?? params['sex-ratio'];
        const total = headcount(people);
        for (const name of new Set(params.weights)) {
          const rates = name === 'own' ? rateLookup?.at(place, year) : undefined;
          const weights = name === 'own' ? rates && ownWeights(rates) : US_1991_WEIGHTS;
          if (!weights) {
            withGaps.add(place);
            continue;
          }
          const { female, male, both } = demographicPotential(people, sexRatio, weights);
          const before = last.get(name);
          last.set(name, { year, potential: both, weights, sexRatio });
          // Own weights change with the rates. Compared as they stand, two years would show that change, not growth.
          const comparable =
            before && name === 'own'
              ? demographicPotential(people, before.sexRatio, before.weights).both
              : both;
          builder.add({
            place,
            weights: name,
            year,
            population: total,
            potential: both,
            potential_female: female,
            potential_male: male,
            average_potential: finite(both / total),
            male_female_ratio: finite(male / female),
            growth_pct: before
              ? yearlyGrowth(before.potential, comparable, year - before.year)
              : null,
            under_30: countUnder(people.female, 30) + countUnder(people.male, 30),
            variant: ages.variantAt(place, year),
          });
        }
      }
      if (!last.has('own') && withGaps.delete(place)) withoutRates.push(place);
    }
    if (withoutRates.length > 0)
      warn(`There is no potential with own weights for ${listed(withoutRates)}: no rates.`);
    if (withGaps.size > 0)
      headline(`Own weights need rates, so some years of ${listed([...withGaps])} have none.`);
    reportSkipped(skipped, chosen.length - skipped.size, params.places !== undefined, warn);
    return { potential: builder.build() };
  },
});
