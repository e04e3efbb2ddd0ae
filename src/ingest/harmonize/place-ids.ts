import { createRequire } from 'node:module';
// The package's main entry loads eighty languages. This one loads the codes alone.
import iso from 'i18n-iso-countries/index.js';
import type { PLACES } from '../../tables/harmonized.ts';
import type { Row } from '../../tables/schema.ts';
import { wholeNumber, word } from '../figures/labels.ts';
import type { Area } from '../figures/layout.ts';
import known from './place-names.json' with { type: 'json' };

const english: Record<string, string | string[]> = createRequire(import.meta.url)(
  'i18n-iso-countries/langs/en.json',
).countries;

/** What is known of a place. `name` is the file's, and `fallbackName` ours. */
export interface Identity extends Partial<Omit<Row<typeof PLACES>, 'place'>> {
  readonly place: string;
  readonly fallbackName: string;
  readonly fallbackKind: string;
  readonly isUnmatched?: boolean;
}

const FIRST_UN_AGGREGATE = 900;
const spelling = (name: string): string =>
  word(name.replaceAll('&', 'and')).normalize('NFD').replace(/\p{M}/gu, '');

const COUNTRY_BY_NAME = new Map([
  ...Object.entries(english).flatMap(([alpha2, names]) =>
    [names].flat().map((name) => [spelling(name), iso.alpha2ToAlpha3(alpha2)] as const),
  ),
  ...Object.entries(known.countries).flatMap(([code, names]) =>
    names.map((name) => [spelling(name), code] as const),
  ),
]);
const MADDISON_BY_NAME = new Map(
  Object.entries(known.maddison).flatMap(([kind, places]) =>
    Object.entries(places).flatMap(([place, names]) =>
      names.map(
        (name) =>
          [spelling(name), { place, fallbackName: names[0] ?? place, fallbackKind: kind }] as const,
      ),
    ),
  ),
);

function country(place: string): Identity {
  const names =
    english[iso.alpha3ToAlpha2(place) ?? ''] ??
    (known.countries as Record<string, string[]>)[place] ??
    place;
  return { place, fallbackName: [names].flat()[0] ?? place, fallbackKind: 'country' };
}

/** By alpha-3 code or by an exact name. Codes that start with X are user-assigned. */
function byCodeOrName(label: string): Identity | undefined {
  const code = label.normalize('NFKC').toUpperCase();
  const place =
    /^[A-Z]{3}$/.test(code) && (iso.alpha3ToAlpha2(code) || /^X[A-Z]{2}$/.test(label))
      ? code
      : COUNTRY_BY_NAME.get(spelling(label));
  return place === undefined ? undefined : country(place);
}

function isoOfUnNumber(code: number): string | undefined {
  return (
    (known.unNumbers as Record<string, string>)[code] ??
    (code < FIRST_UN_AGGREGATE ? iso.numericToAlpha3(code) : undefined)
  );
}

function byUnNumber(code: number, iso3?: string): Identity {
  const place = isoOfUnNumber(code) ?? iso3;
  if (place) return country(place);
  const kind = known.unFormerStates.includes(String(code))
    ? 'former-state'
    : code < FIRST_UN_AGGREGATE
      ? 'country'
      : 'aggregate';
  return {
    place: `UN-${code}`,
    fallbackName: code === FIRST_UN_AGGREGATE ? 'World' : `UN area ${code}`,
    fallbackKind: kind,
  };
}

function japaneseId(code: number): string {
  const local = code < 100 ? code * 1000 : code;
  return local % 1000 === 0
    ? `JP-${String(local / 1000).padStart(2, '0')}`
    : `JP-${String(local).padStart(5, '0')}`;
}

/** Also under its earlier code, for a town that became a city within the same borders. */
export function japaneseIdsOfOutline(code: string): string[] {
  const former = (known.japanFormerCodes as Record<string, string>)[code];
  return [code, ...(former ? [former] : [])].map((each) => japaneseId(Number(each)));
}

function byJapaneseCode(label: string, hasCheckDigit = false): Identity {
  const digits = wholeNumber(label.replace(/^JP-/, '')) ?? 0;
  const code = hasCheckDigit ? Math.floor(digits / 10) : digits;
  if (!code || code > 99_999) return unmatched(label);
  const place = japaneseId(code);
  const isPrefecture = place.length === 'JP-00'.length;
  return {
    place,
    fallbackName: place,
    fallbackKind: isPrefecture ? 'prefecture' : 'municipality',
    parent: isPrefecture ? 'JPN' : place.slice(0, 5),
  };
}

function unmatched(label: string, place = label): Identity {
  return { place, fallbackName: label, fallbackKind: 'other', isUnmatched: true };
}

function byMaddisonLabel(label: string): Identity {
  const id = `MAD-${label
    .normalize('NFD')
    .toUpperCase()
    .replace(/\p{M}/gu, '')
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')}`;
  const sum = /^total /i.test(label) && {
    place: id,
    fallbackName: label,
    fallbackKind: 'aggregate',
  };
  return (
    MADDISON_BY_NAME.get(spelling(label)) ?? byCodeOrName(label) ?? (sum || unmatched(label, id))
  );
}

/**
 * A user's labels. Numbers are the UN's, and pairs of letters ISO's, only if all of them are, and no name says otherwise: otherwise "4" would
 * be Afghanistan among prefectures, and "CA" Canada among states.
 */
function ownIdentifier(areas: readonly Area[]): (label: string) => Identity {
  const labels = areas.map(({ code }) => code);
  const names = areas.flatMap(({ name }) => name ?? []);
  const mayBeCountries = names.length === 0 || names.some(byCodeOrName);
  const numbers = labels.flatMap((label) => wholeNumber(label) ?? []);
  const areUnNumbers =
    mayBeCountries &&
    numbers.every(
      (code) => isoOfUnNumber(code) || code === 830 || (code >= FIRST_UN_AGGREGATE && code < 960),
    );
  const width = numbers.reduce((widest, code) => Math.max(widest, String(code).length), 0);
  const alpha2 = (label: string): string | undefined =>
    /^[a-z]{2}$/i.test(label)
      ? (iso.alpha2ToAlpha3(label.toUpperCase()) ?? byCodeOrName(label)?.place)
      : undefined;
  const areAlpha2 =
    mayBeCountries && labels.every((label) => !/^[a-z]{2}$/i.test(label) || alpha2(label));
  return (label) => {
    const code = wholeNumber(label);
    if (code !== undefined)
      return areUnNumbers ? byUnNumber(code) : unmatched(label, String(code).padStart(width, '0'));
    if (/^JP-\d\d(\d{3})?$/.test(label)) return byJapaneseCode(label);
    if (/^UN-\d+$/.test(label)) return byUnNumber(Number(label.slice('UN-'.length)));
    const place = areAlpha2 ? alpha2(label) : undefined;
    return (
      (place
        ? country(place)
        : label.length === 2 && /^[a-z]+$/i.test(label)
          ? undefined
          : byCodeOrName(label)) ?? unmatched(label)
    );
  };
}

/** The place that each of a sheet's areas stands for. */
export function identify(
  areas: ReadonlyMap<string, Area>,
  keepOwnLabels: boolean,
): Map<string, Identity> {
  const own = ownIdentifier([...areas.values()].filter(({ scheme }) => scheme === 'own'));
  // Local government codes are the five digits and a check digit. One written in full shows it for all.
  const haveCheckDigits = [...areas.values()].some(
    ({ scheme, code }) => scheme === 'japan' && /^\d{6}$/.test(code),
  );
  const byScheme = ({ scheme, code, iso3 }: Area): Identity => {
    if (scheme === 'un') return byUnNumber(Number(code), iso3);
    if (scheme === 'japan') return byJapaneseCode(code, haveCheckDigits);
    if (scheme === 'maddison') return byMaddisonLabel(code);
    if (scheme === 'country') return byCodeOrName(code) ?? unmatched(code);
    return keepOwnLabels ? { ...unmatched(code), isUnmatched: false } : own(code);
  };
  return new Map(
    [...areas].map(([label, area]) => {
      const identity = byScheme(area);
      const idOf = (code: string): string => byScheme({ scheme: area.scheme, code }).place;
      const parent = area.parent === undefined ? identity.parent : idOf(area.parent);
      const groups = area.groups?.map(idOf).sort().join(' ') || undefined;
      return [
        label,
        {
          ...identity,
          name: area.name,
          name_local: area.nameLocal,
          kind: area.kind,
          parent,
          groups,
        },
      ];
    }),
  );
}
