import { type Frame, readColumns, type WantedColumn } from '../../formats/columns.ts';
import type { NumberHints } from '../../formats/numbers.ts';
import type { TextColumn } from '../../tables/table.ts';
import type { Header } from './header.ts';
import { parsePeriod } from './labels.ts';
import type { Area } from './layout.ts';
import type { ReadSettings } from './settings.ts';

type Index = number | undefined;

export function keepsYear({ years }: ReadSettings, year: number): boolean {
  if (!years) return true;
  const { from = year, to = year, every } = years;
  return year >= from && year <= to && year % every === 0;
}

/** Reads the columns at these indices; an undefined one is a column that the file does not have. */
export function readFrame(
  header: Header,
  settings: ReadSettings,
  columns: { texts: readonly Index[]; numbers: readonly Index[]; period?: Index },
  hints?: NumberHints,
): Promise<Frame> {
  const present = (indices: readonly Index[]): number[] => [
    ...new Set(indices.filter((index) => index !== undefined)),
  ];
  const keep = (label: string | null): boolean => {
    const period = parsePeriod(label);
    // A label that is not a year is kept, so that it gets an error with its line.
    return !period || keepsYear(settings, period.year);
  };
  const wanted = [
    ...present([...columns.texts, columns.period]).map(
      (index): WantedColumn => ({
        index,
        type: 'text',
        keep: settings.years && index === columns.period ? keep : undefined,
      }),
    ),
    ...present(columns.numbers).map((index): WantedColumn => ({ index, type: 'number' })),
  ];
  return readColumns(header.sheet, header.line, wanted, hints);
}

export function textAt(frame: Frame, index: Index, row: number): string | undefined {
  if (index === undefined) return undefined;
  const { codes, levels } = frame.text(index);
  return levels[codes[row] as number] ?? undefined;
}

/** One area for each label of a column, described from the first row that has it. */
export function areasOf(
  { codes, levels }: TextColumn,
  describe: (label: string, row: number) => Area,
): Map<string, Area> {
  const areas = new Map<string, Area>();
  const seen = new Uint8Array(levels.length);
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row] as number;
    if (seen[code]) continue;
    seen[code] = 1;
    const label = levels[code];
    if (label) areas.set(label, describe(label, row));
  }
  return areas;
}

/** One label from the two of each row. `join` is called once for each distinct pair. */
export function combineLabels(
  a: TextColumn,
  b: TextColumn,
  join: (a: string | null, b: string | null) => string | null,
): TextColumn {
  const levels = new Map<string | null, number>();
  const codeByPair = new Map<number, number>();
  const codes = new Uint32Array(a.codes.length);
  for (let row = 0; row < codes.length; row++) {
    const first = a.codes[row] as number;
    const second = b.codes[row] as number;
    const pair = first * b.levels.length + second;
    let code = codeByPair.get(pair);
    if (code === undefined) {
      const label = join(a.levels[first] ?? null, b.levels[second] ?? null);
      code = levels.get(label) ?? levels.size;
      levels.set(label, code);
      codeByPair.set(pair, code);
    }
    codes[row] = code;
  }
  return { codes, levels: [...levels.keys()] };
}
