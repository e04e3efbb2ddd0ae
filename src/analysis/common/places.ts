import { z } from 'zod';
import { PopflowError } from '../../errors.ts';
import { didYouMean, listed } from '../../suggest.ts';
import type { PLACES } from '../../tables/harmonized.ts';
import type { Row } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';

export const placesParam = z
  .array(z.union([z.string(), z.number()]).transform(String))
  .optional()
  .describe(
    'The ids of the places to work on. Default: ' +
      'all but aggregates, former states and wards of cities.',
  );

const LEFT_OUT = ['aggregate', 'former-state', 'ward'];

/** What a stage knows of places, with or without a `places` table. */
export class PlaceDirectory {
  readonly #places: ReadonlyMap<string, Row<typeof PLACES>>;

  constructor(places?: Table<typeof PLACES>) {
    this.#places = new Map(places?.rows().map((row) => [row.place, row]));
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

  select(available: Iterable<string>, asked?: readonly string[]): string[] {
    const known = new Set(available);
    const unknown = asked?.find((place) => !known.has(place));
    if (unknown !== undefined)
      throw new PopflowError(
        `The input has no figures for the place "${unknown}". ${this.#suggest(unknown, known)}`,
      );
    return asked ? [...new Set(asked)] : [...known].filter((place) => this.isSingle(place));
  }

  #suggest(word: string, known: ReadonlySet<string>): string {
    const named = [...known].find((place) =>
      this.nameOf(place).toLowerCase().startsWith(word.toLowerCase()),
    );
    return named
      ? `Places go by their ids: ${this.nameOf(named)} is "${named}".`
      : didYouMean(word, known);
  }

  /**
   * The aggregates that a country belongs to, such as its subregion, the world and its income
   * group.
   */
  regionsOf(place: string): string[] {
    const row = this.get(place);
    if (row?.kind !== 'country') return [];
    const regions = new Set<string>();
    for (let next = row.parent; next && !regions.has(next); next = this.get(next)?.parent ?? null)
      regions.add(next);
    for (const group of row.groups?.split(' ') ?? []) regions.add(group);
    return [...regions].filter((region) => this.get(region)?.kind === 'aggregate');
  }

  /** One row for each country and each aggregate that it belongs to. */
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
