import * as Plot from '@observablehq/plot';
import { roughly } from '../../analysis/common/figures.ts';
import { COLOURS, chart, largest, legend, lines, NARROW, type Series, unitFor } from './chart.ts';
import { type Data, distinct } from './data.ts';
import { element, figure, spoken } from './dom.ts';
import { placeIn, stageSection, type View } from './view.ts';

const STANDARD = /^(medium|published)$/;
const MOST_PYRAMIDS = 3;
const MOST_NAMED = 5;
const SEXES = [
  { name: 'male', colour: COLOURS.blue, shape: 'area' },
  { name: 'female', colour: COLOURS.orange, shape: 'area' },
] as const;

function pyramids({ data, width }: View, stage: string, place: string): HTMLElement | false {
  const all = data.rows('projected-by-age', stage).filter((row) => row.place === place);
  const scenario =
    distinct(all, 'scenario').find((name) => STANDARD.test(name)) ?? all[0]?.scenario;
  if (scenario === undefined) return false;
  const rows = all.filter((row) => row.scenario === scenario);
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
            y2: ({ age }) => age + 5,
            fill: ({ sex }) => SEXES.find(({ name }) => name === sex)?.colour,
            insetTop: 1,
          },
        ),
        Plot.ruleX([0], { stroke: 'white' }),
        Plot.text([String(year)], { frameAnchor: 'top-right', fontSize: 15, fontWeight: 600 }),
      ],
    }),
  );
  const row = element('div', {}, plots);
  row.style.cssText = 'display: flex; flex-wrap: wrap';
  return figure(
    'Age pyramids',
    `Scenario: ${spoken(scenario)}. The top bar holds all older ages.`,
    legend(SEXES),
    row,
  );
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

export function projectionSections(view: View): HTMLElement[] {
  const { data, width } = view;
  return data.stagesWith('totals').map((stage) => {
    const place = placeIn(view, 'totals', stage);
    const rows = data.rows('totals', stage).filter((row) => row.place === place);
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
    const caption = `${offChart} ${missingMembers(data, place)}`.trim();
    return stageSection(
      view,
      stage,
      `Projections: ${data.name(place)}`,
      figure(
        'Population under each scenario',
        caption,
        lines(width, 'Population', series, { ceiling }),
      ),
      pyramids(view, stage, place),
    );
  });
}
