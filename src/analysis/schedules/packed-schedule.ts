import type { ProjectionStep } from '../../demography/projection.ts';
import { widthOf } from '../../demography/scenario.ts';
import { tableOf } from '../../tables/builder.ts';
import { pack, unpack } from '../../tables/packed-numbers.ts';
import type { Row } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';
import {
  type ANY_SCHEDULE,
  type Coverage,
  coverageCells,
  MOTHERS,
  PACKED_SCHEDULE,
  type PlaceSchedule,
} from './schedule-schemas.ts';

export type PackedRow = Omit<Row<typeof PACKED_SCHEDULE>, 'coverage' | 'withheld_regions'>;

/** One row for each step. */
export function packedRows(schedule: PlaceSchedule): PackedRow[] {
  const { place, rates, baseYear, base, before, steps } = schedule;
  const width = widthOf(schedule);
  return [before, ...steps].map((step, index) => ({
    place,
    year: baseYear + (index - 1) * width,
    year_span: width,
    birth_share: step.femaleShare,
    mothers: step.mothers ?? 'mean',
    rates,
    population_by_age: index === 1 ? pack(base) : null,
    survival_by_age: pack(step.survival),
    fertility_by_age: pack(step.fertility),
    migrants_by_age: step.migrants ? pack(step.migrants) : null,
  }));
}

export function packedTable(
  rows: readonly PackedRow[],
  coverage: Coverage,
): Table<typeof PACKED_SCHEDULE> {
  const cells = coverageCells(coverage);
  return tableOf(
    PACKED_SCHEDULE,
    rows.map((row) => ({ ...row, ...cells })),
  );
}

/** The schedule in the rows from `start` up to `end`, which are those of one place. */
export function unpackedSchedule(
  table: Table<typeof ANY_SCHEDULE>,
  start: number,
  end: number,
): PlaceSchedule {
  const stepIn = (index: number): ProjectionStep => {
    const row = table.row(index);
    return {
      width: row.year_span ?? 1,
      survival: unpack(row.survival_by_age ?? ''),
      fertility: unpack(row.fertility_by_age ?? ''),
      femaleShare: row.birth_share,
      migrationRates: undefined,
      migrants: row.migrants_by_age === null ? undefined : unpack(row.migrants_by_age),
      mothers: MOTHERS.find((name) => name === row.mothers) ?? 'mean',
    };
  };
  const { place, rates, year: baseYear, population_by_age: base } = table.row(start + 1);
  return {
    place,
    rates,
    baseYear,
    base: unpack(base ?? ''),
    before: stepIn(start),
    steps: Array.from({ length: end - start - 1 }, (_, step) => stepIn(start + 1 + step)),
  };
}
