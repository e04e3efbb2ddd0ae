import type { PLACES } from '../../tables/harmonized.ts';
import type { Cell, Row } from '../../tables/schema.ts';
import type { OpenVersion } from './open-version.ts';
import { type PublishedTable, tablesOf } from './tables.ts';

export type Place = Row<typeof PLACES>;

/** Gives the id that a user means by an id or a name, or throws. */
export type PlaceFinder = (written: string, places: readonly Place[]) => Promise<string>;

const textOf = (cell: Cell | undefined): string | null => (cell == null ? null : String(cell));

function placesIn(tables: readonly PublishedTable[]): Place[] {
  const places = new Map<string, Place>();
  for (const table of tables) {
    // In another kind of table, these columns may describe something else than the place.
    const isDirectory = table.schema.name === 'places';
    for (const row of isDirectory ? table.rows() : table.firstRowOfEachPlace()) {
      const place = textOf(row.place);
      if (place === null) continue;
      const name = textOf(row.name) ?? place;
      const key = JSON.stringify([place, name]);
      if (places.has(key)) continue;
      places.set(key, {
        place,
        name,
        name_local: textOf(row.name_local),
        kind: (isDirectory && textOf(row.kind)) || 'other',
        parent: isDirectory ? textOf(row.parent) : null,
        groups: isDirectory ? textOf(row.groups) : null,
      });
    }
  }
  return [...places.values()];
}

/** The places of some versions, the first of which names them. */
export class PublishedPlaces {
  readonly listed: readonly Place[];
  readonly #tables: readonly PublishedTable[];
  readonly #findPlace: PlaceFinder;

  constructor(versions: readonly OpenVersion[], findPlace: PlaceFinder) {
    this.#tables = versions.flatMap(tablesOf).filter((table) => table.has('place'));
    this.#findPlace = findPlace;
    this.listed = placesIn(this.#tables.filter(({ schema }) => schema.name === 'places'));
  }

  get(id: string): Place | undefined {
    return this.listed.find(({ place }) => place === id);
  }

  nameOf(id: string): string {
    return this.get(id)?.name ?? id;
  }

  /** A place that no table of places lists is looked for in all the other tables. */
  async find(written: string): Promise<string> {
    try {
      return await this.#findPlace(written, this.listed);
    } catch {
      const ids = new Set(this.listed.map(({ place }) => place));
      const others = placesIn(this.#tables).filter(({ place }) => !ids.has(place));
      return this.#findPlace(written, [...this.listed, ...others]);
    }
  }

  async findAll(written: readonly string[] | undefined): Promise<string[] | undefined> {
    if (!written?.length) return undefined;
    return [...new Set(await Promise.all(written.map((each) => this.find(each))))];
  }
}
