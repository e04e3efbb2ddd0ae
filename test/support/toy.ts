import { tableOf } from '../../src/tables/builder.ts';
import { FERTILITY, MORTALITY, POPULATION_BY_AGE, SEX_RATIO } from '../../src/tables/harmonized.ts';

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
