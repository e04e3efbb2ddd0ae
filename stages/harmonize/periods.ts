import { op, escape as outside } from 'arquero';
import { z } from 'zod';
import { variantParam } from '../../src/analysis/common/rows-by-year.ts';
import { STEP } from '../../src/demography/age-groups.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { listed } from '../../src/suggest.ts';
import { fromArquero, toArquero } from '../../src/tables/arquero.ts';
import { tableOf } from '../../src/tables/builder.ts';
import { concatTables } from '../../src/tables/concat.ts';
import { FERTILITY, MIGRATION, MORTALITY, SEX_RATIO } from '../../src/tables/harmonized.ts';
import type { Schema } from '../../src/tables/schema.ts';
import type { Table } from '../../src/tables/table.ts';
import { warnOfAbsentVariant } from '../../src/tables/unmet-requests.ts';

/** How much of each calendar year lies in a period that starts on this day of its first. */
const WEIGHTS = { '1-january': [1, 1, 1, 1, 1], '1-july': [0.5, 1, 1, 1, 1, 0.5] };

const params = z.strictObject({
  start: z
    .enum(['1-july', '1-january'])
    .default('1-july')
    .describe("The day on which periods start: that of the population's figures."),
  variant: variantParam,
});

interface Weighted {
  weight: number;
  figure: number;
  projected: number;
  covered: number;
}

function inPeriods<S extends Schema>(
  schema: S,
  table: Table | undefined,
  { start, variant }: z.output<typeof params>,
  divisor = STEP,
): Table<S> {
  if (!table) return tableOf(schema, []);
  const chosen = table.where({ variant: ['estimate', variant] });
  const figure = Object.keys(schema.columns).at(-1) as string;
  const groups = Object.keys(schema.columns).filter(
    (name) => ![figure, 'variant', 'year_span'].includes(name),
  );
  const yearly = toArquero(chosen.where({ year_span: 1 })).rename({ [figure]: 'figure' });
  // A year at the edge belongs to two periods, so each offset from a period's start is taken in its turn.
  const [first, ...others] = WEIGHTS[start].map((weight, offset) =>
    yearly.filter(outside((row: { year: number }) => (row.year - offset) % STEP === 0)).derive({
      year: outside((row: { year: number }) => row.year - offset),
      weight: outside(() => weight),
      projected: outside((row: { variant: string }) => Number(row.variant !== 'estimate')),
    }),
  );
  const periods = (first ?? yearly)
    .concat(others)
    .groupby(groups)
    .rollup({
      total: (row: Weighted) => op.sum(row.weight * row.figure),
      covered: op.sum('weight'),
      projected: op.max('projected'),
    })
    .filter(outside((row: Weighted) => row.covered === STEP))
    .derive({
      [figure]: outside((row: { total: number }) => row.total / divisor),
      variant: outside((row: Weighted) => (row.projected ? variant : 'estimate')),
      year_span: outside(() => STEP),
    });
  return concatTables<Schema>(schema, [
    chosen.where({ year_span: STEP }),
    fromArquero(schema, periods),
  ]) as Table<S>;
}

export default defineStage({
  summary:
    'Averages yearly rates, and sums yearly migration, over the five-year periods that a projection needs. A period that lacks a year is left out.',
  params,
  inputs: {
    mortality: { optional: MORTALITY },
    fertility: { optional: FERTILITY },
    'sex-ratio': { optional: SEX_RATIO },
    migration: { optional: MIGRATION },
  },
  outputs: {
    mortality: MORTALITY,
    fertility: FERTILITY,
    'sex-ratio': SEX_RATIO,
    migration: MIGRATION,
  },
  sparse: true,
  run({ params, inputs, warn }) {
    const outputs = {
      mortality: inPeriods(MORTALITY, inputs.mortality, params),
      fertility: inPeriods(FERTILITY, inputs.fertility, params),
      'sex-ratio': inPeriods(SEX_RATIO, inputs['sex-ratio'], params),
      migration: inPeriods(MIGRATION, inputs.migration, params, 1),
    };
    warnOfAbsentVariant(params.variant, inputs, warn);
    for (const name of Object.keys(outputs) as (keyof typeof outputs)[]) {
      const kept = new Set<unknown>((outputs[name] as Table).distinct('place'));
      const lost = inputs[name]?.text('place').levels.filter((place) => !kept.has(place)) ?? [];
      if (lost.length > 0)
        warn(
          `The ${name} of ${listed(lost.map(String))} fills no five-year period, and is left out.`,
        );
    }
    return outputs;
  },
});
