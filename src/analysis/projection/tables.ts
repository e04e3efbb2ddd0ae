import { PLACE, YEAR } from '../../tables/harmonized.ts';
import { defineSchema, optional, persons } from '../../tables/schema.ts';
import { RATES } from '../schedules/schedule-table.ts';
import { SCENARIO } from './scenarios.ts';

export const TOTALS = defineSchema({
  name: 'totals',
  description:
    'Projected total population. A region is the sum of its projected countries: ' +
    'the table `regions` says which are missing.',
  key: ['place', 'scenario', 'year'],
  columns: {
    place: PLACE,
    scenario: SCENARIO,
    year: YEAR,
    population: persons('Population'),
    rates: optional(RATES),
  },
});
