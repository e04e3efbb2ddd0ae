import { columnName, inputError } from '../../formats/sheet.ts';
import type { Cell } from '../../tables/schema.ts';
import type { Header } from '../figures/header.ts';
import { isTotal, looksLikeDate, parseAge, parsePeriod, word } from '../figures/labels.ts';
import type { ReadContext } from '../figures/layout.ts';
import { MEASURE_NAMES, type Measure, valueColumn } from '../figures/measures.ts';
import type { ReadSettings } from '../figures/settings.ts';

const UNIT_WORDS = '(in)?(thousands?|millions?|persons|people|000s?|1000s?|千人|人)?';
/** The usual headers of each column, the preferred one first. */
const HEADERS = {
  place: [
    'place',
    'iso3',
    'iso3 code',
    'iso code',
    'iso',
    'iso2',
    'country code',
    'code',
    'm49',
    'country',
    'entity',
    'location',
    'region',
    'area',
    'name',
    'country name',
    '地域',
  ],
  name: ['name', 'country name', 'country', 'entity', 'location'],
  year: ['year', 'time', 'period', '年', '年次'],
  sex: ['sex', 'gender', '性別', '男女'],
  age: ['age', 'age group', 'ages', '年齢', '年齢階級'],
  variant: ['variant', 'scenario'],
  value: [new RegExp(`^(total)?(population|pop|人口|総人口)(total)?${UNIT_WORDS}$`)],
  female: [new RegExp(`^(population|pop)?(females?|women|女)(population)?${UNIT_WORDS}$`)],
  male: [new RegExp(`^(population|pop)?(males?|men|男)(population)?${UNIT_WORDS}$`)],
} as const;
/** Beside columns for women and men, these head the column for both. */
const BOTH_SEXES = ['total', 'both sexes', 'both', '総数'];

type Role = keyof typeof HEADERS;
type LabelRole = 'place' | 'name' | 'sex' | 'age' | 'variant' | 'source' | 'span';

/** The index of each column of a user's table, and undefined for those that it lacks. */
export interface OwnColumns {
  readonly measure: Measure;
  readonly labels: Readonly<Record<LabelRole, number | undefined>>;
  readonly year: number | undefined;
  /** The figures of a long table. */
  readonly values: Readonly<Record<'both' | 'female' | 'male', number | undefined>>;
  /** The figures of a wide table, whose headers are periods or ages. */
  readonly wide?: {
    readonly by: 'period' | 'age';
    readonly columns: readonly number[];
    readonly allAges?: number;
  };
}

/** Whether a line has enough of the expected headers to be the header of a user's table. */
export function isOwnHeader(header: Header, { columns, place, year }: ReadSettings): boolean {
  if (header.columnsWhere(() => true).length < 2) return false;
  const named = Object.values(columns ?? {});
  if (named.length > 0) return named.filter((name) => header.has(name)).length >= named.length / 2;
  const hasYearHeaders = columns !== undefined && header.columnsWhere(parsePeriod).length > 1;
  const signs = [
    header.has(...HEADERS.place),
    header.has(...HEADERS.year) || hasYearHeaders,
    header.has(...HEADERS.value, ...HEADERS.female, ...MEASURE_NAMES.map(valueColumn)),
  ];
  const needed = place === undefined && year === undefined ? 2 : 1;
  return signs.filter(Boolean).length >= needed;
}

export function figureColumns({ values, wide }: OwnColumns): number[] {
  const all = [values.both, wide?.allAges, values.female, values.male, ...(wide?.columns ?? [])];
  return all.filter((index) => index !== undefined);
}

function measureByHeader(header: Header): Measure {
  if (header.has(...HEADERS.value)) return 'population';
  return MEASURE_NAMES.find((measure) => header.has(valueColumn(measure))) ?? 'population';
}

/** Also true of a mistyped year or age, so that it gets an error and is not skipped. */
function looksLike(what: 'period' | 'age', cell: Cell, settings: ReadSettings): boolean {
  if (/^[<≥]?\p{Nd}/u.test(String(cell)) || looksLikeDate(cell)) return true;
  const parse = what === 'age' ? parseAge : parsePeriod;
  return Boolean(parse(settings.ages?.[String(cell)] ?? cell));
}

/** Takes the columns that the settings name, and finds the others by their usual headers. */
function findColumns(header: Header, settings: ReadSettings): OwnColumns {
  const value = settings.columns?.value ?? settings.columns?.population;
  const named = { ...settings.columns, value };
  const taken = Object.values(named).flatMap((name) =>
    name === undefined ? [] : header.require(name),
  );
  const isFree = (index?: number): boolean => index !== undefined && !taken.includes(index);
  const find = (role: Role, otherHeaders: readonly string[] = []): number | undefined => {
    const name = named[role];
    if (name !== undefined) return header.require(name);
    return [...HEADERS[role], ...otherHeaders].map((each) => header.find(each)).find(isFree);
  };

  const measure = settings.measure ?? measureByHeader(header);
  const year = find('year');
  const labels = {
    place: find('place'),
    name: find('name'),
    sex: find('sex'),
    age: find('age'),
    variant: find('variant'),
    source: header.find('source'),
    span: header.find('year_span'),
  };
  const female = find('female');
  const male = find('male');
  const hasSexColumns = female !== undefined || male !== undefined;
  const both =
    measure === 'population' || named.value
      ? find('value', hasSexColumns ? BOTH_SEXES : [])
      : header.find(valueColumn(measure));
  const long = { measure, labels, year, values: { both, female, male } };

  const by = year === undefined && settings.year === undefined ? 'period' : 'age';
  const columns = header.columnsWhere((cell) => looksLike(by, cell, settings)).filter(isFree);
  // Beside headers that are ages, a column "population" is the total of those ages.
  const hasAgeHeaders =
    by === 'age' && labels.age === undefined && columns.length > 1 && !named.value;
  const isWide = !hasSexColumns && (both === undefined || hasAgeHeaders);
  if (!isWide) return long;
  const allAges = by === 'age' ? (both ?? header.columnsWhere(isTotal)[0]) : undefined;
  return { ...long, wide: { by, columns, allAges } };
}

function refuseRepeatedHeader(header: Header, index: number): void {
  const name = header.line.cells[index];
  if (header.columnsWhere((cell) => word(cell) === word(name)).length < 2) return;
  const problem = 'two columns have this header. Rename or remove one.';
  throw inputError(header.sheet, header.line.number, String(name), problem);
}

/** The columns of a user's table. Refuses one that lacks a needed column, or has it twice. */
export function ownColumns(header: Header, { settings, warn }: ReadContext): OwnColumns {
  const columns = findColumns(header, settings);
  const { measure, year, wide } = columns;
  const { place, sex, age, variant } = columns.labels;
  const refuseMissing = (role: Role, name: string = role): never =>
    header.refuseMissing(name, ` Set columns.${role} to the header that it has.`);
  const warnIfOverruled = (setting: 'place' | 'year', index: number | undefined): void => {
    if (index === undefined || settings[setting] === undefined) return;
    warn(
      `${header.sheet.file} has the column ${columnName(header.line, index)}, ` +
        `so the setting "${setting}" is not used for it.`,
    );
  };

  if (place === undefined && settings.place === undefined) refuseMissing('place');
  warnIfOverruled('place', place);
  warnIfOverruled('year', year);
  if (!wide && year === undefined && settings.year === undefined) refuseMissing('year');
  if (wide?.columns.length === 0) refuseMissing('value', valueColumn(measure));
  for (const index of [place, year, sex, age, variant, ...figureColumns(columns)])
    if (index !== undefined) refuseRepeatedHeader(header, index);
  return columns;
}
