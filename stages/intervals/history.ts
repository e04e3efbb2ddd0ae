import {
  defineStage,
  HISTORY_INPUTS,
  HISTORY_TABLES,
  learnFromHistory,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    "Estimates from the past how closely countries move together, and how long each one's net " +
    'migration persists.',
  params: z.strictObject({}),
  inputs: HISTORY_INPUTS,
  outputs: HISTORY_TABLES,
  run: ({ inputs }) => learnFromHistory(inputs),
});
