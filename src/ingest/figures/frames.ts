import { type Frame, readColumns, type WantedColumn } from '../../formats/columns.ts';
import type { NumberHints } from '../../formats/numbers.ts';
import { columnName, inputError, quoted } from '../../formats/sheet.ts';
import type { TextColumn } from '../../tables/table.ts';
import type { Header } from './header.ts';
import { parsePeriod, parseSex, SEXES, type Sex } from './labels.ts';
import { ABSENT, type Area, type Figures } from './layout.ts';
import type { ReadSettings } from './settings.ts';

type Index = number | undefined;

export function keepsYear({ years }: ReadSettings, year: number): boolean {
  return (
    !years ||
    (year >= (years.from ?? year) && year <= (years.to ?? year) && year % years.every === 0)
  );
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
    // A label that is no year stays, to be refused with its line.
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

/** One label from the two of each row. */
export function combine(
  a: TextColumn,
  b: TextColumn,
  join: (a: string | null, b: string | null) => string | null,
): TextColumn {
  const levels = new Map<string | null, number>();
  const codeByLabel = new Map<number, number>();
  const codes = new Uint32Array(a.codes.length);
  for (let row = 0; row < codes.length; row++) {
    const [first, second] = [a.codes[row] as number, b.codes[row] as number];
    const pair = first * b.levels.length + second;
    let code = codeByLabel.get(pair);
    if (code === undefined) {
      const label = join(a.levels[first] ?? null, b.levels[second] ?? null);
      code = levels.get(label) ?? levels.size;
      levels.set(label, code);
      codeByLabel.set(pair, code);
    }
    codes[row] = code;
  }
  return { codes, levels: [...levels.keys()] };
}

/** A column's index, a column made from others, or one label for all rows. */
type LabelSource = number | TextColumn | string;

export type FrameFigures = Pick<Figures, 'measure' | 'scale' | 'resolution' | 'estimatesUntil'> & {
  readonly area: LabelSource;
  readonly variant: LabelSource;
  readonly period?: LabelSource;
  readonly age?: LabelSource;
  /** A column, or the sex of all rows. Not needed where the figures' columns are by sex. */
  readonly sex?: number | Sex;
};

function bySex(frame: Frame, sex: number | Sex, values: Float64Array): Figures['values'] {
  if (typeof sex === 'string') return { [sex]: values };
  const { codes, levels } = frame.text(sex);
  const sexes = levels.map(parseSex);
  const odd = codes.findIndex((code) => !sexes[code]);
  if (odd >= 0) {
    const fault = `${quoted(levels[codes[odd] as number])} is not a sex. Write female, male or both.`;
    throw inputError(frame.sheet, frame.lines[odd], columnName(frame.header, sex), fault);
  }
  const split = SEXES.filter((each) => sexes.includes(each)).map((each) => [
    each,
    values.map((value, row) => (sexes[codes[row] as number] === each ? value : ABSENT)),
  ]);
  return Object.fromEntries(split);
}

/** A long table's figures: one column of them, or one for each sex. */
export function longFigures(
  frame: Frame,
  spec: FrameFigures,
  columns: number | Partial<Record<Sex, Index>>,
): Figures {
  const { area, variant, period = '', age, sex = 'both', ...facts } = spec;
  const resolve = (source: LabelSource): TextColumn | string =>
    typeof source === 'number' ? frame.text(source) : source;
  const present = Object.entries(columns).flatMap(([each, index]) =>
    index === undefined ? [] : [[each, frame.numbers(index)]],
  );
  return {
    ...facts,
    sheet: frame.sheet,
    lines: frame.lines,
    labels: {
      area: resolve(area),
      variant: resolve(variant),
      period: resolve(period),
      age: age === undefined ? age : resolve(age),
    },
    values:
      typeof columns === 'number'
        ? bySex(frame, sex, frame.numbers(columns))
        : Object.fromEntries(present),
    columnOf(what) {
      const isSex = what === 'both' || what === 'female' || what === 'male';
      const index = isSex ? (typeof columns === 'number' ? columns : columns[what]) : spec[what];
      return typeof index === 'number' ? columnName(frame.header, index) : undefined;
    },
  };
}

/** A wide table's figures, whose headers are the periods. */
export function figuresByPeriod(
  frame: Frame,
  spec: FrameFigures,
  columns: readonly number[],
): Figures[] {
  return columns.map((index) =>
    longFigures(frame, { ...spec, period: columnName(frame.header, index) }, index),
  );
}

export interface AgeColumn {
  readonly index: number;
  /** Default: its header. */
  readonly age?: string;
  /** Default: the table's. */
  readonly sex?: Sex;
}

/** A wide table's figures, whose headers are the ages. A row's ages stay together, as the harmonizer works by rows. */
export function figuresByAge(
  frame: Frame,
  spec: FrameFigures,
  columns: readonly AgeColumn[],
): Figures[] {
  const parts = columns.map(({ index, sex = spec.sex }) =>
    longFigures(frame, { ...spec, sex }, index),
  );
  const [first] = parts;
  if (!first) return [];
  const names = columns.map(({ index, age }) => age ?? columnName(frame.header, index));
  const levels = [...new Set(names)];
  if (new Set(columns.map(({ sex }, at) => `${sex} ${names[at]}`)).size < columns.length) {
    throw inputError(
      frame.sheet,
      frame.header.number,
      undefined,
      'two columns have the same age group. Rename or remove one.',
    );
  }
  const [width, length] = [levels.length, levels.length * frame.lines.length];
  const repeated = (codes: Uint32Array): Uint32Array => {
    const all = new Uint32Array(length);
    for (let cell = 0; cell < length; cell++) all[cell] = codes[Math.floor(cell / width)] as number;
    return all;
  };
  const spread = (label: TextColumn | string): TextColumn | string =>
    typeof label === 'string' ? label : { ...label, codes: repeated(label.codes) };
  const values: Partial<Record<Sex, Float64Array>> = {};
  for (const [at, part] of parts.entries()) {
    for (const [sex, own] of Object.entries(part.values) as [Sex, Float64Array][]) {
      values[sex] ??= new Float64Array(length).fill(ABSENT);
      const all = values[sex];
      for (
        let row = 0, cell = levels.indexOf(names[at] as string);
        row < own.length;
        row++, cell += width
      )
        all[cell] = own[row] as number;
    }
  }
  const { area, variant, period } = first.labels;
  const age = { levels, codes: new Uint32Array(length).map((_, cell) => cell % width) };
  const labels = { area: spread(area), variant: spread(variant), period: spread(period), age };
  const columnOf: Figures['columnOf'] = (what, row) =>
    (
      parts.find((part, at) => names[at] === levels[row % width] && what in part.values) ?? first
    ).columnOf(what, 0);
  return [{ ...first, lines: repeated(frame.lines), labels, values, columnOf }];
}
