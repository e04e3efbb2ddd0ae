import { columnName, inputError, quoted } from '../../formats/sheet.ts';
import type { Cell } from '../../tables/schema.ts';
import {
  areasOf,
  combine,
  type FrameFigures,
  figuresByAge,
  figuresByPeriod,
  longFigures,
  readFrame,
  textAt,
} from '../figures/frames.ts';
import { findHeader, type Header } from '../figures/header.ts';
import {
  isTotal,
  looksLikeDate,
  parseAge,
  parsePeriod,
  parseSex,
  parseUnit,
  word,
} from '../figures/labels.ts';
import { ABSENT, type Area, type Figures, type Layout } from '../figures/layout.ts';
import {
  MEASURE_NAMES,
  MEASURES,
  type Measure,
  type MeasureRules,
  valueColumn,
} from '../figures/measures.ts';
import type { ReadSettings } from '../figures/settings.ts';

const UNIT_WORDS = '(in)?(thousands?|millions?|persons|people|000s?|1000s?|千人|人)?';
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
const SCALES = { persons: 1, thousands: 1e3, millions: 1e6 };

type Role = keyof typeof HEADERS;

function isHeader(header: Header, { columns, place, year }: ReadSettings): boolean {
  const named = Object.values(columns ?? {});
  if (header.where(() => true).length < 2) return false;
  if (named.length > 0) return named.filter((name) => header.has(name)).length >= named.length / 2;
  const values = [...HEADERS.value, ...HEADERS.female, ...MEASURE_NAMES.map(valueColumn)];
  const hasYears = columns !== undefined && header.where(parsePeriod).length > 1;
  const signs = [
    header.has(...HEADERS.place),
    header.has(...HEADERS.year) || hasYears,
    header.has(...values),
  ];
  return signs.filter(Boolean).length >= (place === undefined && year === undefined ? 2 : 1);
}

function scaleOf(
  header: Header,
  measure: Measure,
  columns: readonly (number | undefined)[],
  settings: ReadSettings,
): number {
  const rules: MeasureRules = MEASURES[measure];
  if (!rules.isCount && measure !== 'migration') return 1 / (settings.per ?? 1);
  if (settings.unit) return SCALES[settings.unit];
  const named = new Set(
    columns.flatMap((index) =>
      index === undefined || parsePeriod(header.line.cells[index])
        ? []
        : (parseUnit(columnName(header.line, index)) ?? []),
    ),
  );
  const words = header.sheet.head
    .filter((line) => line !== header.line)
    .flatMap(({ cells }) => cells.filter((cell) => /\p{L}/u.test(String(cell ?? ''))));
  const hint = named.size === 0 && words.find((cell) => parseUnit(String(cell)));
  if (named.size <= 1 && !hint) return [...named][0] ?? 1;
  const doubt = hint
    ? `${quoted(hint)} speaks of a unit, but the header does not`
    : 'the columns name different units';
  throw inputError(
    header.sheet,
    undefined,
    undefined,
    `${doubt}. Set unit to persons, thousands or millions.`,
  );
}

/** Two columns under one name leave it open which is meant. */
function refuseDoubled(header: Header, indices: readonly (number | undefined)[]): void {
  for (const index of indices) {
    const name = index === undefined ? undefined : header.line.cells[index];
    if (name === undefined || header.where((cell) => word(cell) === word(name)).length < 2)
      continue;
    throw inputError(
      header.sheet,
      header.line.number,
      String(name),
      'two columns have this header. Rename or remove one.',
    );
  }
}

export const ownTable: Layout = {
  id: 'own-table',
  title: 'A table of your own, long or wide',
  evidence: 'Generated files in every dialect',
  lastResort: true,
  async read(sheet, { settings, warn }) {
    const header = findHeader(sheet, (each) => isHeader(each, settings));
    if (!header) return undefined;
    const described = {
      ...settings.columns,
      value: settings.columns?.value ?? settings.columns?.population,
    };
    const taken = Object.values(described).flatMap((name) =>
      name === undefined ? [] : header.require(name),
    );
    const column = (role: Role, ...others: string[]): number | undefined => {
      const name = described[role];
      if (name !== undefined) return header.require(name);
      return [...HEADERS[role], ...others]
        .map((each) => header.find(each))
        .find((index) => index !== undefined && !taken.includes(index));
    };
    const inferred = header.has(...HEADERS.value)
      ? undefined
      : MEASURE_NAMES.find((each) => header.has(valueColumn(each)));
    const measure = settings.measure ?? inferred ?? 'population';
    const [place, year, sex, age, variant] = (
      ['place', 'year', 'sex', 'age', 'variant'] as const
    ).map((role) => column(role));
    const [female, male, name] = [column('female'), column('male'), column('name')];
    const hasSexColumns = female !== undefined || male !== undefined;
    const value =
      measure === 'population' || described.value
        ? column('value', ...(hasSexColumns ? ['total', 'both sexes', 'both', '総数'] : []))
        : header.find(valueColumn(measure));
    const [source, span] = [header.find('source'), header.find('year_span')];
    const across = year === undefined && settings.year === undefined ? 'period' : 'age';
    // A header that only looks like a year or an age is taken too, to be refused by name and not passed over.
    const isSpread = (cell: Cell): boolean =>
      /^[<≥]?\p{Nd}/u.test(String(cell)) ||
      looksLikeDate(cell) ||
      Boolean((across === 'age' ? parseAge : parsePeriod)(settings.ages?.[String(cell)] ?? cell));
    const candidates = header.where(isSpread).filter((index) => !taken.includes(index));
    const isWide =
      !hasSexColumns &&
      (value === undefined ||
        (across === 'age' && age === undefined && candidates.length > 1 && !described.value));
    const spread = isWide ? candidates : [];
    const total = isWide && across === 'age' ? (value ?? header.where(isTotal)[0]) : undefined;
    const lacks = (role: Role, name: string = role): never =>
      header.refuse(name, ` Set columns.${role} to the header that it has.`);
    if (place === undefined && settings.place === undefined) lacks('place');
    for (const [role, index] of [
      ['place', place],
      ['year', year],
    ] as const) {
      if (index === undefined || settings[role] === undefined) continue;
      warn(
        `${sheet.file} has the column ${columnName(header.line, index)}, so the setting "${role}" is not used for it.`,
      );
    }
    if (!isWide && across === 'period') lacks('year');
    if (isWide && spread.length === 0) lacks('value', valueColumn(measure));
    const numbers = [value, total, female, male, ...spread];
    refuseDoubled(header, [place, year, sex, age, variant, ...numbers]);

    const scale = scaleOf(header, measure, numbers, settings);
    const hints = { wholePersons: scale === 1 && measure === 'population' };
    const frame = await readFrame(
      header,
      settings,
      { texts: [place, name, sex, age, variant, source, span], period: year, numbers },
      hints,
    );
    // Tables that have codes and names leave the code empty for a region.
    const area =
      place === undefined
        ? (settings.place ?? '')
        : name === undefined || name === place
          ? place
          : combine(frame.text(place), frame.text(name), (code, label) => code ?? label);
    const scheme = settings['place-codes'] === 'japan' ? 'japan' : 'own';
    const areas =
      typeof area === 'string'
        ? new Map<string, Area>([[area, { scheme, code: area }]])
        : areasOf(typeof area === 'number' ? frame.text(area) : area, (code, row) => ({
            scheme,
            code,
            name: name === place ? undefined : textAt(frame, name, row),
          }));
    const periods =
      year !== undefined &&
      span !== undefined &&
      combine(frame.text(year), frame.text(span), (first, length) =>
        Number(length) > 1 ? `${first}-${Number(first) + Number(length)}` : first,
      );
    const spec: FrameFigures = {
      measure,
      scale,
      area,
      age,
      period: periods || (year ?? settings.year),
      sex: sex ?? settings.sex ?? (word(sheet.name).length > 1 ? parseSex(sheet.name) : undefined),
      variant: variant ?? settings.variant ?? 'estimate',
    };
    const figures = isWide
      ? across === 'period'
        ? figuresByPeriod(frame, spec, spread)
        : figuresByAge(frame, spec, [
            ...spread.map((index) => ({ index })),
            ...(total === undefined ? [] : [{ index: total, age: 'total' }]),
          ])
      : [
          longFigures(
            frame,
            spec,
            hasSexColumns ? { female, male, both: value } : (value as number),
          ),
        ];
    if (source === undefined) return { source: 'own', areas, figures };
    const { codes, levels } = frame.text(source);
    const ofSource = (each: Figures, code: number): Figures => {
      const values = Object.entries(each.values).map(([key, all]) => [
        key,
        all.map((figure, row) => (codes[row] === code ? figure : ABSENT)),
      ]);
      return { ...each, source: levels[code] ?? undefined, values: Object.fromEntries(values) };
    };
    return {
      source: 'own',
      areas,
      figures: figures.flatMap((each) => levels.map((_, code) => ofSource(each, code))),
    };
  },
};
