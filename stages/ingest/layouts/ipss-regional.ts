import {
  folded,
  isTotal,
  parseAge,
  parsePeriod,
  parseSex,
  type Sex,
  wholeNumber,
} from '../../../src/tables/input/labels.ts';
import { columnName, inputError, type Line, quoted, type Sheet } from '../../../src/tables/input/sheet.ts';
import type { Cell } from '../../../src/tables/schema.ts';
import { areasOf, figuresByAge, longFigures, readFrame, textAt } from '../lib/frames.ts';
import { findHeader, Header, textOf } from '../lib/header.ts';
import type { Area, Layout } from '../lib/layout.ts';

const TOKYO = 13;
const SUFFIXES: Readonly<Record<string, Sex>> = { a: 'both', m: 'male', f: 'female' };
const FEWEST_AGES = 10;

interface AgeColumn {
  readonly index: number;
  readonly age: string;
}

function splitHeader(cell: Cell | undefined): { age: string; sex?: Sex } {
  const [, age = '', suffix = ''] = /^(.*?)(?:\/ ?([amf]))?$/.exec(folded(cell)) ?? [];
  return { age, sex: SUFFIXES[suffix] };
}

/** A line's runs of age groups that follow each other from birth. Sums such as 0–14 make no run. */
function ageRuns({ cells }: Line): AgeColumn[][] {
  const runs: AgeColumn[][] = [];
  let next = Number.NaN;
  for (const [index, cell] of cells.entries()) {
    const { age } = splitHeader(cell);
    const group = typeof cell === 'string' ? parseAge(age) : undefined;
    if (!group || (group.span !== 5 && group.span !== 'open') || (group.age !== 0 && group.age !== next)) continue;
    if (group.age === 0) runs.push([]);
    runs.at(-1)?.push({ index, age });
    next = group.span === 5 ? group.age + 5 : Number.NaN;
  }
  return runs.filter((run) => run.length >= FEWEST_AGES);
}

/** The columns of each sex: by their suffix (`/m`), or by the heading above them, or else in IPSS's order. */
function columnsBySex(sheet: Sheet, header: Header, headings: readonly Line[]): (AgeColumn & { sex: Sex })[] {
  const marked = header.line.cells.flatMap((cell, index) => {
    const { age, sex } = splitHeader(cell);
    return sex && parseAge(age) ? [{ index, age, sex }] : [];
  });
  if (marked.length > 0) return marked;
  const runs = ageRuns(header.line);
  const order: readonly Sex[] =
    runs.length === 3 ? ['both', 'male', 'female'] : runs.length === 2 ? ['male', 'female'] : [];
  return runs.flatMap((run, at) => {
    const [after, last] = [runs[at - 1]?.at(-1)?.index ?? -1, run.at(-1)?.index ?? 0];
    const named = headings
      .flatMap(({ cells }) => cells.slice(after + 1, last + 1))
      .map((cell) => parseSex(folded(cell).replace(/\(.*/, '')));
    const sex = named.find((each) => each && each !== 'both') ?? order[at];
    if (!sex)
      throw inputError(sheet, header.line.number, undefined, 'no heading, 男 or 女, says whose ages these are.');
    return run.map((column) => ({ ...column, sex }));
  });
}

function kindOf(type: string, code: number): string {
  if (type === 'a' || code % 1000 === 0) return 'prefecture';
  if (type === '0') return Math.floor(code / 1000) === TOKYO ? 'municipality' : 'ward';
  return /^[123]$/.test(type) ? 'municipality' : 'other';
}

export const ipssRegional: Layout = {
  id: 'ipss-regional',
  title: 'IPSS regional projection, 2018 and 2023: results, survival, net migration and child-woman ratios',
  evidence: "A third party's CSV of the 2018 results. IPSS's own workbooks: generated files only",
  async read(sheet, { settings }) {
    const anchor = findHeader(sheet, (each) => each.has(/コード$/) && each.has('市などの別', '都道府県'));
    if (!anchor) return undefined;
    const code = anchor.require('コード', /コード$/);
    const firstRow = sheet.head.find(
      ({ number, cells }) => number > anchor.line.number && wholeNumber(cells[code]) !== undefined,
    );
    const headings = sheet.head.filter(({ number }) => number < (firstRow?.number ?? Number.POSITIVE_INFINITY));
    const locate = (pattern: RegExp): number | undefined =>
      headings.map((line) => new Header(sheet, line).find(pattern)).findLast((index) => index !== undefined);
    const [type, prefecture, municipality] = [
      anchor.require('市などの別'),
      anchor.require('都道府県'),
      anchor.require('市区町村'),
    ];
    const period =
      locate(/^(年|年次|期間|年期間|推計期間)$/) ??
      firstRow?.cells.findIndex((cell) => /年/.test(String(cell)) && parsePeriod(cell)) ??
      -1;
    if (period < 0) anchor.require('年');
    const ageLine = headings.find(
      (line) => ageRuns(line).length > 0 || line.cells.some((cell) => splitHeader(cell).sex),
    );
    const header = ageLine ? new Header(sheet, ageLine) : anchor;
    const ages = ageLine ? columnsBySex(sheet, header, headings) : [];
    const [childWoman, childSex] = ageLine
      ? []
      : [locate(/^(子ども|こども|子供)女性比[\d歳]*$/), locate(/^(04歳)?性比/)];
    if (!ageLine && childWoman === undefined)
      throw inputError(sheet, anchor.line.number, undefined, 'the header has neither age groups nor 子ども女性比.');
    const total = header
      .where(isTotal)
      .find(
        (index) =>
          index < (ages[0]?.index ?? 0) || ages.every(({ index: each }) => splitHeader(header.line.cells[each]).sex),
      );

    const numbers = [...ages.map(({ index }) => index), total, childWoman, childSex];
    const frame = await readFrame(
      header,
      settings,
      { texts: [code, type, prefecture, municipality], period, numbers },
      { commaThousands: true },
    );
    const areas = areasOf(frame.text(code), (label, row): Area => {
      const number = wholeNumber(label);
      if (!number)
        throw inputError(
          sheet,
          frame.lines[row],
          columnName(anchor.line, code),
          `${quoted(label)} is not a municipal code.`,
        );
      const kind = kindOf(folded(textAt(frame, type, row)).replace(/[.,]0+$/, ''), number);
      return {
        scheme: 'japan',
        code: String(number),
        kind,
        nameLocal: textAt(frame, kind === 'prefecture' ? prefecture : municipality, row),
      };
    });
    const periods = frame.text(period).levels.flatMap((label) => parsePeriod(label) ?? []);
    const firstYear = Math.min(...periods.map(({ year }) => year));
    const spec = { scale: 1, area: code, variant: 'medium', period };
    const reading = { source: 'ipss-regional', areas };

    if (childWoman !== undefined) {
      // The ratio is of women aged 15–49 in the 2018 projection, which starts with 2020, and 20–44 in later ones.
      const women =
        /(15|20) ?[~〜-] ?(49|44)/.exec(textOf(headings))?.slice(1).join('-') ??
        (firstYear <= 2020 ? '15-49' : '20-44');
      const ratios =
        childSex === undefined
          ? []
          : [longFigures(frame, { ...spec, measure: 'child-sex-ratio', scale: 0.01 }, childSex)];
      return {
        ...reading,
        figures: [longFigures(frame, { ...spec, measure: 'child-woman-ratio', age: women }, childWoman), ...ratios],
      };
    }
    if (periods.every(({ span }) => span === 1)) {
      const sex = ages.some((column) => column.sex === 'both') ? 'both' : ages[0]?.sex;
      const columns = [...ages, ...(total === undefined ? [] : [{ index: total, age: 'total', sex }])];
      return {
        ...reading,
        figures: figuresByAge(frame, { ...spec, measure: 'population', estimatesUntil: firstYear }, columns),
      };
    }
    // Nearly all children survive five years, and far from all move.
    const children = frame.numbers(ages[0]?.index ?? 0);
    const isSurvival = children.filter((rate) => rate > 0.9 && rate <= 1).length > children.length / 2;
    return {
      ...reading,
      figures: figuresByAge(frame, { ...spec, measure: isSurvival ? 'cohort-survival' : 'cohort-migration' }, ages),
    };
  },
};
