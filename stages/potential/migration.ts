import { z } from 'zod';
import { percentChange } from '../../src/analysis/common/figures.ts';
import { placesParam } from '../../src/analysis/common/places.ts';
import { newborns } from '../../src/analysis/potential/tables.ts';
import { bySex, SCHEDULE, schedulesOf } from '../../src/analysis/schedules/schedule-table.ts';
import { STEP } from '../../src/demography/age-groups.ts';
import { demographicPotential } from '../../src/demography/potential.ts';
import { project } from '../../src/demography/projection.ts';
import { applyScenario } from '../../src/demography/scenario.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { PLACE, YEAR } from '../../src/tables/harmonized.ts';
import { defineSchema, optional, percent } from '../../src/tables/schema.ts';

const MIGRATION = defineSchema({
  name: 'potential-migration',
  description: "Potential with migration, and with none since the base year, by table 1's weights.",
  key: ['place', 'year'],
  columns: {
    place: PLACE,
    year: YEAR,
    potential: newborns('Of both sexes'),
    potential_closed: newborns('Of both sexes, without migration'),
    potential_female: newborns('Of females'),
    potential_female_closed: newborns('Of females, without migration'),
    gain_pct: optional(percent('What migration adds to the potential of both sexes')),
  },
});

export default defineStage({
  summary: "Potential with and without migration (Ediev's figure 8).",
  params: z.strictObject({ places: placesParam }),
  inputs: { schedule: SCHEDULE },
  outputs: { migration: MIGRATION },
  run({ params, inputs }) {
    const builder = new TableBuilder(MIGRATION);
    for (const schedule of schedulesOf(inputs.schedule, params.places)) {
      const { place, base, baseYear, steps } = schedule;
      const closedPath = project(base, applyScenario(schedule, { migration: { scale: 0 } }));
      for (const [step, population] of project(base, steps).entries()) {
        const sexRatio = 1 / (steps[step] ?? steps.at(-1) ?? schedule.before).femaleShare - 1;
        const [open, closed] = [
          demographicPotential(bySex(population), sexRatio),
          demographicPotential(bySex(closedPath[step] as Float64Array), sexRatio),
        ];
        builder.add({
          place,
          year: baseYear + step * STEP,
          potential: open.both,
          potential_closed: closed.both,
          potential_female: open.female,
          potential_female_closed: closed.female,
          gain_pct: percentChange(closed.both, open.both),
        });
      }
    }
    return { migration: builder.build() };
  },
});
