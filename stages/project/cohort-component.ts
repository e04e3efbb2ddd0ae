import {
  defineStage,
  PLACES,
  PROJECTION_TABLES,
  placesParam,
  projectScenarios,
  SCHEDULE,
  scenariosParam,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    'Projects each place by the two-sex cohort-component method, under each scenario. ' +
    'With `places`, countries are also summed into their regions.',
  params: z.strictObject({
    scenarios: scenariosParam,
    places: placesParam,
    years: z
      .array(z.int())
      .optional()
      .describe('The years that `totals` holds. Default: every fifth.'),
    'by-age': z
      .strictObject({
        scenarios: z.array(z.string()).optional(),
        years: z.array(z.int()).optional(),
      })
      .optional()
      .describe('Fills the table `by-age`, for these scenarios and years. `{}` is all of them.'),
    caveat: z
      .string()
      .optional()
      .describe('A warning about these scenarios, shown with every headline and chart of them.'),
  }),
  inputs: { schedule: SCHEDULE, places: { optional: PLACES } },
  outputs: PROJECTION_TABLES,
  sparse: true,
  describeBasis: ({ caveat }) => caveat,
  run: ({ inputs, params, ...notes }) => projectScenarios(inputs, params, notes),
});
