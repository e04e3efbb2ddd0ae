import type { Frame } from '../../formats/columns.ts';
import { TextColumnBuilder } from '../../tables/builder.ts';
import type { TextColumn } from '../../tables/table.ts';

function remembered<Value>(make: (index: number) => Value): (index: number) => Value {
  const made = new Map<number, Value>();
  return (index) => {
    const value = made.get(index) ?? make(index);
    made.set(index, value);
    return value;
  };
}

/** The frame with only these rows, and only the labels that they use. */
export function takeRows(frame: Frame, rows: readonly number[]): Frame {
  if (rows.length === frame.lines.length) return frame;
  return {
    ...frame,
    lines: Uint32Array.from(rows, (row) => frame.lines[row] ?? 0),
    text: remembered((index) => {
      const { codes, levels } = frame.text(index);
      const builder = new TextColumnBuilder();
      for (const row of rows) builder.add(levels[codes[row] ?? 0] ?? null);
      return builder.build();
    }),
    numbers: remembered((index) => {
      const numbers = frame.numbers(index);
      return Float64Array.from(rows, (row) => numbers[row] ?? Number.NaN);
    }),
  };
}

export function filterRows(frame: Frame, keep: (row: number) => boolean): Frame {
  const rows: number[] = [];
  for (let row = 0; row < frame.lines.length; row++) if (keep(row)) rows.push(row);
  return takeRows(frame, rows);
}

/** The rows whose label in one column passes. Each distinct label is tested once. */
export function filterByLabel(
  frame: Frame,
  index: number,
  keep: (label: string | null) => boolean,
): Frame {
  const { codes, levels } = frame.text(index);
  const isKept = levels.map(keep);
  if (!isKept.includes(false)) return frame;
  return filterRows(frame, (row) => isKept[codes[row] ?? 0] === true);
}

export function withColumn(frame: Frame, index: number, column: TextColumn): Frame {
  return { ...frame, text: (each) => (each === index ? column : frame.text(each)) };
}

export function relabel(frame: Frame, index: number, change: (label: string) => string): Frame {
  const { codes, levels } = frame.text(index);
  const changed = levels.map((label) => (label === null ? null : change(label)));
  return withColumn(frame, index, { codes, levels: changed });
}

export function labelsOf(frame: Frame, index: number): string[] {
  return [...new Set(frame.text(index).levels.filter((label) => label !== null))];
}

/** Without the rows that only head a group of others: they lack a label, and have no figure. */
export function withoutHeadings(
  frame: Frame,
  labels: readonly (number | undefined)[],
  figures: readonly (number | undefined)[],
): Frame {
  const numbers = figures.flatMap((index) => (index === undefined ? [] : [frame.numbers(index)]));
  const gappy = labels
    .flatMap((index) => (index === undefined ? [] : frame.text(index)))
    .filter(({ levels }) => levels.includes(null));
  if (gappy.length === 0) return frame;
  return filterRows(
    frame,
    (row) =>
      gappy.every(({ codes, levels }) => levels[codes[row] ?? 0] !== null) ||
      numbers.some((values) => !Number.isNaN(values[row])),
  );
}
