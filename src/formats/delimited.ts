import { PopflowError } from '../errors.ts';
import { type Member, overLimit } from './container.ts';
import { decode } from './encoding.ts';
import { LIMITS } from './limits.ts';
import { HEAD_LINES, type Line, type Sheet, type TextSettings, tidy } from './sheet.ts';

/** Columns lined up with blanks, as the Human Mortality Database writes them. */
const BLANKS = ' ';
/** A tie goes to the earlier, since commas and blanks also stand inside numbers and names. */
const DELIMITERS = ['\t', ';', '|', ',', BLANKS];
const BATCH_CHARACTERS = 1 << 14;
const NEWLINE = /\r\n|\r|\n/g;

function sniffDelimiter(text: string): string {
  const lines = text
    .slice(0, 1 << 17)
    .replace(/"[^"]*"/g, 'q')
    .split(NEWLINE)
    .filter((line) => line.trim())
    .slice(0, 200);
  const scores = DELIMITERS.map((delimiter) => {
    const linesByWidth = new Map<number, number>();
    for (const line of lines) {
      const width = (delimiter === BLANKS ? line.trim().split(/\s+/) : line.split(delimiter))
        .length;
      if (width > 1) linesByWidth.set(width, (linesByWidth.get(width) ?? 0) + 1);
    }
    const commonest = Math.max(0, ...linesByWidth.values());
    const split = [...linesByWidth.values()].reduce((sum, count) => sum + count, 0);
    // Blanks and commas prove less: titles and footnotes have them too.
    return delimiter === BLANKS
      ? commonest * 0.5
      : (commonest + split) * (delimiter === ',' ? 0.35 : 0.5);
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))] as string;
}

/** Pieces of text small enough to stop early, with the limit on a line's length held. */
async function* pieces(member: Member, settings: TextSettings): AsyncGenerator<string> {
  let lineLength = 0;
  for await (const text of decode(member, settings.encoding)) {
    for (let start = 0; start < text.length; ) {
      let end = start + BATCH_CHARACTERS;
      if (/[\ud800-\udbff]/.test(text[end - 1] ?? '')) end++;
      const piece = text.slice(start, end);
      const lastBreak = Math.max(piece.lastIndexOf('\n'), piece.lastIndexOf('\r'));
      lineLength = lastBreak < 0 ? lineLength + piece.length : piece.length - lastBreak;
      if (lineLength > LIMITS.lineBytes)
        throw overLimit(member.name, LIMITS.lineBytes, 'characters in a line');
      yield piece;
      start = end;
    }
  }
}

/** A last line without its line end is fine, unless it is shorter than the line before and looks like its start. */
function looksCutOff(last: readonly string[], before: readonly string[]): boolean {
  if (last.length >= before.length) return false;
  if (last.length === 1)
    return (
      last[0] !== '' &&
      (before[0]?.startsWith(last[0] as string) === true || /^\d+$/.test(last[0] as string))
    );
  return last.some((cell) => /^[\d.,\s-]*$/.test(cell)) || last[0] === before[0];
}

async function* parseLines(
  text: NonNullable<Sheet['text']>,
  settings: TextSettings,
): AsyncGenerator<Line[]> {
  const { member, delimiter, verbatim } = text;
  const { parse } = await import('csv-parse');
  const parser = parse({
    delimiter: delimiter === BLANKS ? [BLANKS, '\t', '\xa0'] : delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: !verbatim && delimiter !== BLANKS && delimiter !== '\t',
    max_record_size: LIMITS.lineBytes * 4,
  });
  parser.on('error', () => {});
  let number = 1;
  let [before, last]: string[][] = [[], []];

  function take(): Line[] {
    const lines: Line[] = [];
    for (let record: string[] | null = parser.read(); record !== null; record = parser.read()) {
      const fields = delimiter === BLANKS ? record.filter(Boolean) : record;
      const cells = fields.map((field) => (verbatim ? field || null : tidy(field)));
      if (cells.some((cell) => cell !== null)) {
        lines.push({ number, cells });
        [before, last] = [last as string[], fields];
      }
      number++;
      for (const field of fields)
        if (field.length > 0 && /[\r\n]/.test(field)) number += field.match(NEWLINE)?.length ?? 0;
    }
    if (number > LIMITS.rows) throw overLimit(member.name, LIMITS.rows, 'lines');
    return lines;
  }

  const unclosedQuote = (): PopflowError =>
    new PopflowError(
      `${member.name}, line ${number}: a quotation mark opens here or soon after, and never closes. Close it, or get the file again if it was cut off.`,
    );
  let ending = '';
  for await (const piece of pieces(member, settings)) {
    parser.write(piece);
    ending = piece.at(-1) ?? ending;
    yield take();
    if (parser.errored) throw unclosedQuote();
  }
  const finished = new Promise((resolve) => parser.on('finish', resolve).on('error', resolve));
  parser.end();
  await finished;
  const rest = take();
  if (parser.errored) throw unclosedQuote();
  if (!/[\r\n]/.test(ending) && looksCutOff(last as string[], before as string[])) {
    throw new PopflowError(
      `${member.name}, line ${number - 1}: the file ends after ${last?.length} of ${before?.length} columns, so it looks cut off. Get it again, or end the line if it is whole.`,
    );
  }
  yield rest;
}

export async function openDelimited(
  member: Member,
  settings: TextSettings,
  verbatim = false,
): Promise<Sheet> {
  let start = '';
  if (!settings.delimiter) {
    for await (const piece of pieces(member, settings)) {
      start += piece;
      if (start.length >= 4 * BATCH_CHARACTERS) break;
    }
  }
  const text = { member, verbatim, delimiter: settings.delimiter ?? sniffDelimiter(start) };
  const head: Line[] = [];
  for await (const batch of parseLines(text, settings)) {
    head.push(...batch.slice(0, HEAD_LINES - head.length));
    if (head.length === HEAD_LINES) break;
  }
  return { file: member.name, head, settings, text, batches: () => parseLines(text, settings) };
}
