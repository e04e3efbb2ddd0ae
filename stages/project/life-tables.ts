import { z } from 'zod';
import {
  PLACES_INPUT,
  PlaceDirectory,
  placesParam,
  reportSkipped,
} from '../../src/analysis/common/places.ts';
import { rowsByPlaceAndYear, variantParam } from '../../src/analysis/common/rows-by-year.ts';
import { lifeTableOf } from '../../src/analysis/schedules/vital-rates.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { AGE, LIFE_EXPECTANCY, MORTALITY, PLACE, SEX } from '../../src/tables/harmonized.ts';
import { defineSchema, integer, number } from '../../src/tables/schema.ts';
import { warnOfAbsentVariant, warnOfUnmet } from '../../src/tables/unmet-requests.ts';

const LIFE_TABLES = defineSchema({
  name: 'life-tables',
  description: 'Period life tables, with a radix of 1.',
  key: ['place', 'year', 'sex', 'age'],
  columns: {
    place: PLACE,
    year: integer("The period's first year"),
    sex: SEX,
    age: AGE,
    ax: number('Years lived in the group by those who die in it', { unit: 'years' }),
    qx: number('Probability of dying in the group'),
    lx: number('Share that reaches the group'),
    years_lived: number('Years lived in the group for each birth (Lx)', { unit: 'years' }),
    ex: number('Life expectancy', { unit: 'years' }),
  },
});

export default defineStage({
  summary: "Life tables from death rates, by the UN's conventions.",
  params: z.strictObject({
    places: placesParam,
    variant: variantParam,
    years: z
      .array(z.int())
      .default([])
      .describe('The periods, by first year, for which `life-tables` holds whole tables.'),
  }),
  inputs: { mortality: MORTALITY, places: PLACES_INPUT },
  outputs: {
    'life-expectancy': {
      ...LIFE_EXPECTANCY,
      description: 'Life expectancy at birth, computed from death rates.',
    },
    'life-tables': LIFE_TABLES,
  },
  sparse: true,
  run({ params, inputs: { mortality, places }, warn }) {
    const [expectancies, tables] = [
      new TableBuilder(LIFE_EXPECTANCY),
      new TableBuilder(LIFE_TABLES),
    ];
    const periods = rowsByPlaceAndYear(mortality, ['estimate', params.variant]);
    const chosen = new PlaceDirectory(places).select(periods.keys(), params.places);
    const skipped = new Map(
      chosen.map((place) => [place, 'has no death rates by sex from birth to an open group']),
    );
    for (const place of chosen) {
      for (const [year, rows] of periods.get(place) ?? []) {
        for (const sex of ['female', 'male'] as const) {
          const table = lifeTableOf(mortality, rows, sex);
          if (!table) continue;
          skipped.delete(place);
          expectancies.add({ ...mortality.row(rows.start), sex, e0: table.ex[0] as number });
          if (!params.years.includes(year)) continue;
          for (const [index, age] of table.ages.entries()) {
            const at = (column: Float64Array): number => column[index] as number;
            tables.add({
              place,
              year,
              sex,
              age,
              ax: at(table.ax),
              qx: at(table.qx),
              lx: at(table.lx),
              years_lived: at(table.Lx),
              ex: at(table.ex),
            });
          }
        }
      }
    }
    reportSkipped(skipped, chosen.length - skipped.size, params.places !== undefined, warn);
    const whole = tables.build();
    warnOfAbsentVariant(params.variant, { mortality }, warn);
    warnOfUnmet(
      'years',
      params.years,
      whole.numbers('year'),
      'no period of the death rates starts then',
      warn,
    );
    return { 'life-expectancy': expectancies.build(), 'life-tables': whole };
  },
});
