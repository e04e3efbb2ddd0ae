import { z } from 'zod';
import { finite, percentChange, yearlyGrowth } from '../../src/analysis/common/figures.ts';
import { PopulationsByAge, variantParam } from '../../src/analysis/common/rows-by-year.ts';
import { asTabulated, chained, withWeightsOf } from '../../src/analysis/potential/comparable.ts';
import { historyOf } from '../../src/analysis/potential/history.ts';
import { POTENTIAL, WEIGHTS } from '../../src/analysis/potential/tables.ts';
import { VitalRateLookup } from '../../src/analysis/schedules/vital-rates.ts';
import { splitGrowth } from '../../src/demography/potential.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import {
  FERTILITY,
  MORTALITY,
  PLACE,
  POPULATION_BY_AGE,
  SEX_RATIO,
} from '../../src/tables/harmonized.ts';
import { defineSchema, integer, optional, percent } from '../../src/tables/schema.ts';
import { warnOfUnmet } from '../../src/tables/unmet-requests.ts';

const CHANGE = defineSchema({
  name: 'potential-change',
  description:
    'Growth or loss between two dates, and growth split three ways. Empty where a date has no ages.',
  key: ['place', 'weights', 'from', 'to'],
  columns: {
    place: PLACE,
    weights: WEIGHTS,
    from: integer('First year'),
    to: integer('Last year'),
    population_pct: optional(percent('Change of the population; negative for a loss')),
    potential_pct: optional(percent('Change of the potential, and the first part of growth')),
    age_structure_pct: optional(percent('The part of growth that is due to the age structure')),
    interaction_pct: optional(percent('The part that is due to both together')),
    potential_female_pct: optional(percent("Change of the females' potential")),
    potential_male_pct: optional(percent("Change of the males' potential")),
    potential_yearly_pct: optional(percent('Growth of the potential per year')),
    weights_year: optional(
      integer(
        'For `own` weights, the year whose weights count at both dates. Empty where growth is chained from interval to interval',
      ),
    ),
  },
});

export default defineStage({
  summary:
    'Gains and losses of population and potential between two dates, with growth split into potential, age structure and their interaction. To compare `own` weights, give it the ages and rates that the potential was made from.',
  params: z.strictObject({
    periods: z
      .array(z.tuple([z.int(), z.int()]))
      .min(1)
      .describe('Pairs of years.'),
    variant: variantParam,
  }),
  inputs: {
    potential: POTENTIAL,
    population: { optional: POPULATION_BY_AGE },
    mortality: { optional: MORTALITY },
    fertility: { optional: FERTILITY },
    'sex-ratio': { optional: SEX_RATIO },
  },
  outputs: { change: CHANGE },
  run({ params, inputs, warn }) {
    const { population: byAge, mortality, fertility, 'sex-ratio': ratios } = inputs;
    const sources =
      byAge && mortality && fertility && ratios
        ? {
            ages: new PopulationsByAge(byAge, params.variant),
            rateLookup: new VitalRateLookup(
              { mortality, fertility, 'sex-ratio': ratios },
              params.variant,
            ),
          }
        : undefined;
    if (!sources && inputs.potential.text('weights').levels.includes('own')) {
      warn(
        'Change with own weights is chained from interval to interval, and is not given by sex. For the first ' +
          "year's weights at both dates, add the inputs population, mortality, fertility and sex-ratio.",
      );
    }
    const builder = new TableBuilder(CHANGE);
    const measured = new Set<string>();
    for (const [place, ofPlace] of inputs.potential.groupBy('place')) {
      for (const [weights, rows] of ofPlace.groupBy('weights')) {
        const population = historyOf(rows, 'population');
        const fixed = weights === 'own' ? sources : undefined;
        const fromTable = weights === 'own' ? chained(rows) : asTabulated(rows);
        for (const [from, to] of params.periods) {
          const { both, female, male } = fixed
            ? withWeightsOf(place, [from, to], fixed.ages, fixed.rateLookup)
            : fromTable;
          const parts = splitGrowth(
            population(to) / population(from) - 1,
            both(to) / both(from) - 1,
          );
          if (Number.isFinite(parts.potential)) measured.add(`${from}–${to}`);
          builder.add({
            place,
            weights,
            from,
            to,
            population_pct: percentChange(population(from), population(to)),
            potential_pct: finite(100 * parts.potential),
            age_structure_pct: finite(100 * parts.ageStructure),
            interaction_pct: finite(100 * parts.interaction),
            potential_female_pct: percentChange(female(from), female(to)),
            potential_male_pct: percentChange(male(from), male(to)),
            potential_yearly_pct: yearlyGrowth(both(from), both(to), to - from),
            weights_year: fixed && Number.isFinite(parts.potential) ? from : null,
          });
        }
      }
    }
    const periods = params.periods.map((years) => years.join('–'));
    warnOfUnmet('periods', periods, measured, 'no place has a potential at both dates', warn);
    return { change: builder.build() };
  },
});
