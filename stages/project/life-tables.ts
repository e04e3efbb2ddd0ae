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
      .describe(
        "The periods for which to put whole tables in `life-tables`. Give each period's first " +
          'year.',
      ),
  }),
  inputs: { mortality: MORTALITY, places: { optional: PLACES } },
  outputs: LIFE_TABLE_TABLES,
  sparse: true,
  run: ({ inputs, params, ...notes }) => makeLifeTables(inputs, params, notes),
});
