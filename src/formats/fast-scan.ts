import { isUtf8 } from 'node:buffer';
import type { Columns, WantedColumn } from './columns.ts';
import { firstBytes, overLimit } from './container.ts';
import { LIMITS } from './limits.ts';
import { LF, QUOTE, Scanner } from './line-scanner.ts';
import { type NumberHints, provenMark, trustsPoint } from './numbers.ts';
import type { Line, Sheet } from './sheet.ts';

/** Where the rows start, if the lines up to the header's end are plain. */
function afterHeader(start: Buffer, header: Line): number | undefined {
  let at = 0;
  for (let line = 0; line < header.number; line++) {
    at = start.indexOf(LF, at) + 1;
    if (at === 0) return undefined;
  }
  const above = start.subarray(0, at);
  const hasBalancedQuotes = above.filter((byte) => byte === QUOTE).length % 2 === 0;
  return isUtf8(above) && hasBalancedQuotes && !/\r(?!\n)|\0/.test(above.toString())
    ? at
    : undefined;
}

/**
 * The faster path, for UTF-8 text in which every line has the header's width and every number is plain.
 * It gives what `readEveryLine` gives, or else undefined.
 */
export async function scanRegular(
  sheet: Sheet,
  header: Line,
  wanted: readonly WantedColumn[],
  hints: NumberHints,
  fromBytes: number,
): Promise<Columns | undefined> {
  const { text, settings } = sheet;
  if (!text || !/^[,;\t|]$/.test(text.delimiter) || (settings.encoding ?? 'utf-8') !== 'utf-8')
    return undefined;
  const mark =
    settings.decimal ??
    provenMark(
      sheet.head.map(({ cells }) =>
        wanted.flatMap(({ index, type }) => (type === 'number' ? (cells[index] ?? null) : [])),
      ),
    );
  const elsewhere = mark ?? provenMark(sheet.head.map(({ cells }) => cells));
  const isDistinct = new Set(wanted.map(({ index }) => index)).size === wanted.length;
  if (!isDistinct || !wanted.some(({ type }) => type === 'text')) return undefined;
  const start = await firstBytes(text.member, Math.max(fromBytes, 1));
  let skip = start.length >= fromBytes ? afterHeader(start, header) : undefined;
  if (skip === undefined) return undefined;

  const scanner = new Scanner(
    text,
    header,
    wanted,
    elsewhere === '.' || (!elsewhere && trustsPoint(sheet, hints)),
  );
  const scan = (bytes: Buffer, from: number, to: number): boolean =>
    isUtf8(bytes.subarray(from, to)) && scanner.scan(bytes, from, to);
  let unfinished: Buffer = Buffer.alloc(0);
  for await (const whole of text.member.passingBytes?.() ?? text.member.bytes()) {
    const chunk = whole.subarray(skip);
    skip = Math.max(0, skip - whole.length);
    const first = chunk.indexOf(LF) + 1;
    const last = chunk.lastIndexOf(LF) + 1;
    const joined = Buffer.concat([unfinished, chunk.subarray(0, first || chunk.length)]);
    if (joined.length > LIMITS.lineBytes) return undefined;
    if (first > 0 && !(scan(joined, 0, joined.length) && scan(chunk, first, last)))
      return undefined;
    unfinished = first > 0 ? Buffer.from(chunk.subarray(last)) : joined;
    if (scanner.line > LIMITS.rows) throw overLimit(sheet.file, LIMITS.rows, 'lines');
  }
  if (
    unfinished.length > 0 &&
    !scan(Buffer.concat([unfinished, Buffer.of(LF)]), 0, unfinished.length + 1)
  )
    return undefined;
  const { rows, lines, collectors } = scanner;
  return {
    lines: lines.subarray(0, rows),
    data: collectors.map(({ isText, codes, levels, numbers }) =>
      isText
        ? { codes: codes.subarray(0, rows), levels: [...levels.keys()] }
        : numbers.subarray(0, rows),
    ),
  };
}
