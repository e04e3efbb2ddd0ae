import { z } from 'zod';
import { adjustedCorrelation } from '../../demography/curves/goodness.ts';
import { splitGrowth } from '../../demography/potential.ts';
import { mean, quantile, sum } from '../../demography/statistics.ts';
import { PopflowError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import type { Table } from '../../tables/table.ts';

const SUMMARIES = {
  only: (values: number[]) => (values.length === 1 ? (values[0] as number) : Number.NaN),
  count: (values: number[]) => values.length,
  sum,
  mean,
  min: (values: number[]) => quantile(values, 0),
  p25: (values: number[]) => quantile(values, 0.25),
  median: (values: number[]) => quantile(values, 0.5),
  p75: (values: number[]) => quantile(values, 0.75),
  p95: (values: number[]) => quantile(values, 0.95),
  max: (values: number[]) => quantile(values, 1),
};

const shareOfGrowth =
  (part: keyof ReturnType<typeof splitGrowth>) => (growth: number, potentialGrowth: number) =>
    (100 * splitGrowth(growth / 100, potentialGrowth / 100)[part]) / (growth / 100);

/** For a paper's own arithmetic, where its inputs are printed figures and not data. */
const FORMULAS = {
  'adjusted-correlation': adjustedCorrelation,
  'potential-share': shareOfGrowth('potential'),
  'age-structure-share': shareOfGrowth('ageStructure'),
  'interaction-share': shareOfGrowth('interaction'),
};

const keysOf = <T extends object>(object: T): [keyof T & string] =>
  Object.keys(object) as [keyof T & string];
const cell = z.union([z.string(), z.number()]);

export const measureSettings = {
  table: z.string().optional().describe('The input that holds the figure.'),
  where: z
    .record(
      z.string(),
      z.union([
        cell,
        z.array(cell),
        z.strictObject({ above: z.number().optional(), below: z.number().optional() }),
      ]),
    )
    .optional()
    .describe('For each column a value, a list of values, or `{ above, below }`.'),
  column: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe('The column, or several to add up.'),
  minus: z.string().optional().describe('A column to subtract.'),
  absolute: z.boolean().optional().describe('Drops the sign of each row.'),
  take: z
    .enum(keysOf(SUMMARIES))
    .optional()
    .describe('What to make of the rows. Default: there must be just one.'),
  rows: z
    .int()
    .optional()
    .describe('How many rows the figure was published for. With others it is not checkable.'),
  scale: z.number().optional().describe('Multiplies the result: `1e-6` for millions.'),
  formula: z
    .tuple([z.enum(keysOf(FORMULAS)), z.number(), z.number()])
    .optional()
    .describe('In place of a table: a formula, and the two printed figures that it takes.'),
};

type Measure = z.output<z.ZodObject<typeof measureSettings>>;

/** Such as `median of |error_pct| in variants where series=momentum; year=2100`. */
export function describeMeasure({
  formula,
  table,
  column = 'rows',
  minus,
  absolute,
  take,
  where = {},
}: Measure): string {
  if (formula) return `${formula[0]}(${formula[1]}, ${formula[2]})`;
  const figure = [column].flat().join(' + ') + (minus ? ` − ${minus}` : '');
  const conditions = Object.entries(where).map(
    ([name, wanted]) => `${name}=${typeof wanted === 'object' ? JSON.stringify(wanted) : wanted}`,
  );
  return `${take ? `${take} of ` : ''}${absolute ? `|${figure}|` : figure} in ${table}${conditions.length > 0 ? ` where ${conditions.join('; ')}` : ''}`;
}

/** NaN where the table has no such figure. */
export function measure(
  id: string,
  spec: Measure,
  inputs: Readonly<Record<string, Table>>,
): number {
  if (spec.formula) return FORMULAS[spec.formula[0]](spec.formula[1], spec.formula[2]);
  const table = inputs[spec.table ?? ''];
  if (!table)
    throw new PopflowError(
      `The check "${id}" names no input as its table. ${didYouMean(spec.table ?? '', Object.keys(inputs))}`,
    );
  const [added, conditions, take] = [
    [spec.column ?? []].flat(),
    Object.entries(spec.where ?? {}),
    spec.take ?? 'only',
  ];
  const figures = [...added, ...(spec.minus ? [spec.minus] : [])];
  const unknown = [...figures, ...conditions.map(([name]) => name)].find(
    (name) => !(name in table.columns),
  );
  if (unknown !== undefined)
    throw new PopflowError(
      `The check "${id}": ${spec.table} has no column "${unknown}". ${didYouMean(unknown, Object.keys(table.columns))}`,
    );
  if (
    (added.length === 0 && take !== 'count') ||
    figures.some((name) => table.schema.columns[name]?.type === 'text')
  ) {
    throw new PopflowError(`The check "${id}" needs a column of numbers.`);
  }
  const rows = conditions.reduce((kept, [name, wanted]) => {
    if (typeof wanted !== 'object' || Array.isArray(wanted)) return kept.where({ [name]: wanted });
    const { above = Number.NEGATIVE_INFINITY, below = Number.POSITIVE_INFINITY } = wanted;
    return kept.filter(
      (row) =>
        Number(kept.get(name, row) ?? Number.NaN) > above && Number(kept.get(name, row)) < below,
    );
  }, table);
  if (take === 'only' && rows.numRows > 1)
    throw new PopflowError(
      `The check "${id}" matches ${rows.numRows} rows. Narrow "where", or say what to "take".`,
    );
  if (rows.numRows !== (spec.rows ?? rows.numRows)) return Number.NaN;
  const values = Array.from({ length: rows.numRows }, (_, row) => {
    const value =
      sum(added.map((name) => rows.numbers(name)[row] as number)) -
      (spec.minus ? (rows.numbers(spec.minus)[row] as number) : 0);
    return spec.absolute ? Math.abs(value) : value;
  });
  return SUMMARIES[take](values.filter((value) => !Number.isNaN(value))) * (spec.scale ?? 1);
}
