import type { ColumnData, Table } from './table.ts';

/** `published`: numbers rounded, and text made harmless to spreadsheets. `exact`: neither. */
export type TextForm = 'published' | 'exact';

const SIGNIFICANT_DIGITS = 12;
const LONGEST_NUMBER = 32;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;

export function rounded(value: number): number {
  return Number(value.toPrecision(SIGNIFICANT_DIGITS));
}

// Text that already has apostrophes in front gets one more, so that the guard can be taken off
// without doubt.
const FORMULA = /^'*\s*[=+\-@]|^'*[\t\r]/;

function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

export function csvField(text: string, form: TextForm): string {
  const shown = form === 'published' ? guardFormula(text) : text;
  return /[",\r\n]/.test(shown) ? `"${shown.replaceAll('"', '""')}"` : shown;
}

/** Writes `count` digits of a number below 2^31, ending before `end`. */
function writeDigits(bytes: Buffer, end: number, count: number, value: number): void {
  let rest = value | 0;
  for (let at = end - 1; at >= end - count; at--) {
    const next = (rest / 10) | 0;
    bytes[at] = ZERO + rest - next * 10;
    rest = next;
  }
}

/**
 * Writes `String(rounded(value))` without making either string, which would take most of
 * publishing's time.
 */
function writeRounded(bytes: Buffer, start: number, value: number): number {
  const size = Math.abs(value);
  let at = start;
  let whole = 0;
  while (whole < SIGNIFICANT_DIGITS && size >= (POWERS_OF_TEN[whole] as number)) whole++;
  if (value < 0) bytes[at++] = MINUS;
  if (size === (size | 0)) {
    writeDigits(bytes, at + (whole || 1), whole || 1, size);
    return at + (whole || 1);
  }
  let zeros = 0;
  if (whole === 0) while (zeros < 6 && size * (POWERS_OF_TEN[zeros + 1] as number) < 1) zeros++;
  const scaled = size * (POWERS_OF_TEN[SIGNIFICANT_DIGITS - whole + zeros] as number);
  const digits = Math.round(scaled);
  // Exponents, carries into a new digit and near ties are left to the language.
  if (zeros > 4 || digits >= 1e12 || digits < 1e11 || Math.abs(digits - scaled) > 0.499) {
    return start + bytes.write(String(rounded(value)), start, 'latin1');
  }
  const first = whole === 0 ? at + 2 + zeros : at + 1;
  const high = Math.floor(digits / 1e6);
  writeDigits(bytes, first + 6, 6, high);
  writeDigits(bytes, first + 12, 6, digits - high * 1e6);
  for (let place = at; place < first; place++) bytes[place] = ZERO;
  for (let place = at; place < at + whole; place++) bytes[place] = bytes[place + 1] as number;
  const point = at + (whole || 1);
  bytes[point] = POINT;
  let end = first + SIGNIFICANT_DIGITS;
  while (bytes[end - 1] === ZERO) end--;
  return end === point + 1 ? point : end;
}

interface Syntax {
  readonly start: string;
  readonly end: string;
  readonly missing: string;
  readonly betweenRows: string;
  readonly afterRow: string;
  beforeCell(name: string, index: number): string;
  text(value: string): string;
}

function append(bytes: Buffer, at: number, piece: Uint8Array): number {
  for (let index = 0; index < piece.length; index++) bytes[at + index] = piece[index] as number;
  return at + piece.length;
}

function write(table: Table, form: TextForm, syntax: Syntax): Buffer {
  const [missing, betweenRows, afterRow] = [
    syntax.missing,
    syntax.betweenRows,
    syntax.afterRow,
  ].map((text) => Buffer.from(text)) as [Buffer, Buffer, Buffer];
  const columns = Object.keys(table.schema.columns).map((name, index) => {
    const data: ColumnData = table.column(name);
    const isText = !(data instanceof Float64Array);
    const levels = isText
      ? data.levels.map((level) => (level === null ? missing : Buffer.from(syntax.text(level))))
      : [];
    const before = Buffer.from(syntax.beforeCell(name, index));
    return {
      before,
      levels,
      codes: isText ? data.codes : undefined,
      numbers: isText ? undefined : data,
    };
  });
  // Room for the longest possible text. Pages that are never written cost nothing.
  let room =
    Buffer.byteLength(syntax.start + syntax.end) +
    table.numRows * (betweenRows.length + afterRow.length);
  for (const { before, levels, codes } of columns) {
    room += table.numRows * (before.length + (codes ? 0 : LONGEST_NUMBER));
    if (codes)
      for (let row = 0; row < codes.length; row++)
        room += (levels[codes[row] as number] as Buffer).length;
  }
  const bytes = Buffer.allocUnsafe(room);
  let at = bytes.write(syntax.start);
  for (let row = 0; row < table.numRows; row++) {
    if (row > 0) at = append(bytes, at, betweenRows);
    for (const { before, levels, codes, numbers } of columns) {
      at = append(bytes, at, before);
      if (codes) {
        at = append(bytes, at, levels[codes[row] as number] as Buffer);
        continue;
      }
      const value = (numbers as Float64Array)[row] as number;
      if (Number.isNaN(value)) at = append(bytes, at, missing);
      else
        at =
          form === 'published'
            ? writeRounded(bytes, at, value)
            : at + bytes.write(String(value), at, 'latin1');
    }
    at = append(bytes, at, afterRow);
  }
  return bytes.subarray(0, at + bytes.write(syntax.end, at));
}

export function toCsv(table: Table, form: TextForm): Buffer {
  const header = Object.keys(table.schema.columns).map((name) => csvField(name, form));
  return write(table, form, {
    start: `${header.join(',')}\n`,
    end: '',
    missing: '',
    betweenRows: '',
    afterRow: '\n',
    beforeCell: (_, index) => (index === 0 ? '' : ','),
    text: (value) => csvField(value, form),
  });
}

/** An array of row objects, one a line. */
export function toJson(table: Table): Buffer {
  return write(table, 'published', {
    start: '[',
    end: '\n]\n',
    missing: 'null',
    betweenRows: ',',
    afterRow: '}',
    beforeCell: (name, index) => `${index === 0 ? '\n{' : ','}${JSON.stringify(name)}:`,
    text: (value) => JSON.stringify(value),
  });
}
