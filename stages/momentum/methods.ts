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
    'Computes momentum by projecting to the stationary population. It also computes it by ' +
    "each formula, and gives the formula's error against the projection.",
  params: z.strictObject({
    formulas: z
      .array(z.enum(MOMENTUM_METHODS))
      .default([...MOMENTUM_METHODS])
      .describe('See [methods](methods.md#momentum). Default: all.'),
    gradual: z
      .array(z.int().min(1).max(500))
      .default([])
      .describe(
        'How many years fertility takes to reach replacement. Each number N adds a method ' +
          '`gradual-N`.',
      ),
    years: z.int().min(5).max(5000).default(400).describe('How long to project at replacement.'),
    places: placesParam,
  }),
  inputs: { schedule: ANY_SCHEDULE, places: { optional: PLACES } },
  outputs: MOMENTUM_TABLES,
  run: ({ inputs, params, ...notes }) => measureMomentum(inputs, params, notes),
});
