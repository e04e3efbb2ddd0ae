import type { Kind } from '../data/kinds.ts';
import { compareSections } from './compare.ts';
import { curveSections } from './curves.ts';
import type { Data } from './data.ts';
import { decompositionSections } from './decomposition.ts';
import { fanSections } from './fans.ts';
import { indicatorSections } from './indicators.ts';
import { mapSections } from './map.ts';
import { momentumSections, stationarySections } from './momentum.ts';
import { peakSections } from './peaks.ts';
import { placeTableSections, sizeClassSections } from './place-tables.ts';
import { populationSections } from './population.ts';
import { potentialSections, scenarioSections } from './potential.ts';
import { projectionSections } from './projection.ts';
import type { View } from './view.ts';
import { whatIfSections } from './what-if.ts';

interface SectionType {
  /**
   * The kind of table that its figures draw, unless a figure names its own.
   * None for a section that shows nothing without a reader's input.
   */
  readonly kind?: Kind;
  readonly draw: (view: View) => HTMLElement[];
}

/** In the order of the page. */
export const SECTION_TYPES: readonly SectionType[] = [
  { kind: 'contributions', draw: mapSections },
  { kind: 'totals', draw: projectionSections },
  { kind: 'interval-totals', draw: fanSections },
  { draw: whatIfSections },
  { kind: 'indicators', draw: indicatorSections },
  { draw: compareSections },
  { kind: 'contributions', draw: decompositionSections },
  { kind: 'medians', draw: sizeClassSections },
  { kind: 'momentum', draw: momentumSections },
  { kind: 'stationary', draw: stationarySections },
  { kind: 'contributions', draw: placeTableSections },
  { kind: 'curves', draw: curveSections },
  { kind: 'peaks', draw: peakSections },
  { kind: 'potential', draw: potentialSections },
  { kind: 'paths', draw: scenarioSections },
  { kind: 'population', draw: populationSections },
];

const KINDS_BY_PLACE: readonly Kind[] = [
  'totals',
  'interval-totals',
  'contributions',
  'momentum',
  'stationary',
  'curves',
  'peaks',
  'potential',
  'population',
];
const FIRST_SHOWN = ['UN-900', 'JPN', 'JP-13'];

/** The places that a reader can pick, starting with the one that is shown first. */
export function placesToPick(data: Data): string[] {
  const places = new Set(KINDS_BY_PLACE.flatMap((kind) => data.placesIn(kind)));
  return [...new Set([...FIRST_SHOWN.filter((place) => places.has(place)), ...places])];
}
