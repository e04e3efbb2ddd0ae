import { PLACE, YEAR } from '../../src/tables/harmonized.ts';
import { defineSchema, optional, persons } from '../../src/tables/schema.ts';
import { SCENARIO } from './scenarios.ts';
import { RATES } from './schedule.ts';

export const TOTALS = defineSchema({
  name: 'totals',
  description:
    'Projected total population. A region is the sum of its projected countries: the table `regions` says which are missing.',
  key: ['place', 'scenario', 'year'],
  columns: { place: PLACE, scenario: SCENARIO, year: YEAR, population: persons('Population'), rates: optional(RATES) },
});
