import { COMPARISON_TABLES, compareWithPublished, defineStage, z } from '../../src/index.ts';

export default defineStage({
  summary:
    'Compares the inputs `computed` and `published` by place, year, and scenario or sex. ' +
    'Only rows that are in both are compared. The input `places` says which places are ' +
    'aggregates.',
  params: z.strictObject({
    column: z.string().default('population').describe('The column to compare, in both tables.'),
    variants: z
      .record(z.string(), z.string())
      .default({})
      .describe(
        'For each scenario, the published variant to compare it with, if their names differ.',
      ),
    'estimates-as': z
      .string()
      .default('estimate')
      .describe('Treats the published estimates as part of this variant.'),
    years: z
      .array(z.int())
      .optional()
      .describe('The years to compare. Default: all that are in both tables.'),
    over: z
      .number()
      .optional()
      .describe('Keeps the places whose `base_population` in the input `sizes` is above this.'),
  }),
  inputs: 'any',
  outputs: COMPARISON_TABLES,
  run: ({ inputs, params, ...notes }) => compareWithPublished(inputs, params, notes),
});
