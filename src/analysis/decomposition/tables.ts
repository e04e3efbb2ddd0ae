import type { Change, Scenario } from '../../demography/scenario.ts';
import { PLACE } from '../../tables/harmonized.ts';
import {
  defineSchema,
  integer,
  number,
  optional,
  percent,
  persons,
  text,
} from '../../tables/schema.ts';
import { SCENARIO } from '../projection/scenarios.ts';
import { RATES } from '../schedules/schedule-schemas.ts';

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

/** What a contribution is measured against. That of migration is always measured against none. */
export const BASELINE_COLUMNS = {
  fertility_against: optional(
    text("The fertility that fertility's contribution is measured against"),
  ),
  mortality_against: optional(
    text("The mortality that mortality's contribution is measured against"),
  ),
};

export const NAMES = {
  name: optional(text('Name, in English where one is known')),
  name_local: optional(text('Name in its own language')),
};

export const CONTRIBUTIONS = defineSchema({
  name: 'contributions',
  description:
    'Growth split into four factors. Contributions, in percent of the base population, add ' +
    'up to growth; multipliers multiply to one plus growth.',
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
    net_migrants: optional(
      number(
        'Arrivals less departures since the base year. ' +
          "Migration's contribution also counts their children and deaths",
        {
          unit: 'persons',
        },
      ),
    ),
    ...BASELINE_COLUMNS,
  },
});

/** In words, the rates that stand in for a factor once it is taken away. */
export function baselines(
  removal: Required<Scenario>,
  baseYear: number,
  width: number,
): Record<keyof typeof BASELINE_COLUMNS, string> {
  const level = ({ hold }: Change): string => {
    const start = hold === 'first' ? baseYear : baseYear - width;
    return width === 1 ? `its ${start} level` : `its ${start}–${start + width} level`;
  };
  return {
    fertility_against:
      removal.fertility.total === 'replacement' ? 'replacement' : level(removal.fertility),
    mortality_against: level(removal.mortality),
  };
}
