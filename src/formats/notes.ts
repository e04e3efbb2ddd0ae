import { isNumeric } from './numbers.ts';
import type { Line } from './sheet.ts';

/** `Source: …`, `1) …`, `* …`. Such a line may hold commas and years, and is still not data. */
export function opensNote(text: string | null): boolean {
  return /^(((data )?sources?|notes?|footnotes?|資料|出典|出所|注)\s*\d*\s*[:：)）]|(\d[)/]|\(\w\)|[*#※©]+) +\p{L})/iu.test(
    text ?? '',
  );
}

const LEGEND = new RegExp(
  '^((foot)?notes?|symbol legend|legend|special values?|(available|observation) flags|' +
    '(footnote|fn)SeqID|latest update|senaste uppdatering|凡例):?$',
  'i',
);

/** The heading of the flags or footnotes below a table. The lines after it may have two cells. */
export function opensLegend({ cells }: Line): boolean {
  return typeof cells[0] === 'string' && LEGEND.test(cells[0]);
}

/**
 * Titles, footnotes and repeated headers. Any other line is data, and every cell of it must be
 * valid.
 */
export function isNote({ cells }: Line, header: Line, wanted: readonly number[]): boolean {
  const first = cells.findIndex((cell) => cell !== null);
  const isAlone = cells.findLastIndex((cell) => cell !== null) === first;
  if (
    isAlone ? !isNumeric(cells[first]) : wanted.includes(first) && opensNote(String(cells[first]))
  )
    return true;
  return (
    wanted.every((index) => (cells[index] ?? null) === null) ||
    wanted.every((index) => cells[index] === header.cells[index])
  );
}
