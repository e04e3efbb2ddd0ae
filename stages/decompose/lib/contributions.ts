import { PLACE } from '../../../src/tables/harmonized.ts';
import { defineSchema, integer, number, optional, percent, persons, text } from '../../../src/tables/schema.ts';
import { SCENARIO } from '../../lib/scenarios.ts';
import { RATES } from '../../lib/schedule.ts';

export const METHOD = text('`bongaarts-bulatao`, `kamata`, `kamata-2010` or `shapley`');
export const END_YEAR = integer('The year to which growth is counted');

export const GROWTH_COLUMNS = {
  growth_pct: percent('Growth since the base year'),
  age_structure_pct: percent('Contribution of the age structure (momentum)'),
  fertility_pct: percent('Contribution of fertility'),
  mortality_pct: percent('Contribution of mortality'),
  migration_pct: percent('Contribution of migration'),
};

export type GrowthColumn = keyof typeof GROWTH_COLUMNS;

export const NAMES = {
  name: optional(text('Name, in English where one is known')),
  name_local: optional(text('Name in its own language')),
};

export const CONTRIBUTIONS = defineSchema({
  name: 'contributions',
  description:
    'Growth split into four factors. Contributions, in percent of the base population, add up to growth; multipliers multiply to one plus growth.',
  key: ['place', 'scenario', 'method', 'year'],
  columns: {
    place: PLACE,
    scenario: SCENARIO,
    method: METHOD,
    year: END_YEAR,
    ...GROWTH_COLUMNS,
    age_structure_multiplier: optional(number('Multiplier of the age structure')),
    fertility_multiplier: optional(number('Multiplier of fertility')),
    mortality_multiplier: optional(number('Multiplier of mortality')),
    migration_multiplier: optional(number('Multiplier of migration')),
    base_year: integer('The base year'),
    base_population: persons('Population in the base year'),
    rates: optional(RATES),
    ...NAMES,
  },
});
