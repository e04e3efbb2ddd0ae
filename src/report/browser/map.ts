import * as Plot from '@observablehq/plot';
import { quantile } from '../../demography/statistics.ts';
import { type Point, unpackOutline } from '../data/outlines.ts';
import { COLOURS } from './chart.ts';
import type { Data } from './data.ts';
import { figure, formatted, section } from './dom.ts';
import { FACTORS, GROWTH, measuredAgainst, oneDecomposition } from './factors.ts';
import { Controls, type View, withBasis } from './view.ts';

interface Outline {
  readonly place: string;
  readonly type: 'MultiPolygon';
  readonly coordinates: Point[][][];
}

/** A degree of longitude, in degrees of latitude, in the middle of Japan. */
const SQUEEZE = Math.cos((37 * Math.PI) / 180);
const flat = ([longitude, latitude]: Point): Point => [longitude * SQUEEZE, latitude];
const FRAME = {
  type: 'MultiPoint',
  coordinates: [flat([127.3, 30]), flat([146.2, 45.7])],
} as const;
const INSET_EDGE = [
  flat([127.5, 38.4]),
  flat([133.5, 38.4]),
  flat([137.5, 42]),
  flat([137.5, 45.5]),
];

/** The southern islands move into the empty corners, as on Japanese maps. */
function placed(ring: Point[]): Point[] {
  const [longitude = 0, latitude = 0] = ring[0] ?? [];
  const [east, north] = latitude >= 30 ? [0, 0] : longitude < 133 ? [5, 15] : [2, 6];
  return ring.map(([x, y]) => flat([x + east, y + north]));
}

let outlines: Outline[] | undefined;

function outlinesOf(data: Data): Outline[] {
  outlines ??= data.rows('boundaries').map(({ place, geometry }) => {
    const coordinates = unpackOutline(geometry);
    return {
      place,
      type: 'MultiPolygon',
      coordinates: coordinates.map((polygon) => polygon.map(placed)),
    };
  });
  return outlines;
}

export function mapSections(view: View): HTMLElement[] {
  const { data, width, place } = view;
  const [stage] = data.stagesWith('contributions');
  if (stage === undefined || data.stagesWith('boundaries').length === 0) return [];
  const controls = new Controls(view, 'map');
  const stationary = data.rows('stationary');
  const shown = controls.choose('Show', [
    ...[GROWTH, ...FACTORS].map(({ name }) => name),
    ...(stationary.length > 0 ? ['Momentum'] : []),
  ]);
  const column = [GROWTH, ...FACTORS].find(({ name }) => name === shown)?.column;
  const rows = column ? oneDecomposition(controls, data.rows('contributions', stage)) : [];
  const values = new Map(
    column
      ? rows.map((row) => [row.place, row[column]])
      : stationary.map((row) => [row.place, row.momentum]),
  );
  // Fukushima was projected as a whole only, so its municipalities show the prefecture's figure.
  const divided = new Set([...values.keys()].map((id) => data.place(id).parent));
  const areas = outlinesOf(data).map((outline) => {
    const { parent } = data.place(outline.place);
    const id = values.has(outline.place) || divided.has(parent) ? outline.place : parent;
    return { ...outline, id, value: values.get(id) };
  });
  const known = areas.filter(({ value }) => value !== undefined);
  const pivot = column ? 0 : 1;
  const reach =
    quantile(
      known.map(({ value = 0 }) => Math.abs(value - pivot)),
      0.98,
    ) || 1;
  const label = column
    ? `${shown}, ${rows[0]?.base_year} to ${rows[0]?.year} (% of the ${rows[0]?.base_year} ` +
      'population)'
    : 'Momentum (final over present population)';
  const side = Math.min(width, 760);
  const map = Plot.plot({
    width: side,
    height: side * 1.04,
    projection: { type: 'reflect-y', domain: { ...FRAME, coordinates: [...FRAME.coordinates] } },
    color: { type: 'linear', scheme: 'RdBu', domain: [pivot - reach, pivot + reach], clamp: true },
    marks: [
      Plot.geo(
        areas.filter(({ value }) => value === undefined),
        { fill: '#d5d9de' },
      ),
      Plot.geo(known, {
        fill: 'value',
        stroke: '#5a6472',
        strokeWidth: 0.12,
        title: ({ id, value }) => `${data.name(id)}: ${formatted(value, column ? 1 : 2)}`,
      }),
      Plot.geo(
        known.filter(({ id }) => id === place),
        { stroke: COLOURS.ink, strokeWidth: 1.5 },
      ),
      Plot.line(INSET_EDGE, { stroke: COLOURS.grey, strokeWidth: 1 }),
    ],
  });
  map.addEventListener('click', ({ target }) => {
    // D3 leaves each shape's index on its element.
    const { __data__: index, firstChild } = target as Element & { __data__?: number };
    const area = firstChild && index !== undefined ? known[index] : undefined;
    if (area) view.pick(area.id);
  });
  const ramp = map.legend('color', {
    label,
    width: Math.min(width, 400),
    marginLeft: 12,
    marginRight: 12,
    style: { fontSize: '12px' },
    height: 54,
  });
  const caption =
    'Click a place to pick it. The southern islands are moved north. ' +
    'A prefecture that was projected as a whole has one colour, and grey means no figure.';
  const drawn = figure(shown, `${caption} ${measuredAgainst(rows[0])}`, ramp, map);
  return [
    section(
      'map',
      'Map',
      controls.element,
      withBasis(view, column ? stage : data.stagesWith('stationary')[0], drawn),
    ),
  ];
}
