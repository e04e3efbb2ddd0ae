import { z } from 'zod';
import type { FertilityChange, Scenario } from '../../demography/scenario.ts';
import { text } from '../../tables/schema.ts';

export const SCENARIO = text('The name of the scenario');

const MOST_BIRTHS = 12;

const change = {
  hold: z
    .union([z.literal(true), z.enum(['first', 'last']), z.int()])
    .optional()
    .describe(
      'Keeps the rates of one period: `true` for the one before the change, `first`, `last`, ' +
        'or a year in it.',
    ),
  scale: z
    .number()
    .min(0)
    .optional()
    .describe('Multiplies fertility, the force of mortality, or net migration.'),
  from: z.int().optional().describe('The year in which the change starts. Default: the base year.'),
  until: z.int().optional().describe('Makes the change gradual, and complete in this year.'),
};

const inOrder = [
  ({ from, until }: { from?: number; until?: number }) => (until ?? 9999) >= (from ?? 0),
  '"until" must not be before "from".',
] as const;

const changesSomething = [
  (written: object) => ['hold', 'scale', 'total', 'add'].some((key) => key in written),
  'this changes nothing. Give "hold" or "scale", or for fertility "total" or "add".',
] as const;

export const scenarioType = z.strictObject({
  fertility: z
    .strictObject({
      ...change,
      pattern: z
        .enum(['held', 'projected'])
        .optional()
        .describe(
          "With `projected`, `hold` keeps total fertility only, and the mothers' ages go on " +
            'changing.',
        ),
      'sex-ratio': z
        .enum(['held', 'projected'])
        .optional()
        .describe('With `held`, `hold` keeps the sex ratio at birth too.'),
      total: z
        .union([
          z.number().min(0).max(MOST_BIRTHS, 'no population has so many births per woman.'),
          z.literal('replacement'),
        ])
        .optional()
        .describe('Sets total fertility, or `replacement`.'),
      add: z
        .array(z.number())
        .optional()
        .describe('Adds to total fertility, step by step. The last value stays.'),
    })
    .refine(...inOrder)
    .refine(...changesSomething)
    .optional(),
  mortality: z
    .strictObject({ ...change, scale: z.number().positive().optional() })
    .refine(...inOrder)
    .refine(...changesSomething)
    .optional(),
  migration: z
    .strictObject(change)
    .refine(...inOrder)
    .refine(...changesSomething)
    .optional(),
});

const named = z.record(z.string().regex(/^\S+$/, 'a name has no blanks.'), scenarioType);

export const scenariosParam = z
  .union([named, z.array(named)])
  .transform((written, context) => {
    const all: z.output<typeof named> = {};
    for (const [index, scenarios] of [written].flat().entries()) {
      const taken = Object.keys(scenarios).find((name) => Object.hasOwn(all, name));
      if (taken)
        context.addIssue({
          code: 'custom',
          path: [index, taken],
          message: 'another scenario has this name.',
        });
      Object.assign(all, scenarios);
    }
    return all;
  })
  .describe(
    '[Scenarios](pipelines.md#scenarios) by name, or a list of such mappings. ' +
      '`{}` is the standard projection.',
  );

function describeChange(factor: string, { hold, scale, total, add }: FertilityChange): string {
  if (total !== undefined)
    return `total fertility ${total === 'replacement' ? 'at replacement' : total}`;
  if (scale === 0) return `no ${factor}`;
  const parts = [
    hold !== undefined && 'held',
    scale !== undefined && `times ${scale}`,
    add && `plus ${add.at(-1)}`,
  ];
  return `${factor} ${parts.filter(Boolean).join(' and ')}`;
}

/** Such as `total fertility 2.07, mortality held, no migration`. */
export function describeScenario(scenario: Scenario): string {
  const changes = Object.entries<FertilityChange>({ ...scenario }).map(([factor, change]) =>
    describeChange(factor, change),
  );
  return changes.join(', ') || 'the standard projection carried on';
}
