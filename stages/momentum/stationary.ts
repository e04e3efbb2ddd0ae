import {
  ANY_SCHEDULE,
  defineStage,
  describeScenario,
  PLACES,
  placesParam,
  projectToStationary,
  STATIONARY_TABLES,
  scenarioType,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    'Projects each place far ahead under one scenario, as Kamata and others do. It gives ' +
    'the ratio of final to base population, the year in which the population becomes ' +
    'stationary, and its path.',
  params: z.strictObject({
    scenario: scenarioType.describe(
      "A [scenario](projections.md#scenarios). After the horizon, the schedule's last step " +
        'is repeated.',
    ),
    until: z.int().max(9999).describe('The last year.'),
    'threshold-pct': z
      .number()
      .positive()
      .default(0.1)
      .describe('A population is stationary once its growth stays within this, in percent a year.'),
    places: placesParam,
  }),
  inputs: { schedule: ANY_SCHEDULE, places: { optional: PLACES } },
  outputs: STATIONARY_TABLES,
  describeBasis: ({ scenario }) => describeScenario(scenario),
  run: ({ inputs, params, ...notes }) => projectToStationary(inputs, params, notes),
});
