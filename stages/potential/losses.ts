import { z } from 'zod';
import { finite } from '../../src/analysis/common/figures.ts';
import { historyOf } from '../../src/analysis/potential/history.ts';
import { PATHS, POTENTIAL } from '../../src/analysis/potential/tables.ts';
import { SCENARIO } from '../../src/analysis/projection/scenarios.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { didYouMean } from '../../src/suggest.ts';
import { tableOf } from '../../src/tables/builder.ts';
import { POPULATION, YEAR } from '../../src/tables/harmonized.ts';
import { defineSchema, number, optional, percent } from '../../src/tables/schema.ts';

const LOSSES = defineSchema({
  name: 'losses',
  description: 'What history fell short of a scenario by. Empty in years without figures.',
  key: ['scenario', 'year'],
  columns: {
    scenario: SCENARIO,
    year: YEAR,
    population_loss: optional(number('Scenario less actual', { unit: 'persons' })),
    population_loss_pct: optional(percent("Of the scenario's population")),
    potential_loss: optional(number('Scenario less actual', { unit: 'newborn equivalents' })),
    potential_loss_pct: optional(percent("Of the scenario's potential")),
  },
});

export default defineStage({
  summary: 'Losses of population and potential against a scenario of the aggregate model.',
  params: z.strictObject({
    scenario: z.string().describe('The scenario that history is held against.'),
    until: z.int().describe('The last year.'),
  }),
  inputs: { paths: PATHS, potential: POTENTIAL, population: { optional: POPULATION } },
  outputs: { losses: LOSSES },
  run({ params: { scenario, until }, inputs }) {
    const path = inputs.paths.where({ scenario }).rows();
    const place = path[0]?.place;
    if (place === undefined)
      throw new PopflowError(
        `There is no scenario "${scenario}". ${didYouMean(scenario, inputs.paths.distinct('scenario'))}`,
      );
    const actual = inputs.potential.where({ place, weights: 'us-1991' });
    const [population, potential] = [
      historyOf(inputs.population?.where({ place, variant: 'estimate' }) ?? actual, 'population'),
      historyOf(actual, 'potential'),
    ];
    const rows = path
      .filter(({ year }) => year <= until)
      .map(({ year, ...possible }) => ({
        scenario,
        year,
        population_loss: finite(possible.population - population(year)),
        population_loss_pct: finite(100 * (1 - population(year) / possible.population)),
        potential_loss: finite(possible.potential - potential(year)),
        potential_loss_pct: finite(100 * (1 - potential(year) / possible.potential)),
      }));
    return { losses: tableOf(LOSSES, rows) };
  },
});
