import { COMPARISON_TABLES, compareWithPublished, defineStage, z } from '../../src/index.ts';

export default defineStage({
  summary:
    'Sets the input `computed` beside the input `published`, by place, year, and scenario or ' +
    'sex. Only what both have is compared. The input `places` says which are aggregates.',
  params: z.strictObject({
    column: z.string().default('population').describe('The figure, in both tables.'),
    variants: z
      .record(z.string(), z.string())
      .default({})
      .describe('For a scenario, the published variant if it has another name.'),
    'estimates-as': z
      .string()
      .default('estimate')
      .describe('The variant that published estimates count as.'),
    years: z.array(z.int()).optional().describe('Default: all that both have.'),
    over: z
      .number()
      .optional()
      .describe('Keeps the places whose `base_population` in the input `sizes` is above this.'),
  }),
  inputs: 'any',
  outputs: COMPARISON_TABLES,
  run: ({ inputs, params, ...notes }) => compareWithPublished(inputs, params, notes),
});
