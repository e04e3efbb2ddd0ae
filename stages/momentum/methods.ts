import {
  ANY_SCHEDULE,
  defineStage,
  MOMENTUM_METHODS,
  MOMENTUM_TABLES,
  measureMomentum,
  PLACES,
  placesParam,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    'Momentum by projection to the stationary population, and by each formula with its error ' +
    'against that.',
  params: z.strictObject({
    formulas: z
      .array(z.enum(MOMENTUM_METHODS))
      .default([...MOMENTUM_METHODS])
      .describe('See [methods](methods.md#momentum). Default: all.'),
    gradual: z
      .array(z.int().min(1).max(500))
      .default([])
      .describe('Years over which fertility moves to replacement, one method each.'),
    years: z.int().min(5).max(5000).default(400).describe('How long to project at replacement.'),
    places: placesParam,
  }),
  inputs: { schedule: ANY_SCHEDULE, places: { optional: PLACES } },
  outputs: MOMENTUM_TABLES,
  run: ({ inputs, params, ...notes }) => measureMomentum(inputs, params, notes),
});
