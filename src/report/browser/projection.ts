import * as Plot from '@observablehq/plot';
import { roughly } from '../../analysis/common/figures.ts';
import { COLOURS, chart, largest, legend, lines, NARROW, type Series, unitFor } from './chart.ts';
import { type Data, distinct } from './data.ts';
import { element, figure, spoken } from './dom.ts';
import { Controls, placeIn, stageSection, type View } from './view.ts';

const STANDARD = /^(medium|published)$/;
const MOST_PYRAMIDS = 3;
const MOST_NAMED = 5;
const SEXES = [
  { name: 'male', colour: COLOURS.blue, shape: 'area' },
  { name: 'female', colour: COLOURS.orange, shape: 'area' },
] as const;

function pyramids(view: View, stage: string, place: string): HTMLElement[] {
  const { data, width } = view;
  const all = data.rowsOfPlace('projected-by-age', stage, place);
  if (all.length === 0) return [];
  const scenarios = distinct(all, 'scenario');
  const controls = new Controls(view, `${stage}-ages`);
  const standard = scenarios.filter((name) => STANDARD.test(name));
  const scenario = controls.choose('Scenario', scenarios, ...standard);
  const rows = all.filter((row) => row.scenario === scenario);
  const [youngest = 0, next = 5] = distinct(rows, 'age');
  const ageWidth = next - youngest;
  const every = distinct(rows, 'year');
  const years =
    every.length > MOST_PYRAMIDS ? [every[0], every[every.length >> 1], every.at(-1)] : every;
  const widest = largest(rows.map(({ population }) => population));
  const unit = unitFor(widest);
  const across = width < NARROW ? 1 : years.length;
  const plots = years.map((year) =>
    chart(Math.floor(width / across), {
      height: across === 1 ? 230 : 320,
      marginLeft: 36,
      x: {
        label: `Population (${unit.name})`,
        domain: [-widest / unit.size, widest / unit.size],
        nice: true,
        tickFormat: Math.abs,
        ticks: 5,
        labelAnchor: 'center',
      },
      y: { label: 'Age (years)' },
      color: { type: 'identity' },
      marks: [
        Plot.rect(
          rows.filter((row) => row.year === year),
          {
            x1: 0,
            x2: ({ sex, population }) => ((sex === 'male' ? -1 : 1) * population) / unit.size,
            y1: 'age',
            y2: ({ age }) => age + ageWidth,
            fill: ({ sex }) => SEXES.find(({ name }) => name === sex)?.colour,
            // Bars of single ages are too thin for a gap.
            insetTop: ageWidth > 1 ? 1 : -0.3,
          },
        ),
        Plot.ruleX([0], { stroke: 'white' }),
        Plot.text([String(year)], {
          frameAnchor: 'top-right',
          dy: 16,
          fontSize: 15,
          fontWeight: 600,
        }),
      ],
    }),
  );
  const row = element('div', {}, plots);
  row.style.cssText = 'display: flex; flex-wrap: wrap';
  const caption = `Scenario: ${spoken(scenario)}. The top bar holds all older ages.`;
  return [controls.element, figure('Age pyramids', caption, legend(SEXES), row)];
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

export function projectionSections(view: View): HTMLElement[] {
  const { data, width } = view;
  return data.stagesWith('totals').map((stage) => {
    const place = placeIn(view, 'totals', stage);
    const rows = data.rowsOfPlace('totals', stage, place);
    const series = distinct(rows, 'scenario').map(
      (scenario): Series => ({
        name: spoken(scenario),
        points: rows
          .filter((row) => row.scenario === scenario)
          .map(({ year, population }) => [year, population]),
        ...(STANDARD.test(scenario) && { colour: COLOURS.ink, bold: true }),
      }),
    );
    // Constant fertility can multiply a population many times over, and would flatten all other
    // lines.
    const tops = series
      .map(({ points }) => largest(points.map(([, value]) => value)))
      .sort((a, b) => a - b);
    const ceiling = 1.7 * (tops[tops.length >> 1] ?? 0);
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
        lines(width, 'Population', series, { ceiling }),
      ),
      ...pyramids(view, stage, place),
    );
  });
}
