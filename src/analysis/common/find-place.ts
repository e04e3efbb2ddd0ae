import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import { tableOf } from '../../tables/builder.ts';
import { PLACES } from '../../tables/harmonized.ts';
import type { Row } from '../../tables/schema.ts';
import { placesCalled } from './place-names.ts';

type Place = Row<typeof PLACES>;

const MOST_CHOICES = 20;

/** The UN lists some regions under two codes. Only this needs the directory, which loads slowly. */
async function areOneRegion(ids: readonly string[], places: readonly Place[]): Promise<boolean> {
  if (places.some(({ place, kind }) => ids.includes(place) && kind !== 'aggregate')) return false;
  const { PlaceDirectory } = await import('./places.ts');
  const directory = new PlaceDirectory(tableOf(PLACES, places));
  return new Set(ids.map((id) => String(directory.within(id)))).size === 1;
}

/** The id that a user means by an id, an English name, or a name in the place's own language. */
export async function findPlace(written: string, places: readonly Place[]): Promise<string> {
  if (places.some(({ place }) => place === written)) return written;
  const ids = [...new Set(placesCalled(written, places))];
  const [first] = ids;
  if (first === undefined) {
    const words = places.flatMap(({ place, name, name_local }) => [
      name,
      place,
      name_local ?? name,
    ]);
    throw new UsageError(`There is no place "${written}". ${didYouMean(written, words)}`);
  }
  if (ids.length === 1 || (await areOneRegion(ids, places))) return first;
  const choices = ids.slice(0, MOST_CHOICES).map((id) => {
    const { name, name_local } = places.find(({ place }) => place === id) ?? {};
    return `  ${id}  ${name}${name_local ? ` (${name_local})` : ''}`;
  });
  const more = ids.length > MOST_CHOICES ? [`  and ${ids.length - MOST_CHOICES} more`] : [];
  const heading = `"${written}" may be any of ${ids.length} places. Give the id:`;
  throw new UsageError([heading, ...choices, ...more].join('\n'));
}
