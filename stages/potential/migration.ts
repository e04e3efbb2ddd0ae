import {
  defineStage,
  MIGRATION_GAIN_TABLES,
  measureMigrationGain,
  placesParam,
  SCHEDULE,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary: "Potential with and without migration (Ediev's figure 8).",
  params: z.strictObject({ places: placesParam }),
  inputs: { schedule: SCHEDULE },
  outputs: MIGRATION_GAIN_TABLES,
  run: ({ inputs, params, ...notes }) => measureMigrationGain(inputs, params, notes),
});
