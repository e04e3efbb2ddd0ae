import { z } from 'zod';
import { describeMeasure, measure, measureSettings } from '../../src/analysis/checks/measure.ts';
import { tallyOfChecks } from '../../src/analysis/checks/tally.ts';
import { BASES, statusOf } from '../../src/analysis/checks/verdict.ts';
import { finite } from '../../src/analysis/common/figures.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { tableOf } from '../../src/tables/builder.ts';
import { defineSchema, number, optional, type Row, text } from '../../src/tables/schema.ts';
import type { Table } from '../../src/tables/table.ts';

const CHECKS = defineSchema({
  name: 'checks',
  description: 'Computed figures beside published ones.',
  key: ['check'],
  columns: {
    check: text('The name of the check'),
    citation: text('Where the published figure stands'),
    published: optional(number('The figure to reach')),
    computed: optional(number('Ours')),
    distance: optional(number('Computed less published')),
    tolerance: optional(number('The largest distance that counts as agreement')),
    status: text(
      '`reproduced`, `near`, `calibrated`, `differing`, `consistent`, `invariant` or `not-checkable`: see [accuracy](accuracy.md)',
    ),
    reason: optional(text('What explains the status')),
    measured: optional(text('The column and the rows that the computed figure comes from')),
    basis: text(
      'What an agreement shows, as the pipeline declares it. `assumed` rests on inputs that we assumed',
    ),
  },
});

const settings = z.strictObject({
  citation: z.string().optional().describe('Where the published figure stands.'),
  published: z.number().optional().describe('The figure to reach.'),
  tolerance: z
    .number()
    .min(0)
    .optional()
    .describe('The largest distance that counts as agreement.'),
  precision: z
    .number()
    .positive()
    .optional()
    .describe(
      'The unit of the last digit that the source prints, such as 0.1 for −11.0. Default: as `published` shows.',
    ),
  basis: z
    .enum(BASES)
    .optional()
    .describe(
      '[What an agreement shows](pipelines.md#checks). A broken `invariant` stops publishing. Default: `reproduced`, or `arithmetic` for a `formula`.',
    ),
  reason: z.string().optional().describe('What explains the status.'),
  given: z
    .record(z.string(), z.number())
    .optional()
    .describe(
      'The `facts` under which the figure was published. Under others it is not checkable.',
    ),
  ...measureSettings,
});

const group = settings.extend({ figures: z.record(z.string(), settings) });

type Settings = z.output<typeof settings>;

function check(
  id: string,
  spec: Settings,
  inputs: Readonly<Record<string, Table>>,
  known: Readonly<Record<string, number>>,
): Row<typeof CHECKS> {
  const { citation, published = null, tolerance = null, reason = null } = spec;
  const basis = spec.basis ?? (spec.formula ? 'arithmetic' : 'reproduced');
  if (
    citation === undefined ||
    (basis !== 'not-checkable' && (published === null || tolerance === null))
  ) {
    throw new PopflowError(
      `The check "${id}" needs a citation, a published figure and a tolerance, of its own or from its group.`,
    );
  }
  const facts = {
    check: id,
    citation,
    published,
    tolerance,
    reason,
    basis,
    measured: basis === 'not-checkable' ? null : describeMeasure(spec),
  };
  if (basis === 'not-checkable') return { ...facts, computed: null, distance: null, status: basis };
  const other = Object.entries(spec.given ?? {}).find(([name, value]) => known[name] !== value);
  if (other)
    return {
      ...facts,
      computed: null,
      distance: null,
      measured: null,
      status: 'not-checkable',
      reason: `It was published for the ${other[0]} ${other[1]}.`,
    };
  const computed = finite(measure(id, spec, inputs));
  const distance = computed === null ? null : computed - (published as number);
  const agrees = distance !== null && Math.abs(distance) <= (tolerance as number);
  if (basis === 'invariant' && !agrees) {
    throw new PopflowError(
      `The invariant "${id}" is broken: ${computed ?? 'no figure'} where ${published} ± ${tolerance} must hold. ${citation}. Nothing is published.`,
    );
  }
  if (distance === null)
    return {
      ...facts,
      computed,
      distance,
      status: 'not-checkable',
      reason: 'These inputs and parameters give no such figure.',
    };
  const isYear = [spec.column, spec.where?.parameter].some((name) =>
    /(^|_)year$/.test(String(name)),
  );
  const comparison = {
    published: published ?? 0,
    distance,
    tolerance: tolerance ?? 0,
    precision: spec.precision,
    isYear,
  };
  return { ...facts, computed, distance, status: statusOf(basis, comparison) };
}

export default defineStage({
  summary:
    'Sets computed figures beside published ones. A broken invariant fails the stage; a miss against a paper is shown and does not.',
  params: z.strictObject({
    facts: z
      .record(z.string(), z.number())
      .default({})
      .describe("This run's base year and the like, for checks that are `given` others."),
    checks: z
      .array(z.union([group, z.array(group)]))
      .transform((groups) => groups.flat())
      .describe(
        '[Groups of checks](pipelines.md#checks). What a group sets holds for each of its `figures`.',
      ),
  }),
  inputs: 'any',
  outputs: { checks: CHECKS },
  mixesResults: true,
  describeBasis: ({ facts }) =>
    facts['base-year'] === undefined ? undefined : `base year ${facts['base-year']}`,
  run({ params, inputs, headline }) {
    const rows = params.checks.flatMap(({ figures, ...shared }) =>
      Object.entries(figures).map(([id, own]) =>
        check(
          id,
          { ...shared, ...own, where: { ...shared.where, ...own.where } },
          inputs,
          params.facts,
        ),
      ),
    );
    headline(tallyOfChecks(rows));
    return { checks: tableOf(CHECKS, rows) };
  },
});
