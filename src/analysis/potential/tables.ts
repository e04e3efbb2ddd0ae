import { PLACE, YEAR } from '../../tables/harmonized.ts';
import {
  type Column,
  defineSchema,
  integer,
  number,
  optional,
  percent,
  persons,
  type Row,
  text,
} from '../../tables/schema.ts';
import { SCENARIO } from '../projection/scenarios.ts';

export const WEIGHTS = text(
  "`us-1991` for Ediev's table 1, or `own` for the place's own reproductive values, which " +
    'differ from year to year',
);

export function newborns(description: string): Column<number> {
  return number(description, { unit: 'newborn equivalents', min: 0 });
}

export const POTENTIAL = defineSchema({
  name: 'potential',
  description:
    'Demographic potential: the population with each age weighted by the children that it ' +
    'has still to come.',
  key: ['place', 'weights', 'year'],
  columns: {
    place: PLACE,
    weights: WEIGHTS,
    year: YEAR,
    population: persons('Population'),
    potential: newborns('Of both sexes'),
    potential_female: newborns('Of females'),
    potential_male: newborns('Of males'),
    average_potential: optional(number('For each person')),
    male_female_ratio: optional(number('Male over female potential')),
    growth_pct: optional(
      percent(
        "Growth of the potential per year since the row before, with that row's weights at " +
          'both dates',
      ),
    ),
    under_30: persons('Population under 30'),
    variant: optional(text('`estimate`, or the projection that the population comes from')),
  },
});

export const STABLE = defineSchema({
  name: 'stable',
  description: "The stable population of each year's rates.",
  key: ['place', 'year'],
  columns: {
    place: PLACE,
    year: integer('The year of the population, and of the period that starts then or holds it'),
    nrr: number('Net reproduction rate', { unit: 'daughters per woman' }),
    r_pct: optional(percent("Lotka's intrinsic growth per year")),
    generation_length: optional(number('Mean length of a generation', { unit: 'years' })),
    e0: number('Life expectancy at birth, both sexes', { unit: 'years' }),
    stable_equivalent: optional(
      persons('The stable population that the real one will come to equal'),
    ),
    stable_average_potential: optional(
      number("The stable population's average potential, with table 1's weights"),
    ),
  },
});

export const PATHS = defineSchema({
  name: 'paths',
  description: "Population and potential under each scenario of Ediev's aggregate model.",
  key: ['scenario', 'year'],
  columns: {
    scenario: SCENARIO,
    year: YEAR,
    population: persons('Population'),
    potential: newborns('Of both sexes'),
    population_change_pct: optional(percent('Against the reference year')),
    potential_change_pct: optional(percent('Against the reference year')),
    r_pct: percent('Intrinsic growth per year'),
    e0: number('Life expectancy at birth', { unit: 'years' }),
    migration_pct: percent('Net migrants per year, over the population'),
    place: PLACE,
  },
});

export type PotentialRow = Row<typeof POTENTIAL>;
