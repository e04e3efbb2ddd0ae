import {
  ANY_SCHEDULE,
  ageBandsParam,
  defineStage,
  PLACES,
  PROJECTION_TABLES,
  placesParam,
  projectScenarios,
  scenariosParam,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    'Projects each place by the two-sex cohort-component method, under each scenario, with ' +
    'indicators. With the input `places`, places are also summed into their regions and groups.',
  params: z.strictObject({
    scenarios: scenariosParam,
    featured: scenariosParam
      .optional()
      .describe("The scenarios that get a sentence in the run's summary, and rows in `by-age`."),
    places: placesParam,
    years: z
      .array(z.int())
      .optional()
      .describe('The years to put in `totals`. Default: the year of every step.'),
    'mid-year': z
      .boolean()
      .default(false)
      .describe(
        'Gives `totals` for 1 July, as the mean of two successive 1 Januaries. It needs ' +
          'yearly steps that start on 1 January.',
      ),
    'by-age': z
      .strictObject({
        scenarios: z.array(z.string()).optional(),
        years: z.array(z.int()).optional(),
      })
      .optional()
      .describe('Fills the table `by-age`, for these scenarios and years. `{}` is all of them.'),
    'age-bands': ageBandsParam,
    caveat: z
      .string()
      .optional()
      .describe('A warning about these scenarios, shown with every headline and chart of them.'),
  }),
  inputs: { schedule: ANY_SCHEDULE, places: { optional: PLACES } },
  outputs: PROJECTION_TABLES,
  sparse: true,
  describeBasis: ({ caveat, 'mid-year': isMidYear }) =>
    [isMidYear && 'totals for 1 July, ages for 1 January', caveat].filter(Boolean).join('; '),
  run: ({ inputs, params, ...notes }) => projectScenarios(inputs, params, notes),
});
