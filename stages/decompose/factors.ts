import {
  ANY_SCHEDULE,
  DECOMPOSITION_TABLES,
  decomposeGrowth,
  defineStage,
  PLACES,
  placesParam,
  scenariosParam,
  z,
} from '../../src/index.ts';

const ORDERED = ['bongaarts-bulatao', 'kamata', 'kamata-2010'] as const;

export default defineStage({
  summary:
    'Splits growth into age structure, fertility, mortality and migration. It projects ' +
    'several times, and removes one more factor each time.',
  params: z.strictObject({
    scenarios: scenariosParam,
    methods: z
      .array(z.enum([...ORDERED, 'shapley']))
      .min(1)
      .default(['bongaarts-bulatao'])
      .describe('See [methods](methods.md#decomposition).'),
    'shapley-as': z
      .enum(ORDERED)
      .default('bongaarts-bulatao')
      .describe('`shapley` removes each factor in the same way as this method.'),
    years: z.array(z.int()).default([]).describe('Further years to report, before the horizon.'),
    until: z.int().optional().describe('The last year to report. Default: the horizon.'),
    places: placesParam,
  }),
  inputs: { schedule: ANY_SCHEDULE, places: { optional: PLACES } },
  outputs: DECOMPOSITION_TABLES,
  run: ({ inputs, params, ...notes }) => decomposeGrowth(inputs, params, notes),
});
