import { z } from 'zod';
import { finite, percentChange } from '../../src/analysis/common/figures.ts';
import { placesParam } from '../../src/analysis/common/places.ts';
import { bySex, SCHEDULE, schedulesOf } from '../../src/analysis/schedules/schedule-table.ts';
import { STEP } from '../../src/demography/age-groups.ts';
import {
  projectByPotential,
  UNDER_30_WEIGHTS,
  US_1991_WEIGHTS,
} from '../../src/demography/potential.ts';
import { project, yearsLivedFrom } from '../../src/demography/projection.ts';
import { growingAt } from '../../src/demography/stable.ts';
import { sum } from '../../src/demography/statistics.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { PLACE, YEAR } from '../../src/tables/harmonized.ts';
import { defineSchema, optional, percent, persons } from '../../src/tables/schema.ts';

const PROJECTIONS = defineSchema({
  name: 'potential-projections',
  description:
    'Females projected at one intrinsic growth rate in three ways, with mortality held and no migration.',
  key: ['place', 'r_pct', 'year'],
  columns: {
    place: PLACE,
    r_pct: percent('Intrinsic growth per year'),
    year: YEAR,
    component: optional(persons('By the component method')),
    us_1991: persons("By potential, with table 1's weights"),
    under_30: persons('By potential, with the ages under 30 as weights'),
    us_1991_error_pct: optional(percent('Against the component method')),
    under_30_error_pct: optional(percent('Against the component method')),
  },
});

export default defineStage({
  summary:
    "Projects females by their potential, beside the component method at the same intrinsic growth (Ediev's figures 19 to 21).",
  params: z.strictObject({
    'r-pct': z
      .array(z.number().min(-10).max(10))
      .min(1)
      .describe('Intrinsic growth rates, in percent a year.'),
    years: z.int().min(5).max(1000).default(100).describe('How far to project.'),
    places: placesParam,
  }),
  inputs: { schedule: SCHEDULE },
  outputs: { projections: PROJECTIONS },
  run({ params, inputs }) {
    const builder = new TableBuilder(PROJECTIONS);
    const steps = Math.ceil(params.years / STEP);
    for (const { place, baseYear, base, before } of schedulesOf(inputs.schedule, params.places)) {
      const [women, survival] = [bySex(base).female, bySex(before.survival).female];
      for (const r_pct of new Set(params['r-pct'])) {
        const r = r_pct / 100;
        const { maternity } = growingAt(
          { yearsLived: yearsLivedFrom(survival), maternity: before.fertility },
          r,
        );
        const step = {
          survival: before.survival,
          fertility: Float64Array.from(maternity),
          femaleShare: 1,
        };
        const component = project(base, Array(steps).fill(step)).map((population) =>
          sum(bySex(population).female),
        );
        const [byTable, byYouth] = [US_1991_WEIGHTS.female, UNDER_30_WEIGHTS].map((weights) =>
          projectByPotential(women, survival, weights, r, steps),
        );
        for (const [index, exact] of component.entries()) {
          const [us_1991 = 0, under_30 = 0] = [byTable?.[index], byYouth?.[index]];
          const errors = {
            us_1991_error_pct: percentChange(exact, us_1991),
            under_30_error_pct: percentChange(exact, under_30),
          };
          builder.add({
            place,
            r_pct,
            year: baseYear + index * STEP,
            component: finite(exact),
            us_1991,
            under_30,
            ...errors,
          });
        }
      }
    }
    return { projections: builder.build() };
  },
});
