import { z } from 'zod';
import { splitGrowth } from '../../src/demography/potential.ts';
import { defineStageType } from '../../src/engine/stage.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { PLACE } from '../../src/tables/harmonized.ts';
import { defineSchema, integer, optional, percent } from '../../src/tables/schema.ts';
import { finite, percentChange, yearlyGrowth } from '../lib/figures.ts';
import { historyOf } from './lib/history.ts';
import { POTENTIAL, WEIGHTS } from './lib/tables.ts';

const CHANGE = defineSchema({
  name: 'potential-change',
  description: 'Growth or loss between two dates, and growth split three ways. Empty where a date has no ages.',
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
  },
});

export default defineStageType({
  summary:
    'Gains and losses of population and potential between two dates, with growth split into potential, age structure and their interaction.',
  params: z.strictObject({
    periods: z
      .array(z.tuple([z.int(), z.int()]))
      .min(1)
      .describe('Pairs of years.'),
  }),
  inputs: { potential: POTENTIAL },
  outputs: { change: CHANGE },
  run({ params, inputs }) {
    const builder = new TableBuilder(CHANGE);
    for (const [place, ofPlace] of inputs.potential.groupBy('place')) {
      for (const [weights, rows] of ofPlace.groupBy('weights')) {
        const [population, both, female, male] = [
          historyOf(rows, 'population'),
          historyOf(rows, 'potential'),
          historyOf(rows, 'potential_female'),
          historyOf(rows, 'potential_male'),
        ];
        for (const [from, to] of params.periods) {
          const parts = splitGrowth(population(to) / population(from) - 1, both(to) / both(from) - 1);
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
          });
        }
      }
    }
    return { change: builder.build() };
  },
});
