import {
  AGGREGATE_TABLES,
  aggregateConstantsParam,
  aggregateScenariosParam,
  defineStage,
  POTENTIAL,
  runAggregateModel,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    "Projects one place's total population by Ediev's [aggregate " +
    'model](methods.md#demographic-potential), from intrinsic growth, life expectancy and ' +
    'migration alone.',
  params: z.strictObject({
    place: z.string().describe('The place.'),
    scenarios: aggregateScenariosParam,
    until: z.int().max(9999).describe('The last year of `paths`.'),
    'migrant-potential': z
      .number()
      .min(0)
      .default(1.2)
      .describe("A migrant's potential, as a multiple of the average person's."),
    constants: aggregateConstantsParam,
  }),
  inputs: { potential: POTENTIAL },
  outputs: AGGREGATE_TABLES,
  run: ({ inputs, params, ...notes }) => runAggregateModel(inputs, params, notes),
});
