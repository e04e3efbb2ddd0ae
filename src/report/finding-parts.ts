import type { Published } from './data/published.ts';

/** A sentence, and the stage whose table it comes from. */
export type Found = readonly [sentence: string, stage: string | undefined];
export type Finding = (published: Published) => Found | undefined | false;

export const WORLD = 'UN-900';

export const largestBy = <T>(rows: readonly T[], size: (row: T) => number): T | undefined =>
  rows.reduce<T | undefined>(
    (best, row) => (best !== undefined && !(size(row) > size(best)) ? best : row),
    undefined,
  );

/** The world if it is there, or else the first place. */
export function mainPlace(
  published: Published,
  kind: 'totals' | 'contributions' | 'interval-totals',
): string | undefined {
  const places =
    published.tables.find((each) => each.kind === kind)?.table.text('place').levels ?? [];
  return places.includes(WORLD) ? WORLD : places.length === 1 ? (places[0] as string) : undefined;
}

export function nameIn(published: Published, place: string): string {
  const { name } = published.place(place);
  return name === 'World'
    ? 'the world'
    : /^United |(Federation|Republic|Islands)$/.test(name)
      ? `the ${name}`
      : name;
}
