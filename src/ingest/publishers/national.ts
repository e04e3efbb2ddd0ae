import type { Publisher } from '../table/publisher.ts';

const eStat: Publisher = {
  id: 'e-stat',
  title: "e-Stat, Japan's statistics portal: CSV or workbook",
  evidence: 'The census of 2015 by municipality, and estimates by prefecture',
  source: 'e-stat',
  signs: [['表章項目'], [/^時間軸/], ['統計名']],
  headers: {
    place: /^(areacode|(地域|全国|都道府県|市区町村).*コード)(?<!補助コード)$/,
    name: /^(地域|全国|都道府県|市区町村)(?!.*(コード|時点))/,
    year: /^時間軸(?!.*コード)/,
    sex: /^(男女|性別)(?!.*コード)/,
    age: /^年齢(?!.*コード)/,
    breakdown: /^(全域|国籍|配偶|人口$)(?!.*コード)/,
  },
  ignored:
    /補助コード$|^(?!地域|全国|都道府県|市区町村).*コード$|^(?!area).*code$|^(annotation|id|注釈)$/,
  noise: /^(統計名|表番号|市区町村時点|実施年月|statistics_name|gov_org)/i,
  codes: {
    place: [
      [/^(0+|全国)$/, 'JPN'],
      [/^(\d\d00[12]|\d{4}[A-Z])$/, 'JP-$1'],
    ],
    header: [[/^[A-Z]\d+_/, '']],
    year: [[/年度$/, '年']],
    sex: [[/^(総数|男女計).*/, 'both']],
    age: [
      [/^総数.*/, 'total'],
      [/^[(（]再掲[)）]\s*/, ''],
    ],
    breakdown: [[/^(総人口|全域|総数.*)$/, 'total']],
  },
  country: 'JPN',
  placeScheme: 'japan',
  aggregates: /^JP-/,
  kinds: [
    [/[(（]旧/, 'other'],
    [/^(?!13)\d\d1\d\d .*区$/, 'ward'],
  ],
  hasOnlyDimensions: true,
  hasExactAges: true,
  commaThousands: true,
};

const CENSUS_BUREAU = {
  source: 'us-census',
  country: 'USA',
  placeScheme: 'local',
  commaThousands: true,
} as const;

const usCensus: Publisher = {
  ...CENSUS_BUREAU,
  id: 'us-census',
  title: "US Census Bureau's population estimates, CSV or workbook",
  evidence: 'The nation by age and sex, 2024. States, counties and workbooks: generated files only',
  signs: [[/^popest(imate)?\d{4}(civ)?$/], ['Geographic Area', /estimate|census/]],
  headers: { place: /^(name|stname|ctyname)$/, breakdown: /^(origin|race)$/ },
  ignored: /^(sumlev|region|division|state|county|place|cousub|concit|census|estimatesbase)$/,
  noise: /^table with row headers/i,
  codes: {
    header: [
      // These are for 1 April, and the yearly estimates for 1 July.
      [/^(POPESTIMATE04\d{4}|CENSUS\d+POP|April 1, .*)$/is, 'base'],
      [/^POPEST(?:IMATE)?(\d{4})$/i, 'population $1'],
    ],
    place: [
      [/^United States$/, 'USA'],
      [/^\.+/, ''],
    ],
    sex: [
      [/^0$/, 'both'],
      [/^1$/, 'male'],
      [/^2$/, 'female'],
    ],
    age: [
      [/^999$/, 'total'],
      [/^\.+/, ''],
    ],
    breakdown: [[/^0$/, 'total']],
  },
};

const usProjections: Publisher = {
  ...CENSUS_BUREAU,
  id: 'us-census-projections',
  title: "US Census Bureau's national projections by single age",
  evidence: 'Generated files only',
  signs: [['YEAR', 'SEX', 'TOTAL_POP', 'POP_0']],
  headers: { breakdown: /^(origin|race|racehisp|nativity)$/ },
  codes: usCensus.codes,
  implied: 'population projection',
};

const ons: Publisher = {
  id: 'ons',
  title: "The UK's Office for National Statistics: mid-year estimates",
  evidence: 'The workbook of mid-2019. The time series in CSV: generated files only',
  source: 'ons',
  signs: [
    ['Code', 'Name', /^geography\d?$/],
    [/^lad(code)?\d*(code)?$/, /^population\d{4}$/],
  ],
  headers: { place: /^lad(code)?\d*(code)?$/, name: /^lad?(name)?\d*(name)?$/ },
  ignored: /^(geography\d?|country)$/,
  noise: /^(contents$|this (work)?sheet|to turn off|please|freeze panes)/i,
  codes: {
    sex: [
      [/^1$/, 'male'],
      [/^2$/, 'female'],
    ],
  },
  placeScheme: 'local',
  commaThousands: true,
};

/** Labels end in the numbers of their footnotes: `Nunavut 5`. */
const FOOTNOTE_NUMBERS = [/(?<=[\p{L})])( \(map\))?( \d\d?)+$| \(map\)$/u, ''] as const;

const statisticsCanada: Publisher = {
  id: 'statcan',
  title: 'Statistics Canada: a table as displayed, or whole as CSV or zip',
  evidence: 'Population by age as displayed, 2025. Whole tables: generated files only',
  source: 'statcan',
  signs: [['REF_DATE', 'GEO', 'VALUE']],
  banner: /^table: \d\d-\d\d-\d{4}/m,
  ignored: /^(dguid|uomid|scalarid|vector|coordinate|status|symbol|terminated|decimals)$/,
  noise: /^(frequency|table|release date|geography):/i,
  codes: {
    place: [[/^Canada( \(map\))?( \d\d?)*$/, 'CAN'], FOOTNOTE_NUMBERS],
    sex: [[/^(Men|Women)\+.*/, '$1'], FOOTNOTE_NUMBERS],
    age: [FOOTNOTE_NUMBERS],
    indicator: [FOOTNOTE_NUMBERS],
    year: [[/^(\d{4}) ?\/ ?\d{4}$/, '$1']],
    header: [[/^(\d{4}) ?\/ ?\d{4}$/, '$1']],
    breakdown: [[/^Total\b.*/, 'total']],
  },
  datasets: {
    code: /(?<![\d.])\d\d10\d{4}(?=\d\d\D|[._-])/,
    titles: [
      [/^1710(0005|0009|0060|0135|0139|0142|0148|0152|0155)$/, 'population'],
      [/^1710005[78]$/, 'population projection'],
      [/^17100006$/, 'deaths'],
    ],
  },
  country: 'CAN',
  placeScheme: 'local',
  hasOnlyDimensions: true,
  hasExactAges: true,
  hasFlags: true,
  commaThousands: true,
};

const pxWeb: Publisher = {
  id: 'pxweb',
  title: "PxWeb, as the Nordic countries' statistics offices use it: CSV or workbook",
  evidence: 'Generated files only',
  signs: [],
  // Its title lists the table's variables.
  banner: / (by|efter|etter) .*, .* (and|och|og) (year|år|information|contents)\s*$/m,
  codes: {
    // Codes may stand before their labels: `1 Males`.
    header: [[/^\d+: (.*?),? by .*/, '$1']],
    sex: [[/^\d+ (?=\p{L})/u, '']],
    breakdown: [[/^(total|totalt)\b.*/i, 'total']],
    age: [
      [/^\d{3}\+? (?=\d)/, ''],
      [/^(\d+) ?-$/, '$1+'],
      [/^(total|totalt)\b.*/i, 'total'],
    ],
    place: [[/^0+ (Sweden|Riket)$/, 'SWE']],
  },
  hasOnlyDimensions: true,
};

export const NATIONAL: readonly Publisher[] = [
  eStat,
  usCensus,
  usProjections,
  ons,
  statisticsCanada,
  pxWeb,
];
