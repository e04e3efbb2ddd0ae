import {
  defineStage,
  LIFE_TABLE_TABLES,
  MORTALITY,
  makeLifeTables,
  PLACES,
  placesParam,
  variantParam,
  z,
} from '../../src/index.ts';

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
  inputs: { mortality: MORTALITY, places: { optional: PLACES } },
  outputs: LIFE_TABLE_TABLES,
  sparse: true,
  run: ({ inputs, params, ...notes }) => makeLifeTables(inputs, params, notes),
});
