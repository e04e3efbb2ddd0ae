import { roughly } from '../../analysis/common/figures.ts';
import type { RowOf } from '../data/kinds.ts';
import { standardAmong } from '../data/standard.ts';
import { COLOURS, largest, lines, type Series } from './chart.ts';
import { type Data, distinct } from './data.ts';
import { figure, spoken } from './dom.ts';
import { historySeries } from './history.ts';
import { pyramidRow } from './pyramids.ts';
import { Controls, ofKind, placeIn, stageSection, type View } from './view.ts';

const MOST_PYRAMIDS = 3;
const MOST_NAMED = 5;

function pyramids(view: View, stage: string, place: string): HTMLElement[] {
  const { data, width } = view;
  const all = data.rowsOfPlace('projected-by-age', stage, place);
  if (all.length === 0) return [];
  const scenarios = distinct(all, 'scenario');
  const controls = new Controls(view, `${stage}-ages`);
  const scenario = controls.choose('Scenario', scenarios, standardAmong(scenarios) ?? '');
  const rows = all.filter((row) => row.scenario === scenario);
  const every = distinct(rows, 'year');
  const middle = every[every.length >> 1];
  const years = every.length > MOST_PYRAMIDS ? [every[0], middle, every.at(-1)] : every;
  const panels = years.map((year) => ({
    label: String(year),
    rows: rows.filter((row) => row.year === year),
  }));
  const caption = `Scenario: ${spoken(scenario)}. The top bar holds all older ages.`;
  const drawn = figure('Age pyramids', caption, pyramidRow(width, panels));
  return [controls.element, ofKind('projected-by-age', drawn)];
}

function missingMembers(data: Data, place: string): string {
  const region = data
    .rows('regions')
    .find((row) => row.place === place && row.status === 'partial');
  if (!region) return '';
  const names = region.missing.split(' ').map((member) => data.name(member));
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  const share = Number.isNaN(region.missing_pct)
    ? 'an unknown share'
    : `${roughly(region.missing_pct)}%`;
  return (
    `Without ${names.slice(0, MOST_NAMED).join(', ')}${more}, which cannot be projected: ` +
    `${share} of its people.`
  );
}

/** What was done to the place's inputs, or for a region to those of any place. */
function inputNotes(data: Data, stage: string, place: string): string[] {
  // A report may hold a five-year projection of the same place, whose inputs are others.
  const [first, second] = data.rowsOfPlace('totals', stage, place);
  const isYearly = Number(second?.year) - Number(first?.year) === 1;
  const all = isYearly || data.stagesWith('totals').length === 1 ? data.rows('schedule-notes') : [];
  const own = all.filter((row) => row.place === place);
  const notes = own.length > 0 || data.isUnit(place) ? own : all;
  const sentence = (column: 'graduated' | 'carried' | 'borrowed', start: string): string => {
    const names = new Set(notes.flatMap((row) => row[column].split(', ')).filter(Boolean));
    return names.size > 0 ? `${start}: ${[...names].join(', ')}.` : '';
  };
  return [
    own.some(({ precision }) => precision === 'rough')
      ? 'Rough: this place is so small that rounding in its inputs can change the result greatly.'
      : '',
    sentence('graduated', 'Graduated to single ages and years'),
    sentence('carried', 'Carried past their last year'),
    sentence('borrowed', 'Borrowed'),
  ];
}

/** A line for each scenario of these rows. The standard one stands out. */
function scenarioSeries(rows: readonly RowOf<'totals'>[], standard?: string): Series[] {
  return distinct(rows, 'scenario').map((scenario) => ({
    name: spoken(scenario),
    points: rows
      .filter((row) => row.scenario === scenario)
      .map(({ year, population }) => [year, population]),
    ...(scenario === standard && { colour: COLOURS.ink, bold: true }),
  }));
}

/** The user's scenarios apart from the built-in ones, among which they would be lost. */
function ownFigure({ data, width }: View, stage: string, place: string): HTMLElement | false {
  const own = data.projections.get(stage)?.own ?? [];
  const rows = data.rowsOfPlace('totals', stage, place);
  const standard = standardAmong(distinct(rows, 'scenario'));
  if (own.length === 0) return false;
  const pathOf = (name?: string): string =>
    String(rows.flatMap((row) => (row.scenario === name ? row.population : [])));
  const idle = own.filter(({ name }) => name !== standard && pathOf(name) === pathOf(standard));
  const caption = own.map(
    (each) =>
      `${each.name}: ${each.description}` +
      `${idle.includes(each) ? ', which changes nothing here' : ''}.`,
  );
  const shown = [standard, ...own.filter((each) => !idle.includes(each)).map(({ name }) => name)];
  const series = scenarioSeries(
    rows.filter((row) => shown.includes(row.scenario)),
    standard,
  );
  return figure(
    'Your scenarios',
    caption.join(' '),
    shown.length > 1 && lines(width, 'Population', series),
  );
}

export function projectionSections(view: View): HTMLElement[] {
  const { data, width } = view;
  return data.stagesWith('totals').map((stage) => {
    const place = placeIn(view, 'totals', stage);
    const rows = data.rowsOfPlace('totals', stage, place);
    const series = scenarioSeries(rows, standardAmong(distinct(rows, 'scenario')));
    const history = historySeries(data, stage, place);
    // Constant fertility can multiply a population many times over, and would flatten all other
    // lines.
    const tops = series
      .map(({ points }) => largest(points.map(([, value]) => value)))
      .sort((a, b) => a - b);
    const past = largest(history.flatMap(({ points }) => points.map(([, value]) => value)));
    const ceiling = Math.max(1.7 * (tops[tops.length >> 1] ?? 0), past);
    const offChart = (tops.at(-1) ?? 0) > ceiling ? 'The highest scenarios run off the chart.' : '';
    const caption = [offChart, missingMembers(data, place), ...inputNotes(data, stage, place)]
      .filter(Boolean)
      .join(' ');
    return stageSection(
      view,
      stage,
      `Projections: ${data.name(place)}`,
      figure(
        'Population under each scenario',
        caption,
        lines(width, 'Population', [...history, ...series], { ceiling }),
      ),
      ownFigure(view, stage, place),
      ...pyramids(view, stage, place),
    );
  });
}
