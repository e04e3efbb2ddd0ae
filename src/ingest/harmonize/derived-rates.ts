import { fromArquero, lookUp, toArquero } from '../../tables/arquero.ts';
import { concatTables } from '../../tables/concat.ts';
import {
  type DEATHS,
  type EXPOSURE,
  FERTILITY,
  type FERTILITY_PATTERN,
  MORTALITY,
  type TOTAL_FERTILITY,
} from '../../tables/harmonized.ts';
import type { Row } from '../../tables/schema.ts';
import { firstOfEachKey } from '../../tables/sort.ts';
import type { Table } from '../../tables/table.ts';

type Joined<A, B> = A & { [Name in keyof B]: B[Name] | null };

/** The given rates, and where there are none, total fertility spread over its age pattern. */
export function withPatternFertility(
  given: Table<typeof FERTILITY>,
  pattern: Table<typeof FERTILITY_PATTERN>,
  totals: Table<typeof TOTAL_FERTILITY>,
): Table<typeof FERTILITY> {
  if (pattern.numRows === 0 || totals.numRows === 0) return given;
  type Both = Joined<Row<typeof FERTILITY_PATTERN>, Row<typeof TOTAL_FERTILITY>>;
  const derived = lookUp(toArquero(pattern), toArquero(totals), [
    'source',
    'place',
    'variant',
    'year',
    'year_span',
  ])
    .filter((row: Both) => row.tfr !== null && row.age_span !== null)
    .derive({
      asfr: (row: Both) => ((row.tfr as number) * row.share_pct) / 100 / (row.age_span as number),
    });
  return firstOfEachKey(concatTables(FERTILITY, [given, fromArquero(FERTILITY, derived)]));
}

/** The given rates, and where there are none, deaths over exposure. */
export function withCountedMortality(
  given: Table<typeof MORTALITY>,
  deaths: Table<typeof DEATHS>,
  exposure: Table<typeof EXPOSURE>,
): Table<typeof MORTALITY> {
  if (deaths.numRows === 0 || exposure.numRows === 0) return given;
  type Both = Joined<Row<typeof DEATHS>, Row<typeof EXPOSURE>>;
  const keys = ['source', 'place', 'variant', 'year', 'year_span', 'sex', 'age'];
  const derived = lookUp(toArquero(deaths), toArquero(exposure).select(keys, 'exposure'), keys)
    .filter((row: Both) => row.exposure !== null && row.exposure > 0)
    .derive({ mx: (row: Both) => row.deaths / (row.exposure as number) });
  return firstOfEachKey(concatTables(MORTALITY, [given, fromArquero(MORTALITY, derived)]));
}
