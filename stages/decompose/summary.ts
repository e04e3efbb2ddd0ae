import { z } from 'zod';
import { signed } from '../../src/analysis/common/figures.ts';
import {
  BASELINE_COLUMNS,
  CONTRIBUTIONS,
  END_YEAR,
  GROWTH_COLUMNS,
  type GrowthColumn,
  METHOD,
  NAMES,
} from '../../src/analysis/decomposition/tables.ts';
import { SCENARIO } from '../../src/analysis/projection/scenarios.ts';
import { RATES } from '../../src/analysis/schedules/schedule-table.ts';
import { quantile } from '../../src/demography/statistics.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { didYouMean } from '../../src/suggest.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { PLACE, PLACES } from '../../src/tables/harmonized.ts';
import {
  defineSchema,
  integer,
  optional,
  percent,
  persons,
  type Row,
  text,
} from '../../src/tables/schema.ts';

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

type Contribution = Row<typeof CONTRIBUTIONS>;

const COLUMNS = Object.keys(GROWTH_COLUMNS) as GrowthColumn[];

function byColumn(value: (column: GrowthColumn) => number): Record<GrowthColumn, number> {
  return Object.fromEntries(COLUMNS.map((column) => [column, value(column)])) as Record<
    GrowthColumn,
    number
  >;
}

function sizeName(size: number): string {
  return size >= 1e6 ? `${size / 1e6}m` : size >= 1e3 ? `${size / 1e3}k` : String(size);
}

function* byClass(
  rows: readonly Contribution[],
  bounds: readonly number[],
): Generator<Omit<Row<typeof MEDIANS>, 'scenario' | 'method' | 'year'>> {
  const classes = [0, ...bounds].map((from, index) => {
    const to = bounds[index];
    const name = to === undefined ? `${sizeName(from)}+` : `${sizeName(from)}-${sizeName(to)}`;
    return {
      name,
      from,
      members: rows.filter(
        ({ base_population: size }) => size >= from && size < (to ?? Number.POSITIVE_INFINITY),
      ),
    };
  });
  for (const { name, from, members } of [{ name: 'all', from: null, members: rows }, ...classes]) {
    if (members.length === 0) continue;
    const rates = [...new Set(members.map((row) => row.rates))].sort().join(' and ');
    yield {
      size_class: name,
      size_from: from,
      count: members.length,
      rates,
      fertility_against: members[0]?.fertility_against ?? null,
      mortality_against: members[0]?.mortality_against ?? null,
      ...byColumn((column) =>
        quantile(
          members.map((row) => row[column]),
          0.5,
        ),
      ),
    };
  }
}

export default defineStage({
  summary:
    'Sums up a decomposition as Kamata and others do: medians by size of place, differences between scenarios, and the extremes.',
  params: z.strictObject({
    kind: z
      .string()
      .describe('The kind of place that is counted, such as `municipality` or `country`.'),
    sizes: z.array(z.number().positive()).describe('The populations at which a new class starts.'),
    differences: z
      .array(z.tuple([z.string(), z.string()]))
      .default([])
      .describe('Pairs of scenarios: the second is subtracted from the first.'),
    extremes: z.int().min(0).default(10).describe('How many of the highest, and of the lowest.'),
  }),
  inputs: { contributions: CONTRIBUTIONS, places: PLACES },
  outputs: { medians: MEDIANS, differences: DIFFERENCES, extremes: EXTREMES },
  sparse: true,
  run({ params, inputs, headline }) {
    const [medians, differences, extremes] = [
      new TableBuilder(MEDIANS),
      new TableBuilder(DIFFERENCES),
      new TableBuilder(EXTREMES),
    ];
    const counted = inputs.contributions.where({
      place: inputs.places.where({ kind: params.kind }).distinct('place'),
    });
    if (counted.numRows === 0)
      throw new PopflowError(
        `No place is of the kind "${params.kind}". ${didYouMean(params.kind, inputs.places.distinct('kind'))}`,
      );
    const bounds = [...new Set(params.sizes)].sort((a, b) => a - b);
    for (const [method, ofMethod] of counted.groupBy('method')) {
      for (const [year, ofYear] of ofMethod.groupBy('year')) {
        const scenarios = new Map(
          [...ofYear.groupBy('scenario')].map(([scenario, table]) => [scenario, table.rows()]),
        );
        for (const [scenario, rows] of scenarios) {
          for (const row of byClass(rows, bounds)) medians.add({ scenario, method, year, ...row });
          for (const column of COLUMNS) {
            const rising = rows.toSorted((a, b) => a[column] - b[column]);
            for (const [end, ranked] of [
              ['lowest', rising],
              ['highest', rising.toReversed()],
            ] as const) {
              for (const [index, row] of ranked.slice(0, params.extremes).entries()) {
                extremes.add({
                  ...row,
                  factor: column.replace(/_pct$/, ''),
                  end,
                  rank: index + 1,
                  value_pct: row[column],
                });
              }
            }
          }
        }
        for (const [scenario, against] of params.differences) {
          const [a, b] = [scenario, against].map((name) => {
            const rows = scenarios.get(name);
            if (rows) return rows;
            throw new PopflowError(
              `There is no scenario "${name}" to take a difference with. ${didYouMean(name, scenarios.keys())}`,
            );
          }) as [Contribution[], Contribution[]];
          const others = new Map(b.map((row) => [row.place, row]));
          const gaps = a.flatMap((row) => {
            const other = others.get(row.place);
            return other ? { ...row, ...byColumn((column) => row[column] - other[column]) } : [];
          });
          for (const row of byClass(gaps, bounds))
            differences.add({ scenario, against, method, year, ...row });
        }
      }
    }
    const table = medians.build();
    const overall = table
      .where({ size_class: 'all', scenario: params.differences[0]?.[1] })
      .rows()
      .at(-1);
    if (overall)
      headline(
        `Median growth of ${overall.count} places to ${overall.year}, ${overall.scenario}: ${signed(overall.growth_pct)}%.`,
      );
    return { medians: table, differences: differences.build(), extremes: extremes.build() };
  },
});
