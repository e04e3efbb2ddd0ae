import { inWords } from '../common/figures.ts';
import { type PlaceDirectory, WORLD } from '../common/places.ts';
import type { PlacedScenario } from './scenario-places.ts';

const MOST_PLACES = 3;
/** Among more places than this, the largest does not speak for the standard projection. */
const FEW_PLACES = 20;

/** The first and the last total, by scenario and then by place. */
export type Ends = ReadonlyMap<string, ReadonlyMap<string, readonly [number, number]>>;

/**
 * One sentence for the first scenario, and one for each featured scenario and the places that it
 * names. They are of the world if it is summed, and else of the largest place.
 */
export function projectionHeadlines(
  ends: Ends,
  featured: readonly PlacedScenario[],
  [firstYear, lastYear]: readonly (number | undefined)[],
  directory: PlaceDirectory,
): string[] {
  const [standard = '', standardEnds = new Map<string, readonly number[]>()] = [...ends][0] ?? [];
  const [largest = ''] = [...standardEnds]
    .filter(([place]) => directory.isSingle(place))
    .reduce((best, each) => (Number(each[1][0]) > Number(best[1][0]) ? each : best), ['', [-1]]);
  const main = standardEnds.has(WORLD) ? WORLD : largest;
  const inOneSentence = (place: string, scenario: string): string[] => {
    const [first, last] = ends.get(scenario)?.get(place) ?? [];
    if (first === undefined || last === undefined) return [];
    const other = standardEnds.get(place)?.[1] ?? 0;
    const beside = scenario === standard ? '' : ` (${standard}: ${inWords(other)})`;
    return [
      `${directory.nameOf(place)}, ${scenario}: ${inWords(first)} in ${firstYear}, ` +
        `${inWords(last)} in ${lastYear}${beside}.`,
    ];
  };
  return [
    ...(main === WORLD || standardEnds.size <= FEW_PLACES ? inOneSentence(main, standard) : []),
    ...featured.flatMap(({ name, named = [main] }) =>
      named.slice(0, MOST_PLACES).flatMap((place) => inOneSentence(place, name)),
    ),
  ];
}
