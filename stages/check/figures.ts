import { CHECK_TABLES, checksParam, defineStage, runChecks, z } from '../../src/index.ts';

export default defineStage({
  summary:
    'Sets computed figures beside published ones. A broken invariant fails the stage; ' +
    'a miss against a paper is shown and does not.',
  params: z.strictObject({
    facts: z
      .record(z.string(), z.number())
      .default({})
      .describe("This run's base year and the like, for checks that are `given` others."),
    checks: checksParam,
  }),
  inputs: 'any',
  outputs: CHECK_TABLES,
  mixesResults: true,
  describeBasis: ({ facts }) =>
    facts['base-year'] === undefined ? undefined : `base year ${facts['base-year']}`,
  run: ({ inputs, params, ...notes }) => runChecks(inputs, params, notes),
});
