import {
  ANY_SCHEDULE,
  defineStage,
  MIGRATION_GAIN_TABLES,
  measureMigrationGain,
  PLACES,
  placesParam,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary: "Potential with and without migration (Ediev's figure 8).",
  params: z.strictObject({ places: placesParam }),
  inputs: { schedule: ANY_SCHEDULE, places: { optional: PLACES } },
  outputs: MIGRATION_GAIN_TABLES,
  run: ({ inputs, params, ...notes }) => measureMigrationGain(inputs, params, notes),
});
