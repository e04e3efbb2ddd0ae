import { AGE, AGE_SPAN, PLACE, SEX, YEAR } from '../../tables/harmonized.ts';
import { defineSchema, number, optional, percent, persons, text } from '../../tables/schema.ts';
import { RATES } from '../schedules/schedule-schemas.ts';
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

export const BY_AGE = defineSchema({
  name: 'projected-by-age',
  description: 'Projected population by sex and age group.',
  key: ['place', 'scenario', 'year', 'sex', 'age'],
  columns: {
    place: PLACE,
    scenario: SCENARIO,
    year: YEAR,
    sex: SEX,
    age: AGE,
    age_span: AGE_SPAN,
    population: persons('Population'),
  },
});

const NAME = optional(text("The place's name"));

export const INDICATORS = defineSchema({
  name: 'indicators',
  description:
    "The population at the start of each step, and what happens in that step. One row's start " +
    "plus births, less deaths, plus migrants is the next row's start. The last year has no step.",
  key: ['place', 'scenario', 'year'],
  columns: {
    place: PLACE,
    scenario: SCENARIO,
    year: YEAR,
    population_start: persons("Population at the step's start"),
    births: optional(
      persons("Births in the step. For Japan's local areas, those who live to its end"),
    ),
    deaths: optional(number('Deaths in the step', { unit: 'persons' })),
    net_migrants: optional(number('Arrivals less departures in the step', { unit: 'persons' })),
    total_fertility: optional(number('Total fertility', { unit: 'births per woman' })),
    e0_female: optional(number('Life expectancy of females at birth', { unit: 'years' })),
    e0_male: optional(number('Life expectancy of males at birth', { unit: 'years' })),
    median_age: optional(number('Empty if it lies in the open group', { unit: 'years' })),
    old_age_dependency_pct: optional(percent('People aged 65 and over, against those aged 15–64')),
    child_dependency_pct: optional(percent('People under 15, against those aged 15–64')),
    name: NAME,
  },
});

export const AGE_BANDS = defineSchema({
  name: 'age-bands',
  description: 'Projected population in the age bands that you name, at the start of each step.',
  key: ['place', 'scenario', 'band', 'year'],
  columns: {
    place: PLACE,
    scenario: SCENARIO,
    band: text('Your name for the band'),
    year: YEAR,
    ages: text('Its ages, such as 6-17 or 75+'),
    population: persons('Population'),
    share_pct: optional(percent('Of the population of all ages')),
    name: NAME,
  },
});
