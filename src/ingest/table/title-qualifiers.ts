import { position, quoted } from '../../formats/sheet.ts';
import { plainText } from '../figures/labels.ts';
import { subjectOfTitle, unknownQualifiers } from '../figures/subject.ts';
import { matchNames } from '../harmonize/known-names.ts';
import type { FoundTable } from './find-table.ts';
import { titlesOf } from './table-subject.ts';

function namesCountry(title: string, qualifier: string): boolean {
  const words = plainText(title).match(/\p{L}+/gu) ?? [];
  const stretches = words.flatMap((_, start) =>
    words.slice(start).map((_, more) => words.slice(start, start + more + 1).join(' ')),
  );
  const countries = [...matchNames(stretches).values()].filter(({ country }) => country);
  const known = countries.flatMap(({ label }) => label.split(' '));
  return qualifier.split(' ').every((word) => known.includes(word));
}

/** No list has every group of people, so words that may name one are pointed out. */
export function warnOfUnknownQualifier(table: FoundTable, places: readonly string[]): void {
  const { heading, settings, warn } = table;
  const title = [...titlesOf(table), heading.sheet.name ?? ''].find(
    (text) => subjectOfTitle(text).measure,
  );
  if (title === undefined || settings.measure) return;
  const { isChange, isOther } = subjectOfTitle(title);
  // Under a title of several subjects, the headers have chosen the figures.
  if (isChange || isOther) return;
  const placeWords = new Set(plainText(places.join(' ')).match(/\p{L}+/gu));
  const qualifier = unknownQualifiers(title).find(
    (words) =>
      !words.split(' ').every((word) => placeWords.has(word)) && !namesCountry(title, words),
  );
  if (qualifier === undefined) return;
  warn(
    `${position(heading.sheet)}: in ${quoted(title)}, ${quoted(qualifier)} may mean some of the ` +
      'people only. The figures are read as those of all the people in each place. ' +
      'Set measure to confirm that.',
  );
}
