import type { Frame } from '../../formats/columns.ts';
import { columnName, inputError, quoted } from '../../formats/sheet.ts';
import type { TextColumn } from '../../tables/table.ts';
import { areasOf, combineLabels, readFrame, textAt } from '../figures/frames.ts';
import { findHeader, type Header } from '../figures/header.ts';
import { parsePeriod, parseSex, parseUnit, word } from '../figures/labels.ts';
import type { Area, Figures, Layout } from '../figures/layout.ts';
import { type FrameFigures, longFigures, onlyRows } from '../figures/long-figures.ts';
import { MEASURES, type MeasureRules } from '../figures/measures.ts';
import type { ReadSettings } from '../figures/settings.ts';
import { type AgeColumn, figuresByAge, figuresByPeriod } from '../figures/wide-figures.ts';
import { figureColumns, isOwnHeader, type OwnColumns, ownColumns } from './own-columns.ts';

const SCALES = { persons: 1, thousands: 1e3, millions: 1e6 };

/** One unit of the table in the harmonized unit, from the settings or else the headers. */
function scaleOf(header: Header, columns: OwnColumns, settings: ReadSettings): number {
  const rules: MeasureRules = MEASURES[columns.measure];
  if (!rules.isCount && columns.measure !== 'migration') return 1 / (settings.per ?? 1);
  if (settings.unit) return SCALES[settings.unit];
  const refuse = (problem: string): never => {
    const fix = 'Set unit to persons, thousands or millions.';
    throw inputError(header.sheet, undefined, undefined, `${problem}. ${fix}`);
  };
  const [scale, otherScale] = new Set(
    figureColumns(columns)
      .filter((index) => !parsePeriod(header.line.cells[index]))
      .flatMap((index) => parseUnit(columnName(header.line, index)) ?? []),
  );
  if (otherScale !== undefined) refuse('the columns name different units');
  if (scale !== undefined) return scale;
  const note = header.sheet.head
    .filter((line) => line !== header.line)
    .flatMap(({ cells }) => cells)
    .find((cell) => /\p{L}/u.test(String(cell ?? '')) && parseUnit(String(cell)));
  if (note) refuse(`${quoted(note)} mentions a unit, but the header does not`);
  return 1;
}

/** The place label of each row, and the area that each label stands for. */
function placesOf(
  frame: Frame,
  { labels: { place, name } }: OwnColumns,
  settings: ReadSettings,
): { area: FrameFigures['area']; areas: Map<string, Area> } {
  const scheme = settings['place-codes'] === 'japan' ? 'japan' : 'own';
  if (place === undefined) {
    const code = settings.place ?? '';
    return { area: code, areas: new Map([[code, { scheme, code }]]) };
  }
  if (name === undefined || name === place)
    return { area: place, areas: areasOf(frame.text(place), (code) => ({ scheme, code })) };
  // Tables that have codes and names often leave the code empty for a region.
  const area = combineLabels(frame.text(place), frame.text(name), (code, label) => code ?? label);
  const areas = areasOf(area, (code, row) => ({ scheme, code, name: textAt(frame, name, row) }));
  return { area, areas };
}

/** The column of years. With `year_span` beside it, 2020 and 5 become 2020-2025. */
function periodsOf(frame: Frame, { year, labels }: OwnColumns): TextColumn | number | undefined {
  if (year === undefined || labels.span === undefined) return year;
  return combineLabels(frame.text(year), frame.text(labels.span), (first, span) =>
    Number(span) > 1 ? `${first}-${Number(first) + Number(span)}` : first,
  );
}

function figuresOf(frame: Frame, spec: FrameFigures, { values, wide }: OwnColumns): Figures[] {
  if (wide?.by === 'period') return figuresByPeriod(frame, spec, wide.columns);
  if (wide) {
    const ages: AgeColumn[] = wide.columns.map((index) => ({ index }));
    if (wide.allAges !== undefined) ages.push({ index: wide.allAges, age: 'total' });
    return figuresByAge(frame, spec, ages);
  }
  const hasSexColumns = values.female !== undefined || values.male !== undefined;
  return [longFigures(frame, spec, hasSexColumns ? values : (values.both ?? values))];
}

function splitBySource(figures: Figures, { codes, levels }: TextColumn): Figures[] {
  // Where the headers are ages, each row of the file has become one row for each age.
  const rowsPerLine = figures.lines.length / codes.length;
  return levels.map((source, code) => ({
    ...onlyRows(figures, (row) => codes[Math.floor(row / rowsPerLine)] === code),
    source: source ?? undefined,
  }));
}

export const ownTable: Layout = {
  id: 'own-table',
  title: 'A table of your own, long or wide',
  evidence: 'Generated files in every dialect',
  lastResort: true,
  async read(sheet, context) {
    const { settings } = context;
    const header = findHeader(sheet, (each) => isOwnHeader(each, settings));
    if (!header) return undefined;
    const columns = ownColumns(header, context);
    const { measure, labels } = columns;
    const scale = scaleOf(header, columns, settings);
    const frame = await readFrame(
      header,
      settings,
      { texts: Object.values(labels), period: columns.year, numbers: figureColumns(columns) },
      { wholePersons: scale === 1 && measure === 'population' },
    );

    const { area, areas } = placesOf(frame, columns, settings);
    // A sheet called "F" or "M" need not be about a sex.
    const sexOfSheet = word(sheet.name).length > 1 ? parseSex(sheet.name) : undefined;
    const spec: FrameFigures = {
      measure,
      scale,
      area,
      age: labels.age,
      period: periodsOf(frame, columns) ?? settings.year,
      sex: labels.sex ?? settings.sex ?? sexOfSheet,
      variant: labels.variant ?? settings.variant ?? 'estimate',
    };
    const figures = figuresOf(frame, spec, columns);
    if (labels.source === undefined) return { source: 'own', areas, figures };
    const sources = frame.text(labels.source);
    const bySource = figures.flatMap((each) => splitBySource(each, sources));
    return { source: 'own', areas, figures: bySource };
  },
};
