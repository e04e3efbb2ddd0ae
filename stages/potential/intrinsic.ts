import { z } from 'zod';
import { finite, yearlyGrowth } from '../../src/analysis/common/figures.ts';
import { intervalsByPlace } from '../../src/analysis/potential/intervals.ts';
import { POTENTIAL, STABLE } from '../../src/analysis/potential/tables.ts';
import { mean } from '../../src/demography/statistics.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { PLACE } from '../../src/tables/harmonized.ts';
import { defineSchema, integer, optional, percent, text } from '../../src/tables/schema.ts';

const GROWTH = defineSchema({
  name: 'intrinsic-growth',
  description: "Lotka's r beside three growth rates that might stand in for it, each per year.",
  key: ['place', 'year'],
  columns: {
    place: PLACE,
    year: integer("The period's first year"),
    r_pct: optional(percent("Lotka's intrinsic growth")),
    potential_pct: optional(percent('Growth of the potential')),
    under_30_pct: optional(percent('Growth of the ages under 30')),
    population_pct: optional(percent('Growth of the population')),
  },
});

const ERRORS = defineSchema({
  name: 'intrinsic-errors',
  description:
    "How far each growth rate lies from Lotka's r. All three include migration, and r does not.",
  key: ['place', 'measure'],
  columns: {
    place: PLACE,
    measure: text('`potential`, `under-30` or `population`'),
    error_pct: optional(percent('Mean absolute distance, in points')),
  },
});

const MEASURES = {
  potential: 'potential_pct',
  'under-30': 'under_30_pct',
  population: 'population_pct',
} as const;

export default defineStage({
  summary:
    "Sets the growth of potential, of the ages under 30 and of the population against Lotka's r (Ediev's figure 18).",
  params: z.strictObject({
    years: z.tuple([z.int(), z.int()]).describe('The first and the last year.'),
  }),
  inputs: { potential: POTENTIAL, stable: STABLE },
  outputs: { growth: GROWTH, errors: ERRORS },
  run({ params, inputs }) {
    const [growth, errors] = [new TableBuilder(GROWTH), new TableBuilder(ERRORS)];
    for (const [place, intervals] of intervalsByPlace(
      inputs.potential,
      inputs.stable,
      params.years,
    )) {
      const rows = intervals.map(({ start, end, stable }) => {
        const of = (column: 'potential' | 'under_30' | 'population'): number | null =>
          yearlyGrowth(start[column], end[column], end.year - start.year);
        return {
          place,
          year: start.year,
          r_pct: stable.r_pct,
          potential_pct: of('potential'),
          under_30_pct: of('under_30'),
          population_pct: of('population'),
        };
      });
      for (const row of rows) growth.add(row);
      for (const [measure, column] of Object.entries(MEASURES)) {
        errors.add({
          place,
          measure,
          error_pct: finite(
            mean(
              rows.map((row) => Math.abs((row[column] ?? Number.NaN) - (row.r_pct ?? Number.NaN))),
            ),
          ),
        });
      }
    }
    return { growth: growth.build(), errors: errors.build() };
  },
});
