import * as Plot from '@observablehq/plot';
import { signedPeople } from '../../analysis/common/figures.ts';
import type { RowOf } from '../data/kinds.ts';
import { COLOURS, chart, largest, legend, NARROW, nameAxis } from './chart.ts';
import { withRows } from './chart-records.ts';
import { figure, formatted } from './dom.ts';
import { FACTORS, GROWTH, measuredAgainst, oneDecomposition } from './factors.ts';
import { Controls, placeIn, stageSection, type View } from './view.ts';

const PLACES_COMPARED = 15;

function ownBars(width: number, row: RowOf<'contributions'>, label: string): Element {
  const bars = [...FACTORS, GROWTH].map(({ column, name, colour }) => ({
    name,
    colour,
    value: row[column],
  }));
  const text = {
    y: 'name',
    x: 'value',
    text: ({ value }: { value: number }) => `${value > 0 ? '+' : ''}${formatted(value)}`,
  };
  const reach = largest(bars.map(({ value }) => Math.abs(value)));
  return chart(width, {
    height: 210,
    marginTop: 6,
    marginLeft: 96,
    x: {
      label,
      inset: 42,
      ticks: width < NARROW ? 3 : 7,
      grid: true,
      ...(reach === 0 && { domain: [-1, 1] }),
    },
    y: { label: null, domain: bars.map(({ name }) => name), tickSize: 0 },
    color: { type: 'identity' },
    marks: [
      Plot.barX(bars, { y: 'name', x: 'value', fill: 'colour' }),
      Plot.text(
        bars.filter(({ value }) => value >= 0),
        { ...text, textAnchor: 'start', dx: 4 },
      ),
      Plot.text(
        bars.filter(({ value }) => value < 0),
        { ...text, textAnchor: 'end', dx: -4 },
      ),
      Plot.ruleX([0]),
    ],
  });
}

function migrantsNote({
  place,
  net_migrants: migrants,
  base_population: base,
}: RowOf<'contributions'>): string {
  if (Number.isNaN(migrants)) return '';
  if (place === 'UN-900')
    return (
      'The world has no net migrants. Those of its countries sum to ' +
      `${signedPeople(migrants)}, which is an error of rounding or inferring them.`
    );
  return (
    `Net migrants: ${signedPeople(migrants)}, or ${formatted((100 * migrants) / base)}% of the ` +
    "base population. Migration's contribution also counts their children and their deaths."
  );
}

function comparedBars(
  { data, width }: View,
  rows: readonly RowOf<'contributions'>[],
  label: string,
): Element[] {
  const places = rows
    .toSorted((a, b) => b.growth_pct - a.growth_pct)
    .map((row) => ({ ...row, label: data.name(row.place) }));
  const parts = places.flatMap((row) =>
    FACTORS.map(({ column, name, colour }) => ({
      label: row.label,
      name,
      colour,
      value: row[column],
    })),
  );
  const { marginLeft, axis } = nameAxis(
    width,
    places.map((row) => row.label),
  );
  const plot = chart(width, {
    height: 50 + 24 * places.length,
    marginTop: 6,
    marginLeft,
    x: { label, grid: true, nice: true, ticks: width < NARROW ? 4 : 8 },
    y: { domain: places.map((row) => row.label) },
    color: { type: 'identity' },
    marks: [
      axis,
      Plot.barX(parts, {
        y: 'label',
        x: 'value',
        fill: 'colour',
        stroke: 'white',
        strokeWidth: 0.5,
        tip: true,
        title: ({ name, value }) => `${name}: ${formatted(value)}`,
      }),
      Plot.ruleX([0]),
      Plot.dot(places, { y: 'label', x: 'growth_pct', fill: COLOURS.ink, stroke: 'white', r: 4.5 }),
    ],
  });
  return [
    legend([
      ...FACTORS.map((factor) => ({ ...factor, shape: 'area' as const })),
      { ...GROWTH, shape: 'dots' },
    ]),
    withRows(plot, places),
  ];
}

export function decompositionSections(view: View): HTMLElement[] {
  const { data, width } = view;
  return data.stagesWith('contributions').flatMap((stage) => {
    const place = placeIn(view, 'contributions', stage);
    const controls = new Controls(view, stage);
    const rows = oneDecomposition(controls, data.rows('contributions', stage));
    const own = rows.find((row) => row.place === place);
    if (!own) return [];
    const label = `Percent of the ${own.base_year} population`;
    const biggest = rows
      .filter((row) => data.isUnit(row.place))
      .sort((a, b) => b.base_population - a.base_population)
      .slice(0, PLACES_COMPARED);
    return stageSection(
      view,
      stage,
      `What drives growth: ${data.name(place)}`,
      controls.element,
      figure(
        `Contributions to growth, ${own.base_year} to ${own.year}`,
        `The four factors add up to the growth. ${measuredAgainst(own)} ${migrantsNote(own)}`,
        withRows(ownBars(width, own, label), [{ name: data.name(place), ...own }]),
      ),
      biggest.length > 1 &&
        figure(
          `The ${biggest.length} largest places`,
          measuredAgainst(own),
          comparedBars(view, biggest, label),
        ),
    );
  });
}
