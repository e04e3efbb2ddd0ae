import { ByteDictionary } from './byte-dictionary.ts';
import type { WantedColumn } from './columns.ts';
import { LIMITS } from './limits.ts';
import { opensNote } from './notes.ts';
import { isMissing, isNumeric, PLAIN_NUMBER } from './numbers.ts';
import { type Line, type Sheet, tidy } from './sheet.ts';

export const LF = 0x0a;
const CR = 0x0d;
export const QUOTE = 0x22;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));
/** Up to here the digits and the power of ten are exact, so their quotient is rounded correctly. */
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
  readonly levelCodes: number[] = [];
  readonly flagsOf: number[] = [];
  readonly levels = new Map<string | null, number>();
  readonly wanted: WantedColumn;

  constructor(wanted: WantedColumn) {
    this.wanted = wanted;
    this.isText = wanted.type === 'text';
  }

  repeat(from: number, to: number): void {
    if (this.isText) this.codes[to] = this.codes[from] as number;
    else this.numbers[to] = this.numbers[from] as number;
  }
}

/** How many bytes, in whole fours, are the same from `earlier` on as from `later` on. */
function sameLength(view: DataView, earlier: number, later: number, end: number): number {
  const most = Math.min(later - earlier, end - later) - 4;
  let length = 0;
  while (
    length <= most &&
    view.getInt32(earlier + length, true) === view.getInt32(later + length, true)
  )
    length += 4;
  return length;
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

/** Walks the bytes of whole lines. At any surprise it gives up, and `csv-parse` decides. */
export class Scanner {
  rows = 0;
  line: number;
  lines = new Uint32Array(0);
  readonly collectors: Collector[];
  readonly #byIndex: (Collector | undefined)[];
  readonly #header: Line;
  readonly #delimiter: number;
  readonly #verbatim: boolean;
  readonly #allowsPoint: boolean;
  // For each field of the line before: where the next one starts, and the flags up to there.
  readonly #fieldEnds: Int32Array;
  readonly #flagsSoFar: Int32Array;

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
    this.#fieldEnds = new Int32Array(header.cells.length);
    this.#flagsSoFar = new Int32Array(header.cells.length);
    this.line = header.number;
    this.collectors = wanted.map((column) => new Collector(column));
    this.#byIndex = header.cells.map((_, index) =>
      this.collectors.find((each) => each.wanted.index === index),
    );
  }

  /** Takes the lines up to `end`, which follows a line feed. Answers whether all were regular. */
  scan(bytes: Buffer, start: number, end: number): boolean {
    const delimiter = this.#delimiter;
    const byIndex = this.#byIndex;
    const last = byIndex.length - 1;
    // Every byte that ends a field or needs a look is at most this, unlike most digits and letters.
    const highest = Math.max(delimiter, QUOTE);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const fieldEnds = this.#fieldEnds;
    const flagsSoFar = this.#flagsSoFar;
    let startBefore = -1;
    let rowBefore = 0;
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
      let index = 0;
      // Most lines start with the labels of the line before, which need no second reading.
      const same = startBefore < 0 ? -1 : sameLength(view, startBefore, lineStart, end);
      for (; index < last && (fieldEnds[index] as number) <= same; index++)
        byIndex[index]?.repeat(rowBefore, this.rows);
      if (index > 0) {
        at += fieldEnds[index - 1] as number;
        flags = flagsSoFar[index - 1] as number;
      }
      startBefore = lineStart;
      rowBefore = this.rows;
      for (; index <= last; index++) {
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
        fieldEnds[index] = at - lineStart;
        flagsSoFar[index] = flags;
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
    if (entry === collector.levelCodes.length)
      this.#learn(collector, bytes.toString('utf8', from, to));
    collector.codes[this.rows] = collector.levelCodes[entry] as number;
    return collector.flagsOf[entry] as number;
  }

  #learn({ levels, levelCodes, flagsOf, wanted }: Collector, field: string): void {
    const text = this.#verbatim ? field || null : tidy(field);
    if (!levels.has(text)) levels.set(text, levels.size);
    levelCodes.push(levels.get(text) as number);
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
