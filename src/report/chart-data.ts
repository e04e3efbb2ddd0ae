import { withSortedLevels } from '../tables/sort.ts';
import type { Table } from '../tables/table.ts';
import { KINDS, type Kind } from './data/kinds.ts';
import { packOutline } from './data/outlines.ts';
import type { PackedTable, Payload } from './data/payload.ts';
import type { Published } from './data/published.ts';
import { packSeries } from './data/series.ts';

/** With the script and the text, the page then stays under 6 MB. */
const MOST_BYTES = 5_000_000;
/** No table with more cells can fit, so it is not even packed. */
const MOST_CELLS = MOST_BYTES / 2;

/** Five digits are more than a chart can show. */
function shortened(value: number): number | null {
  if (Number.isNaN(value)) return null;
  if (Number.isInteger(value) && Math.abs(value) < 1e7) return value;
  const power = 4 - Math.floor(Math.log10(Math.abs(value)));
  if (power > 12) return 0;
  return power < 0
    ? Math.round(value / 10 ** -power) * 10 ** -power
    : Math.round(value * 10 ** power) / 10 ** power;
}

/** Projections by single years are too long to pack row by row. */
function isInSeries(kind: Kind, table: Table): boolean {
  return (
    (kind === 'totals' || kind === 'projected-by-age') &&
    KINDS[kind].numbers.every((name) => !table.numbers(name).includes(Number.NaN))
  );
}

function packInSeries(stage: string, kind: Kind, table: Table): PackedTable {
  const texts = KINDS[kind].text.map((name) => table.text(name).codes);
  const starts: number[] = [];
  for (let row = 0; row < table.numRows; row++)
    if (texts.some((codes) => codes[row] !== codes[row - 1])) starts.push(row);
  const series = KINDS[kind].numbers.map((name) => [name, packSeries(table.numbers(name), starts)]);
  const columns = packTexts(kind, table.take(starts));
  return { stage, kind, columns, series: Object.fromEntries(series) };
}

function packTexts(kind: Kind, table: Table): PackedTable['columns'] {
  const columns: Record<string, PackedTable['columns'][string]> = {};
  for (const name of KINDS[kind].text) {
    const { levels, codes } = withSortedLevels(table.text(name));
    columns[name] = {
      levels: name === 'geometry' ? levels.map((level) => level && packOutline(level)) : levels,
      codes: levels.length === 1 ? [] : Array.from(codes),
    };
  }
  return columns;
}

function pack(stage: string, kind: Kind, table: Table): PackedTable | undefined {
  if (isInSeries(kind, table)) return packInSeries(stage, kind, table);
  const cells = table.numRows * (KINDS[kind].text.length + KINDS[kind].numbers.length);
  if (cells > MOST_CELLS) return undefined;
  const columns = { ...packTexts(kind, table) };
  for (const name of KINDS[kind].numbers)
    columns[name] = Array.from(
      table.numbers(name),
      name === 'base_population' || name === 'net_migrants' ? Math.round : shortened,
    );
  return { stage, kind, columns };
}

/** What the charts need, as far as it fits. The largest tables are the first to be left out. */
export function chartData({ tables, basis }: Published): { payload: Payload; leftOut: string[] } {
  const sized = tables.map(({ id, stage, kind, table }) => {
    const packed = pack(stage, kind, table);
    return {
      id,
      packed,
      bytes: packed
        ? Buffer.byteLength(JSON.stringify(packed).replaceAll('<', '\\u003c'))
        : Number.POSITIVE_INFINITY,
    };
  });
  let total = 0;
  const leftOut = sized
    .toSorted((a, b) => a.bytes - b.bytes)
    .filter(({ bytes }) => {
      total += bytes;
      return total > MOST_BYTES;
    });
  const kept = sized.flatMap((each) => (each.packed && !leftOut.includes(each) ? each.packed : []));
  return { payload: { page: 'report', tables: kept, basis }, leftOut: leftOut.map(({ id }) => id) };
}
