import { z } from 'zod';
import { finite } from '../../src/analysis/common/figures.ts';
import {
  PLACES_INPUT,
  PlaceDirectory,
  placesParam,
  reportSkipped,
} from '../../src/analysis/common/places.ts';
import { PopulationsByAge, variantParam } from '../../src/analysis/common/rows-by-year.ts';
import { STABLE } from '../../src/analysis/potential/tables.ts';
import { RATE_INPUTS, VitalRateLookup } from '../../src/analysis/schedules/vital-rates.ts';
import { STEP } from '../../src/demography/age-groups.ts';
import {
  averagePotential,
  femaleReproduction,
  headcount,
  lifeExpectancy,
  ownWeights,
  stableBySex,
} from '../../src/demography/potential.ts';
import {
  generationLength,
  intrinsicGrowthRate,
  netReproductionRate,
  stableEquivalentBirths,
} from '../../src/demography/stable.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { AGE, PLACE, POPULATION_BY_AGE, SEX, YEAR } from '../../src/tables/harmonized.ts';
import { defineSchema, number, optional, percent } from '../../src/tables/schema.ts';
import { warnOfAbsentVariant, warnOfUnmet } from '../../src/tables/unmet-requests.ts';

const BY_AGE = defineSchema({
  name: 'stable-by-age',
  description: 'Reproductive value and the stable age structure.',
  key: ['place', 'year', 'sex', 'age'],
  columns: {
    place: PLACE,
    year: YEAR,
    sex: SEX,
    age: AGE,
    reproductive_value: optional(
      number("Fisher's reproductive value", { unit: 'newborn equivalents' }),
    ),
    stable_share_pct: optional(percent('Of the stable population of both sexes')),
  },
});

export default defineStage({
  summary:
    "Net reproduction, Lotka's r, reproductive value, the stable age structure and the stable equivalent.",
  params: z.strictObject({
    'by-age': z
      .array(z.int())
      .default([])
      .describe('The years for which the table `by-age` is filled.'),
    places: placesParam,
    variant: variantParam,
  }),
  inputs: { population: POPULATION_BY_AGE, ...RATE_INPUTS, places: PLACES_INPUT },
  outputs: { stable: STABLE, 'by-age': BY_AGE },
  sparse: true,
  run({ params, inputs, warn }) {
    const [ages, rateLookup] = [
      new PopulationsByAge(inputs.population, params.variant),
      new VitalRateLookup(inputs, params.variant),
    ];
    const [stable, byAge] = [new TableBuilder(STABLE), new TableBuilder(BY_AGE)];
    const chosen = new PlaceDirectory(inputs.places).select(ages.places.keys(), params.places);
    const skipped = new Map(
      chosen.map((place) => [place, 'has no year with a population by sex and age, and rates']),
    );
    for (const place of chosen) {
      for (const [year, people] of ages.years(place)) {
        const rates = rateLookup.at(place, year);
        if (!rates) continue;
        skipped.delete(place);
        const women = femaleReproduction(rates);
        const r = intrinsicGrowthRate(women);
        const structure = stableBySex(rates, r);
        stable.add({
          place,
          year,
          nrr: netReproductionRate(women),
          r_pct: finite(100 * r),
          generation_length: finite(generationLength(women, r)),
          e0: lifeExpectancy(rates),
          stable_equivalent: finite(
            stableEquivalentBirths(people.female, women, r) * headcount(structure),
          ),
          stable_average_potential: finite(averagePotential(structure, rates.sexRatio)),
        });
        if (!params['by-age'].includes(year)) continue;
        const weights = ownWeights(rates);
        for (const sex of ['female', 'male'] as const) {
          for (let group = 0; group < structure[sex].length; group++) {
            const share = (100 * (structure[sex][group] as number)) / headcount(structure);
            byAge.add({
              place,
              year,
              sex,
              age: group * STEP,
              reproductive_value: finite(weights[sex][group]),
              stable_share_pct: finite(share),
            });
          }
        }
      }
    }
    reportSkipped(skipped, chosen.length - skipped.size, params.places !== undefined, warn);
    const detail = byAge.build();
    warnOfAbsentVariant(params.variant, inputs, warn);
    warnOfUnmet(
      'by-age',
      params['by-age'],
      detail.numbers('year'),
      'no place has both ages and rates then',
      warn,
    );
    return { stable: stable.build(), 'by-age': detail };
  },
});
