import type { Frame } from '../../formats/columns.ts';
import { columnName, inputError, quoted } from '../../formats/sheet.ts';
import type { TextColumn } from '../../tables/table.ts';
import { parseSex, SEXES, type Sex } from './labels.ts';
import { ABSENT, type Figures, type Label } from './layout.ts';

/** A column's index, a column made from others, or one label for all rows. */
type LabelSource = number | TextColumn | string;

/** What the figures of a frame measure, and where their labels are. */
export type FrameFigures = Pick<
  Figures,
  'measure' | 'scale' | 'resolution' | 'estimatesUntil' | 'isDownload' | 'source'
> & {
  readonly area: LabelSource;
  readonly variant: LabelSource;
  readonly period?: LabelSource;
  readonly age?: LabelSource;
  /** A column, or the sex of all rows. Not needed where each sex has a column of figures. */
  readonly sex?: number | Sex;
};

/** The result of `columnFor` for each sex that has one. */
function forEachSex(columnFor: (sex: Sex) => Float64Array | undefined): Figures['values'] {
  const values: Partial<Record<Sex, Float64Array>> = {};
  for (const sex of SEXES) {
    const column = columnFor(sex);
    if (column) values[sex] = column;
  }
  return values;
}

function masked(values: Float64Array, keep: (row: number) => boolean): Float64Array {
  return values.map((value, row) => (keep(row) ? value : ABSENT));
}

/** The same figures, with those of all other rows marked as absent. */
export function onlyRows(figures: Figures, keep: (row: number) => boolean): Figures {
  const values = forEachSex((sex) => figures.values[sex] && masked(figures.values[sex], keep));
  return { ...figures, values };
}

function splitBySex(frame: Frame, sex: number | Sex, values: Float64Array): Figures['values'] {
  if (typeof sex === 'string') return { [sex]: values };
  const { codes, levels } = frame.text(sex);
  const sexes = levels.map(parseSex);
  const badRow = codes.findIndex((code) => !sexes[code]);
  if (badRow >= 0) {
    const label = quoted(levels[codes[badRow] as number]);
    const problem = `${label} is not a sex. Write female, male or both.`;
    throw inputError(frame.sheet, frame.lines[badRow], columnName(frame.header, sex), problem);
  }
  return forEachSex((each) =>
    sexes.includes(each)
      ? masked(values, (row) => sexes[codes[row] as number] === each)
      : undefined,
  );
}

/** A long table's figures: one column of them, or one for each sex. */
export function longFigures(
  frame: Frame,
  spec: FrameFigures,
  columns: number | Partial<Record<Sex, number>>,
): Figures {
  const { area, variant, period = '', age, sex = 'both', ...facts } = spec;
  const labelsFrom = (source: LabelSource): TextColumn | string =>
    typeof source === 'number' ? frame.text(source) : source;
  const sourceOf = (what: Label | Sex): LabelSource | undefined => {
    if (what !== 'both' && what !== 'female' && what !== 'male') return spec[what];
    return typeof columns === 'number' ? columns : columns[what];
  };
  return {
    ...facts,
    sheet: frame.sheet,
    lines: frame.lines,
    labels: {
      area: labelsFrom(area),
      variant: labelsFrom(variant),
      period: labelsFrom(period),
      age: age === undefined ? undefined : labelsFrom(age),
    },
    values:
      typeof columns === 'number'
        ? splitBySex(frame, sex, frame.numbers(columns))
        : forEachSex((each) =>
            columns[each] === undefined ? undefined : frame.numbers(columns[each]),
          ),
    columnOf(what) {
      const source = sourceOf(what);
      return typeof source === 'number' ? columnName(frame.header, source) : undefined;
    },
  };
}
