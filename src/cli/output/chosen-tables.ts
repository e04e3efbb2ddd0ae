import type { OpenVersion } from '../../engine/published/open-version.ts';
import { type PublishedTable, selectTables, tablesOf } from '../../engine/published/tables.ts';
import { UsageError } from '../../errors.ts';
import { listed } from '../../suggest.ts';
import type { Table } from '../../tables/table.ts';

export interface ChosenTable {
  readonly id: string;
  readonly stage: string;
  readonly table: Table;
}

/** The tables that `--table` names, or all, with the rows of the places that `--place` names. */
export function chosenTables(
  version: OpenVersion,
  wanted: readonly string[] | undefined,
  places: readonly string[] | undefined,
): { chosen: ChosenTable[]; leftOut: string[] } {
  const candidates = selectTables(tablesOf(version), wanted);
  if (candidates.length === 0) throw new UsageError(`${version.label} has no tables.`);
  const read = (published: PublishedTable): ChosenTable[] => {
    if (places && !published.has('place')) return [];
    const table = published.table(places);
    return places && table.numRows === 0
      ? []
      : [{ id: published.id, stage: published.stage, table }];
  };
  const chosen = candidates.flatMap(read);
  const leftOut = candidates
    .map(({ id }) => id)
    .filter((id) => !chosen.some((each) => each.id === id));
  if (chosen.length > 0) return { chosen, leftOut };
  throw new UsageError(
    `There are no rows of ${listed(places ?? [])} in ${listed(leftOut)}. ` +
      'Leave out --place, or choose another table.',
  );
}
