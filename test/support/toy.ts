import { expect } from 'vitest';
import { tableOf } from '../../src/tables/builder.ts';
import {
  FERTILITY,
  MORTALITY,
  POPULATION,
  POPULATION_BY_AGE,
  SEX_RATIO,
} from '../../src/tables/harmonized.ts';
import rates from '../../stages/project/rates.ts';
import { runStage } from './run-stage.ts';

// Synthetic places that are simple enough to project by hand.
const GROUPS = 12;
const SEXES = ['female', 'male'];
const series = { source: 'toy', variant: 'estimate' };

function ageGroups(count) {
  return Array.from({ length: count }, (_, group) => ({
    age: 5 * group,
    age_span: group < count - 1 ? 5 : null,
  }));
}

/** Ages 0–4 to 55+, by sex. A size is the people in every group, or a function of the year, age and sex. */
export function toyAges(sizes, years = [2020], groups = {}) {
  const rows = Object.entries(sizes).flatMap(([place, size]) =>
    years.flatMap((year) =>
      SEXES.flatMap((sex) =>
        ageGroups(groups[place] ?? GROUPS).map((group) => {
          const population = typeof size === 'number' ? size : size(year, group.age, sex);
          return { ...series, place, year, sex, ...group, population };
        }),
      ),
    ),
  );
  return tableOf(POPULATION_BY_AGE, rows);
}

/**
 * Nobody dies before the open group, in which people live five years. Women bear all their children at 20–24, and
 * half of these are girls. So with 2 children each, a population with equal groups stays as it is.
 */
export function toyRates(
  places,
  { years = [2015, 2020, 2025], children = () => 2, sexRatio = () => 1 } = {},
) {
  const periods = places.flatMap((place) =>
    years.map((year) => ({ ...series, place, year, year_span: 5 })),
  );
  const deaths = (period) =>
    SEXES.flatMap((sex) =>
      ageGroups(GROUPS + 1).map((group) => ({
        ...period,
        sex,
        ...group,
        mx: group.age < 55 ? 0 : 0.2,
      })),
    );
  return {
    mortality: tableOf(MORTALITY, periods.flatMap(deaths)),
    fertility: tableOf(
      FERTILITY,
      periods.map((period) => ({
        ...period,
        age: 20,
        age_span: 5,
        asfr: children(period.year) / 5,
      })),
    ),
    'sex-ratio': tableOf(
      SEX_RATIO,
      periods.map((period) => ({ ...period, sex_ratio: sexRatio(period.year) })),
    ),
  };
}

/** From 2020 to 2025, of a place with 100 people in every group, unless `inputs` and `params` say otherwise. */
export async function toySchedule(inputs = {}, params = {}) {
  const { outputs } = await runStage(rates, {
    inputs: { ...toyRates(['XAA']), population: toyAges({ XAA: 100 }), ...inputs },
    params: { 'base-year': 2020, horizon: 2025, migration: 'none', ...params },
  });
  return outputs.schedule;
}

/** By 2025, 40 women aged 20–24 have arrived. The mean of 100 and 140 women bears 240 children. */
export function arrivals(year, age, sex) {
  if (year === 2020) return 100;
  if (age === 0) return 120;
  return age === 20 && sex === 'female' ? 140 : 100;
}

/** A table of total population, from figures by place and year. */
export function totalsOf(places, variant = 'estimate') {
  const rows = Object.entries(places).flatMap(([place, byYear]) =>
    Object.entries(byYear).map(([year, population]) => ({
      ...series,
      variant,
      place,
      year: Number(year),
      population,
    })),
  );
  return tableOf(POPULATION, rows);
}

/** The same value, with every number in it matching to nine decimals. */
export function near(value) {
  if (typeof value === 'number') return expect.closeTo(value, 9);
  if (Array.isArray(value)) return value.map(near);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, near(each)]));
}

export const csv = (header, rows) => `${[header, ...rows].join('\n')}\n`;

export const range = (from, to, step = 1) =>
  Array.from({ length: (to - from) / step + 1 }, (_, index) => from + index * step);
