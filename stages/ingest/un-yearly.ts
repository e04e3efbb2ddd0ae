import { defineStage, ingestUnYearly, UN_YEARLY_TABLES, z } from '../../src/index.ts';

export default defineStage({
  summary:
    "Reads the yearly tables of the R package `wpp2024` by their file names, and the UN's peak " +
    'years. Figures by single age are packed, and populations of 31 December count as 1 January.',
  params: z.strictObject({
    'base-year': z
      .int()
      .optional()
      .describe('Keeps only the figures by age that a projection from this year needs.'),
  }),
  inputs: {},
  outputs: UN_YEARLY_TABLES,
  readsFiles: true,
  sparse: true,
  run: ({ params, files }) => ingestUnYearly(files, params),
});
