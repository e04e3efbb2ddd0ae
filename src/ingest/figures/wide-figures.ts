import type { Frame } from '../../formats/columns.ts';
import { columnName, inputError } from '../../formats/sheet.ts';
import type { TextColumn } from '../../tables/table.ts';
import { SEXES, type Sex } from './labels.ts';
import { ABSENT, type Figures } from './layout.ts';
import { type FrameFigures, longFigures } from './long-figures.ts';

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

interface FiguresOfAge {
  readonly age: string;
  readonly figures: Figures;
}

function repeatEach(values: Uint32Array, times: number): Uint32Array {
  const repeated = new Uint32Array(values.length * times);
  for (let at = 0; at < repeated.length; at++)
    repeated[at] = values[Math.floor(at / times)] as number;
  return repeated;
}

/** For each sex, all ages of the first row, then all ages of the second, and so on. */
function interleave(parts: readonly FiguresOfAge[], ages: readonly string[]): Figures['values'] {
  const values: Partial<Record<Sex, Float64Array>> = {};
  for (const { age, figures } of parts) {
    const offset = ages.indexOf(age);
    for (const sex of SEXES) {
      const column = figures.values[sex];
      if (!column) continue;
      values[sex] ??= new Float64Array(column.length * ages.length).fill(ABSENT);
      const all = values[sex];
      for (let row = 0; row < column.length; row++)
        all[row * ages.length + offset] = column[row] as number;
    }
  }
  return values;
}

/**
 * A wide table's figures, whose headers are the ages. Each row becomes one row for each age.
 * These stay next to each other, which keeps grouping them into series quick.
 */
export function figuresByAge(
  frame: Frame,
  spec: FrameFigures,
  columns: readonly AgeColumn[],
): Figures[] {
  const parts = columns.map(({ index, age, sex }) => ({
    age: age ?? columnName(frame.header, index),
    sex,
    figures: longFigures(frame, { ...spec, sex: sex ?? spec.sex }, index),
  }));
  const first = parts[0]?.figures;
  if (!first) return [];
  if (new Set(parts.map(({ sex, age }) => `${sex} ${age}`)).size < parts.length) {
    const problem = 'two columns have the same age group. Rename or remove one.';
    throw inputError(frame.sheet, frame.header.number, undefined, problem);
  }

  const ages = [...new Set(parts.map(({ age }) => age))];
  const lines = repeatEach(frame.lines, ages.length);
  const repeated = (label: TextColumn | string): TextColumn | string =>
    typeof label === 'string' ? label : { ...label, codes: repeatEach(label.codes, ages.length) };
  const labels = {
    area: repeated(first.labels.area),
    variant: repeated(first.labels.variant),
    period: repeated(first.labels.period),
    age: { levels: ages, codes: lines.map((_, row) => row % ages.length) },
  };
  const columnOf: Figures['columnOf'] = (what, row) => {
    const age = ages[row % ages.length];
    const part = parts.find((each) => each.age === age && what in each.figures.values);
    return (part?.figures ?? first).columnOf(what, 0);
  };
  return [{ ...first, lines, labels, values: interleave(parts, ages), columnOf }];
}
