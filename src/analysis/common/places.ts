import { z } from 'zod';
import { PopflowError } from '../../errors.ts';
import { didYouMean, listed } from '../../suggest.ts';
import type { PLACES } from '../../tables/harmonized.ts';
import type { Row } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';
import { placesCalled } from './place-names.ts';

export const placeList = z.array(z.union([z.string(), z.number()]).transform(String));

export const placesParam = placeList
  .optional()
  .describe(
    'The places to work on, by id or name. Default: all except aggregates, former states ' +
      'and wards of cities.',
  );

export const WORLD = 'UN-900';

const MOST_CHOICES = 12;
const LEFT_OUT = ['aggregate', 'former-state', 'ward'];

/** A stage that works place by place opens the directory once for each. */
const INDEXED = new WeakMap<Table, ReadonlyMap<string, Row<typeof PLACES>>>();

/** What a stage knows of places, with or without a `places` table. */
export class PlaceDirectory {
  readonly #places: ReadonlyMap<string, Row<typeof PLACES>>;

  constructor(places?: Table<typeof PLACES>) {
    const indexed = places && INDEXED.get(places);
    this.#places = indexed ?? new Map(places?.rows().map((row) => [row.place, row]));
    if (places) INDEXED.set(places, this.#places);
  }

  get(place: string): Row<typeof PLACES> | undefined {
    return this.#places.get(place);
  }

  nameOf(place: string): string {
    return this.get(place)?.name ?? place;
  }

  /** Whether a place stands for itself. Without a table, the id tells. */
  isSingle(place: string): boolean {
    const kind = this.get(place)?.kind;
    return kind ? !LEFT_OUT.includes(kind) : !/^MAD-|^UN-(9\d\d|\d{4,})$/.test(place);
  }

  /** The ids of the places asked for, or else of all single places, among those available. */
  select(available: Iterable<string>, asked?: readonly string[]): string[] {
    const known = [...new Set(available)];
    if (!asked) return known.filter((place) => this.isSingle(place));
    const chosen = asked.map((written) => {
      const place = this.find(written, known);
      if (known.includes(place)) return place;
      throw new PopflowError(`The input has no figures for the place "${written}".`);
    });
    return [...new Set(chosen)];
  }

  /** The id that an id or a name stands for. Of several, one among `available` is preferred. */
  find(written: string, available: readonly string[] = []): string {
    if (available.includes(written) || this.#places.has(written)) return written;
    const called = placesCalled(written, [...this.#places.values()]);
    const preferred = called.filter((place) => available.includes(place));
    const found = preferred.length > 0 ? preferred : called;
    // The UN lists some regions under two codes.
    const meanings = new Set(found.map((place) => String(this.within(place))));
    if (found[0] !== undefined && meanings.size === 1) return found[0];
    if (found.length > 1) {
      const choices = found.slice(0, MOST_CHOICES).map((id) => `${id} (${this.nameOf(id)})`);
      throw new PopflowError(
        `"${written}" may be any of ${found.length} places: ${choices.join(', ')}` +
          `${found.length > MOST_CHOICES ? ', …' : ''}. Give the id.`,
      );
    }
    const ids = available.length > 0 ? available : [...this.#places.keys()];
    const words = [...ids, ...ids.map((place) => this.nameOf(place))];
    throw new PopflowError(
      `The input has no figures for the place "${written}". ${didYouMean(written, words)}`,
    );
  }

  /** The members of an aggregate. Any other place stands for itself. */
  within(place: string): string[] {
    if (this.get(place)?.kind !== 'aggregate') return [place];
    const members = [...this.#places.keys()].filter((id) => this.regionsOf(id).includes(place));
    return members.length > 0 ? members : [place];
  }

  /** The place that contains this one, the place that contains that, and so on. */
  parentsOf(place: string): string[] {
    const parents = new Set<string>();
    for (let next = this.get(place)?.parent; next && !parents.has(next); ) {
      parents.add(next);
      next = this.get(next)?.parent;
    }
    return [...parents];
  }

  /**
   * The aggregates that a place belongs to: a country's subregion, the world and its income group,
   * and the groups that a user has put any place in.
   */
  regionsOf(place: string): string[] {
    const row = this.get(place);
    if (!row || !this.isSingle(place)) return [];
    const parents = row.kind === 'country' ? this.parentsOf(place) : [];
    const regions = new Set([...parents, ...(row.groups?.split(' ') ?? [])]);
    return [...regions].filter((region) => this.get(region)?.kind === 'aggregate');
  }

  /** One row for each place and each aggregate that it belongs to. */
  memberships(): { region: string; place: string }[] {
    return [...this.#places.keys()].flatMap((place) =>
      this.regionsOf(place).map((region) => ({ region, place })),
    );
  }
}

/**
 * A place that was asked for must be done. Of the others, those that cannot be are named in one
 * warning.
 */
export function reportSkipped(
  skipped: ReadonlyMap<string, string>,
  done: number,
  wereAsked: boolean,
  warn: (message: string) => void,
): void {
  const [first] = skipped;
  if (!first) return;
  if (wereAsked || done === 0) throw new PopflowError(`${first[0]} ${first[1]}.`);
  warn(`Left out ${listed([...skipped.keys()])}: ${first[0]} ${first[1]}.`);
}
