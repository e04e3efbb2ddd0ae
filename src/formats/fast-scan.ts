import { isUtf8 } from 'node:buffer';
import { ByteDictionary } from './byte-dictionary.ts';
import type { Columns, WantedColumn } from './columns.ts';
import { firstBytes, overLimit } from './container.ts';
import { LIMITS } from './limits.ts';
import { opensNote } from './notes.ts';
import {
  isMissing,
  isNumeric,
  type NumberHints,
  PLAIN_NUMBER,
  provenMark,
  trustsPoint,
} from './numbers.ts';
import { type Line, type Sheet, tidy } from './sheet.ts';

const LF = 0x0a;
const CR = 0x0d;
const QUOTE = 0x22;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));
/** Up to here the digits and the power of ten are exact, so that their quotient is correctly rounded. */
const EXACT_DIGITS = 15;
const FIRST_CAPACITY = 1 << 14;

/** What a text says of its row. */
const HAS_FIGURE = 1;
const DROPS_ROW = 2;
const IRREGULAR = 4;

class Collector {
  readonly isText: boolean;
  codes = new Uint32Array(0);
  numbers = new Float64Array(0);
  readonly dictionary = new ByteDictionary();
  /** By the dictionary's numbers. Bytes that differ only in their white space have one code. */
  readonly errorCode: number[] = [];
  readonly flagsOf: number[] = [];
  readonly levels = new Map<string | null, number>();
  readonly wanted: WantedColumn;

  constructor(wanted: WantedColumn) {
    this.wanted = wanted;
    this.isText = wanted.type === 'text';
  }
}

function resized<Values extends Uint32Array | Float64Array>(
  values: Values,
  rows: number,
  capacity: number,
): Values {
  const larger = new (values.constructor as new (length: number) => Values)(capacity);
  larger.set(values.subarray(0, rows));
  return larger;
}

/** Walks the bytes of whole lines. Any surprise makes it give up, and is then `csv-parse`'s to judge. */
class Scanner {
  rows = 0;
  line: number;
  lines = new Uint32Array(0);
  readonly collectors: Collector[];
  readonly #byIndex: (Collector | undefined)[];
  readonly #header: Line;
  readonly #delimiter: number;
  readonly #verbatim: boolean;
  readonly #allowsPoint: boolean;

  constructor(
    text: NonNullable<Sheet['text']>,
    header: Line,
    wanted: readonly WantedColumn[],
    allowsPoint: boolean,
  ) {
    this.#header = header;
    this.#delimiter = text.delimiter.charCodeAt(0);
    this.#verbatim = text.verbatim;
    this.#allowsPoint = allowsPoint;
    this.line = header.number;
    this.collectors = wanted.map((column) => new Collector(column));
    this.#byIndex = header.cells.map((_, index) =>
      this.collectors.find((each) => each.wanted.index === index),
    );
  }

  /** Takes the lines from `start` to `end`, which follows a line feed. Answers whether all were regular. */
  scan(bytes: Buffer, start: number, end: number): boolean {
    const delimiter = this.#delimiter;
    const byIndex = this.#byIndex;
    const last = byIndex.length - 1;
    // Every byte that ends a field or needs a look is at most this. Digits and letters mostly are not.
    const highest = Math.max(delimiter, QUOTE);
    let at = start;
    while (at < end) {
      this.line++;
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] === LF)) {
        at += bytes[at] === LF ? 1 : 2;
        continue;
      }
      if (this.rows === this.lines.length) this.#grow();
      const lineStart = at;
      let flags = this.#verbatim ? HAS_FIGURE : 0;
      for (let index = 0; index <= last; index++) {
        let from = at;
        let byte = bytes[at] as number;
        let to: number;
        if (byte === QUOTE) {
          from++;
          do byte = bytes[++at] as number;
          while (byte > QUOTE || (byte !== QUOTE && byte !== LF && byte !== CR && byte !== 0));
          if (byte !== QUOTE) return false;
          to = at++;
          byte = bytes[at] as number;
        } else {
          while (byte > highest || (byte !== delimiter && byte > CR && byte !== QUOTE))
            byte = bytes[++at] as number;
          to = at;
        }
        if (index === last && byte === CR) byte = bytes[++at] as number;
        if (byte !== (index === last ? LF : delimiter)) return false;
        at++;
        const collector = byIndex[index];
        if (collector)
          flags |= collector.isText
            ? this.#text(collector, bytes, from, to)
            : this.#number(collector, bytes, from, to);
      }
      if (
        flags & IRREGULAR ||
        !(flags & HAS_FIGURE) ||
        at - lineStart > LIMITS.lineBytes / 2 ||
        at - lineStart <= last + 2
      )
        return false;
      if (!(flags & DROPS_ROW)) this.lines[this.rows++] = this.line;
    }
    return true;
  }

  #text(collector: Collector, bytes: Buffer, from: number, to: number): number {
    const entry = collector.dictionary.numberOf(bytes, from, to);
    if (entry === collector.errorCode.length)
      this.#learn(collector, bytes.toString('utf8', from, to));
    collector.codes[this.rows] = collector.errorCode[entry] as number;
    return collector.flagsOf[entry] as number;
  }

  #learn({ levels, errorCode, flagsOf, wanted }: Collector, field: string): void {
    const text = this.#verbatim ? field || null : tidy(field);
    if (!levels.has(text)) levels.set(text, levels.size);
    errorCode.push(levels.get(text) as number);
    const isOdd =
      text?.includes('\ufffd') ||
      (!this.#verbatim && (text === this.#header.cells[wanted.index] || opensNote(text)));
    const hasFigure = !this.#verbatim && isNumeric(text);
    flagsOf.push(
      (isOdd ? IRREGULAR : 0) |
        (hasFigure ? HAS_FIGURE : 0) |
        (wanted.keep?.(text) === false ? DROPS_ROW : 0),
    );
  }

  #number(collector: Collector, bytes: Buffer, from: number, to: number): number {
    const first = bytes[from] === MINUS ? from + 1 : from;
    let digits = 0;
    let point = -1;
    let at = first;
    for (; at < to; at++) {
      const digit = (bytes[at] as number) - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (digit === POINT - ZERO && point < 0 && this.#allowsPoint) point = at;
      else break;
    }
    const count = to - first - (point < 0 ? 0 : 1);
    if (at === to && count > 0 && count <= EXACT_DIGITS) {
      const size = point < 0 ? digits : digits / (POWERS_OF_TEN[to - point - 1] as number);
      collector.numbers[this.rows] = first === from ? size : -size;
      return HAS_FIGURE;
    }
    const text = from === to ? '' : bytes.toString('utf8', from, to);
    const value = this.#allowsPoint && PLAIN_NUMBER.test(text) ? Number(text) : Number.NaN;
    collector.numbers[this.rows] = value;
    return Number.isFinite(value) ? HAS_FIGURE : from === to || isMissing(text) ? 0 : IRREGULAR;
  }

  #grow(): void {
    // Pages that are never written cost nothing, so long strides are cheaper than many copies.
    const capacity = Math.min(Math.max(FIRST_CAPACITY, this.rows * 12), LIMITS.rows + (1 << 21));
    this.lines = resized(this.lines, this.rows, capacity);
    for (const collector of this.collectors) {
      if (collector.isText) collector.codes = resized(collector.codes, this.rows, capacity);
      else collector.numbers = resized(collector.numbers, this.rows, capacity);
    }
  }
}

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
  for await (const whole of text.member.bytes()) {
    const chunk = whole.subarray(skip);
    skip = Math.max(0, skip - whole.length);
    const first = chunk.indexOf(LF) + 1;
    const last = chunk.lastIndexOf(LF) + 1;
    const joined = Buffer.concat([unfinished, chunk.subarray(0, first || chunk.length)]);
    if (joined.length > LIMITS.lineBytes) return undefined;
    if (first > 0 && !(scan(joined, 0, joined.length) && scan(chunk, first, last)))
      return undefined;
    unfinished = first > 0 ? chunk.subarray(last) : joined;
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
