import { escape as byFunction, type ColumnTable, from, op } from 'arquero';
import type { Notes, OutputsOf } from '../../engine/contract/stage.ts';
import { PopflowError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import { fromArquero, toArquero } from '../../tables/arquero.ts';
import { tableOf } from '../../tables/builder.ts';
import { PLACE, type PLACES } from '../../tables/harmonized.ts';
import {
  defineSchema,
  integer,
  optional,
  percent,
  persons,
  type Row,
  text,
} from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';
import { signed } from '../common/figures.ts';
import { SCENARIO } from '../projection/scenarios.ts';
import { RATES } from '../schedules/schedule-table.ts';
import {
  BASELINE_COLUMNS,
  type CONTRIBUTIONS,
  END_YEAR,
  GROWTH_COLUMNS,
  type GrowthColumn,
  METHOD,
  NAMES,
} from './tables.ts';

const CLASS_COLUMNS = {
  method: METHOD,
  year: END_YEAR,
  size_class: text('The range of base populations, such as `10k-50k`, or `all`'),
  size_from: optional(persons("The class's least population; empty for `all`")),
  count: integer('Places in the class'),
  ...GROWTH_COLUMNS,
  rates: RATES,
  ...BASELINE_COLUMNS,
};

const MEDIANS = defineSchema({
  name: 'medians',
  description:
    'Medians of growth and of each contribution, by size of place. Medians do not add up.',
  key: ['scenario', 'method', 'year', 'size_class'],
  columns: { scenario: SCENARIO, ...CLASS_COLUMNS },
});

const DIFFERENCES = defineSchema({
  name: 'differences',
  description:
    "Medians of each place's difference between two scenarios, in points, by size of place.",
  key: ['scenario', 'against', 'method', 'year', 'size_class'],
  columns: {
    scenario: SCENARIO,
    against: text('The scenario that is subtracted'),
    ...CLASS_COLUMNS,
  },
});

const EXTREMES = defineSchema({
  name: 'extremes',
  description: 'The highest and the lowest places for growth and for each factor.',
  key: ['scenario', 'method', 'year', 'factor', 'end', 'rank'],
  columns: {
    scenario: SCENARIO,
    method: METHOD,
    year: END_YEAR,
    factor: text('`growth`, `age_structure`, `fertility`, `mortality` or `migration`'),
    end: text('`highest` or `lowest`'),
    rank: integer('1 for the most extreme'),
    place: PLACE,
    ...NAMES,
    value_pct: percent('Growth, or the contribution'),
    rates: optional(RATES),
  },
});

export const SUMMARY_TABLES = { medians: MEDIANS, differences: DIFFERENCES, extremes: EXTREMES };

interface Settings {
  readonly kind: string;
  readonly sizes: readonly number[];
  readonly differences: readonly (readonly [scenario: string, against: string])[];
  readonly extremes: number;
}

type Inputs = {
  readonly contributions: Table<typeof CONTRIBUTIONS>;
  readonly places: Table<typeof PLACES>;
};

const COLUMNS = Object.keys(GROWTH_COLUMNS) as GrowthColumn[];

/** One Arquero expression for growth and for each factor. */
function forEachColumn<Expression>(
  expression: (column: GrowthColumn) => Expression,
): Record<string, Expression> {
  return Object.fromEntries(COLUMNS.map((column) => [column, expression(column)]));
}

function sizeName(size: number): string {
  if (size >= 1e6) return `${size / 1e6}m`;
  return size >= 1e3 ? `${size / 1e3}k` : String(size);
}

/** Every row twice: in the class of its base population, and in the class `all`. */
function inSizeClasses(rows: ColumnTable, sizes: readonly number[]): ColumnTable {
  const starts = [...new Set([0, ...sizes])].sort((a, b) => a - b);
  const names = starts.map((from, index) => {
    const to = starts[index + 1];
    return to === undefined ? `${sizeName(from)}+` : `${sizeName(from)}-${sizeName(to)}`;
  });
  const classOf = (row: Row<typeof CONTRIBUTIONS>): number =>
    starts.findLastIndex((from) => row.base_population >= from);
  const bySize = rows.derive({
    size_class: byFunction((row: Row<typeof CONTRIBUTIONS>) => names[classOf(row)]),
    size_from: byFunction((row: Row<typeof CONTRIBUTIONS>) => starts[classOf(row)]),
  });
  return bySize.concat(rows.derive({ size_class: () => 'all', size_from: () => null }));
}

function mediansBySize(
  rows: ColumnTable,
  labels: readonly string[],
  sizes: readonly number[],
): ColumnTable {
  return inSizeClasses(rows, sizes)
    .groupby(...labels, 'method', 'year', 'size_class')
    .rollup({
      count: op.count(),
      ...forEachColumn((column) => op.median(column)),
      size_from: op.any('size_from'),
      fertility_against: op.any('fertility_against'),
      mortality_against: op.any('mortality_against'),
      rates: op.array_agg_distinct('rates'),
    })
    .derive({
      rates: byFunction(({ rates }: { rates: string[] }) => rates.toSorted().join(' and ')),
    });
}

/** For each pair of scenarios and each place, the first's figures less the second's. */
function differencesBetween(rows: ColumnTable, pairs: Settings['differences']): ColumnTable {
  const scenarios = new Set(Array.from(rows.array('scenario'), String));
  const unknown = pairs.flat().find((name) => !scenarios.has(name));
  if (unknown !== undefined) {
    throw new PopflowError(
      `There is no scenario "${unknown}" to take a difference with. ` +
        `${didYouMean(unknown, scenarios)}`,
    );
  }
  const renamed = forEachColumn((column) => `${column}_against`);
  const subtracted = rows.select('place', 'method', 'year', { scenario: 'against', ...renamed });
  const keys = ['place', 'method', 'year', 'against'];
  return rows
    .join(from(pairs.map(([scenario, against]) => ({ scenario, against }))), 'scenario')
    .join(subtracted, [keys, keys])
    .derive(forEachColumn((column) => `d.${column} - d.${column}_against`));
}

interface Ranked {
  places: number;
  lowest: number;
  highest: number;
  rank: number;
  factor: string;
}

/** The `count` lowest and highest places, for growth and for each factor. */
function extremesOf(rows: ColumnTable, count: number): ColumnTable {
  return rows
    .select('scenario', 'method', 'year', 'place', 'name', 'name_local', 'rates', COLUMNS)
    .fold(COLUMNS, { as: ['factor', 'value_pct'] })
    .groupby('scenario', 'method', 'year', 'factor')
    .orderby('value_pct', 'place')
    .derive({ lowest: op.row_number(), places: op.count() })
    .ungroup()
    .unorder()
    .derive({ highest: ({ places, lowest }: Ranked) => places - lowest + 1 })
    .filter(byFunction(({ lowest, highest }: Ranked) => Math.min(lowest, highest) <= count))
    .fold(['lowest', 'highest'], { as: ['end', 'rank'] })
    .filter(byFunction(({ rank }: Ranked) => rank <= count))
    .derive({ factor: byFunction(({ factor }: Ranked) => factor.replace(/_pct$/, '')) });
}

/** The work of the stage type `decompose/summary`. */
export function summarizeDecomposition(
  inputs: Inputs,
  settings: Settings,
  { headline }: Notes,
): OutputsOf<typeof SUMMARY_TABLES> {
  const { kind, sizes, differences: pairs } = settings;
  const ofKind = toArquero(inputs.places).filter(
    byFunction((row: Row<typeof PLACES>) => row.kind === kind),
  );
  const counted = toArquero(inputs.contributions).semijoin(ofKind, 'place').reify();
  if (counted.numRows() === 0) {
    throw new PopflowError(
      `No place is of the kind "${kind}". ${didYouMean(kind, inputs.places.labels('kind'))}`,
    );
  }
  const medians = fromArquero(MEDIANS, mediansBySize(counted, ['scenario'], sizes));
  const differences =
    pairs.length === 0
      ? tableOf(DIFFERENCES, [])
      : fromArquero(
          DIFFERENCES,
          mediansBySize(differencesBetween(counted, pairs), ['scenario', 'against'], sizes),
        );

  const [[, standard] = []] = pairs;
  const overall = medians
    .rows()
    .findLast((row) => row.size_class === 'all' && row.scenario === (standard ?? row.scenario));
  if (overall) {
    headline(
      `Median growth of ${overall.count} places to ${overall.year}, ${overall.scenario}: ` +
        `${signed(overall.growth_pct)}%.`,
    );
  }
  return {
    medians,
    differences,
    extremes: fromArquero(EXTREMES, extremesOf(counted, settings.extremes)),
  };
}
