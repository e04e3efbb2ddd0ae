import { createRequire } from 'node:module';
import type { PLACES } from '../../tables/harmonized.ts';
import type { Row } from '../../tables/schema.ts';

type Place = Row<typeof PLACES>;

/** Without case, accents and punctuation, and with one blank between words. */
function spellingOf(name: string): string {
  const plain = name.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');
  return plain
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}]+/gu, ' ')
    .trim();
}

/** A country's names in ISO's list, which has the everyday ones: South Korea, Russia. */
function everydayNames(place: string): string[] {
  const require = createRequire(import.meta.url);
  const alpha2: string | undefined = require('i18n-iso-countries/index.js').alpha3ToAlpha2(place);
  const names: Record<string, string | string[]> =
    require('i18n-iso-countries/langs/en.json').countries;
  return [names[alpha2 ?? ''] ?? []].flat();
}

/**
 * The places that a name may stand for: those that have just this name, or else those whose name
 * starts with its words, as `Tanabe-shi, Wakayama` does with `Tanabe`.
 */
export function placesCalled(name: string, places: readonly Place[]): string[] {
  const asked = spellingOf(name);
  const named = places.map((row) => ({
    place: row.place,
    own: [row.place, row.name, row.name_local ?? row.name].map(spellingOf),
    everyday: row.kind === 'country' ? everydayNames(row.place).map(spellingOf) : [],
  }));
  const where = (test: (each: (typeof named)[number]) => boolean): string[] =>
    named.filter(test).map(({ place }) => place);
  const containing = where(({ own }) => own.some((each) => ` ${each} `.includes(` ${asked} `)));
  const candidates = [
    where(({ own }) => own.includes(asked)),
    where(({ everyday }) => everyday.includes(asked)),
    where(({ own }) => own.slice(1).some((each) => each.startsWith(`${asked} `))),
    // A word inside a name is too little to choose by, but shows what the choices are.
    containing.length > 1 ? containing : [],
  ];
  return candidates.find((found) => found.length > 0) ?? [];
}
