import { isNumeric } from './numbers.ts';
import type { Line } from './sheet.ts';

/** `Source: …`, `1) …`, `* …`. Such a line may hold commas and years, and is still not data. */
export function opensNote(text: string | null): boolean {
  return /^(((data )?sources?|notes?|footnotes?|資料|出典|出所|注)\s*\d*\s*[:：)）]|(\d[)/]|\(\w\)|[*#※©]+) +\p{L})/iu.test(
    text ?? '',
  );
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
