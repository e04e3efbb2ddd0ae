import { standardAmong } from '../data/standard.ts';
import { lines, type Series } from './chart.ts';
import { type Data, distinct } from './data.ts';
import { element, figure, formatted, note, spoken, table } from './dom.ts';
import { historyPoints } from './history.ts';
import { INDICATORS, localRatesNote } from './indicators.ts';
import { Controls, stageOfPlace, stageSection, type View } from './view.ts';

const MOST_OTHERS = 2;
const INDEX = 'percent of the base year';

function standardRows<K extends 'totals' | 'indicators'>(
  data: Data,
  kind: K,
  stage: string,
  place: string,
): ReturnType<typeof data.rowsOfPlace<K>> {
  const rows = data.rowsOfPlace(kind, stage, place);
  const scenarioOf = (row: object): string => String(Reflect.get(row, 'scenario'));
  const standard = standardAmong(rows.map(scenarioOf));
  return rows.filter((row) => scenarioOf(row) === standard);
}

function populationFigure(view: View, stage: string, places: readonly string[]): HTMLElement {
  const { data, width } = view;
  const controls = new Controls(view, 'compare');
  const isIndex = controls.choose('In', [INDEX, 'people']) === INDEX;
  const projections = places.map((place) => ({
    place,
    rows: standardRows(data, 'totals', stage, place),
  }));
  const { year: baseYear = 0, scenario = '' } = projections[0]?.rows[0] ?? {};
  const series = projections.map(({ place, rows }): Series => {
    const unit = isIndex ? (rows[0]?.population ?? 0) / 100 : 1;
    const earlier = historyPoints(data, stage, place).filter(([year]) => year < baseYear);
    const points = [...earlier, ...rows.map(({ year, population }) => [year, population] as const)];
    return { name: data.name(place), points: points.map(([year, size]) => [year, size / unit]) };
  });
  const cells = projections.map(({ place, rows }) => {
    const first = rows[0]?.population ?? Number.NaN;
    const last = rows.at(-1)?.population ?? Number.NaN;
    const change = formatted((100 * last) / first - 100);
    return [data.name(place), formatted(first, 0), formatted(last, 0), change];
  });
  const lastYear = projections[0]?.rows.at(-1)?.year;
  const label = isIndex ? `Population (${baseYear} = 100)` : 'Population';
  return figure(
    'Population',
    `Projected from ${baseYear}. Scenario: ${spoken(scenario)}. Figures have five digits.`,
    controls.element,
    lines(width, label, series, { counts: !isIndex }),
    table(['Place', String(baseYear), String(lastYear), 'Change (%)'], cells),
  );
}

function indicatorFigure(
  view: View,
  stage: string,
  places: readonly string[],
): HTMLElement | false {
  const { data, width } = view;
  const choices = INDICATORS.flatMap(({ title, columns, ...more }) =>
    columns.map(([column, name]) => ({
      ...more,
      column,
      title: columns.length > 1 ? `${title}, ${name}` : title,
    })),
  );
  const controls = new Controls(view, 'compare');
  const title = controls.choose('Indicator', distinct(choices, 'title'));
  const chosen = choices.find((choice) => choice.title === title);
  if (!chosen || !data.stagesWith('indicators').includes(stage)) return false;
  const series = places.map(
    (place): Series => ({
      name: data.name(place),
      points: standardRows(data, 'indicators', stage, place).map((row) => [
        row.year,
        row[chosen.column],
      ]),
    }),
  );
  const drawn = lines(width, chosen.unit, series, chosen.options);
  return figure(title, localRatesNote(places[0] ?? ''), controls.element, drawn);
}

/** For a report without a projection. */
function observedFigure(
  { data, width }: View,
  stage: string,
  places: readonly string[],
): HTMLElement {
  const series = places.map((place): Series => {
    const rows = data.rowsOfPlace('curves', stage, place).filter(({ observed }) => observed >= 0);
    const points = new Map(rows.map(({ year, observed }) => [year, observed]));
    return { name: data.name(place), points: [...points].sort(([a], [b]) => a - b) };
  });
  const start = Math.max(...series.map(({ points }) => points[0]?.[0] ?? 0));
  const shared = series.map(({ name, points }) => ({
    name,
    points: points.filter(([year]) => year >= start),
  }));
  const caption = 'From the first year that all have. Lines join the observations.';
  return figure('Observed population', caption, lines(width, 'Population', shared));
}

export function compareSections(view: View): HTMLElement[] {
  const { data, comparison } = view;
  const kind = data.stagesWith('totals').length > 0 ? 'totals' : 'curves';
  const controls = new Controls(view, 'compare');
  const ofSeveral = data.stagesWith(kind).filter((each) => data.placesIn(kind, each).length > 1);
  const stage = stageOfPlace(view, controls, kind, ofSeveral);
  if (!comparison || stage === undefined) return [];
  for (let index = 0; index < MOST_OTHERS; index++) {
    const pick = (place: string): void =>
      comparison.change(comparison.places.toSpliced(index, 1, place).filter(Boolean));
    const input = comparison.names.input(`compare-${index + 1}`, comparison.places[index], pick);
    controls.element.append(element('label', {}, index === 0 ? 'With ' : 'and ', input));
  }
  const asked = [...new Set([view.place, ...comparison.places])];
  const places = asked.filter((place) => data.placesIn(kind, stage).includes(place));
  const lacking = asked.filter((place) => !places.includes(place)).map((id) => data.name(id));
  const figures = (): (HTMLElement | false)[] =>
    kind === 'totals'
      ? [populationFigure(view, stage, places), indicatorFigure(view, stage, places)]
      : [observedFigure(view, stage, places)];
  const made = stageSection(
    view,
    stage,
    `Compare: ${asked.map((place) => data.name(place)).join(' · ')}`,
    controls.element,
    lacking.length > 0 && note(`The stage ${stage} has no figures for ${lacking.join(' or ')}.`),
    places.length > 1 ? figures() : note('Name one or two other places.'),
  );
  return [Object.assign(made, { id: 'compare' })];
}
