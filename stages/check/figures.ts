import { CHECK_TABLES, checksParam, defineStage, runChecks, z } from '../../src/index.ts';

export default defineStage({
  summary:
    'Compares computed figures with published ones, and shows the differences. Only a ' +
    'failed `invariant`, a check that must always hold, makes the stage fail.',
  params: z.strictObject({
    facts: z
      .record(z.string(), z.number())
      .default({})
      .describe(
        'The conditions of this run, such as its base year. A check whose `given` differs ' +
          'from them is not checkable.',
      ),
    checks: checksParam,
  }),
  inputs: 'any',
  outputs: CHECK_TABLES,
  mixesResults: true,
  describeBasis: ({ facts }) =>
    facts['base-year'] === undefined ? undefined : `base year ${facts['base-year']}`,
  run: ({ inputs, params, ...notes }) => runChecks(inputs, params, notes),
});
