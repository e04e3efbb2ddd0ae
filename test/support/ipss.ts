import { workbook } from './ingest.ts';

/** IPSS's four regional workbooks as their descriptions have them. Each area is like `tanabe-2023.json`, with `totals` by year. */
export function ipssWorkbooks(edition, areas) {
  const [groups, baseYear, type] = edition === 2018 ? [19, 2015, 'biff8'] : [20, 2020, 'xlsx'];
  const ages = Array.from({ length: groups }, (_, group) =>
    group < groups - 1 ? `${group * 5}～${group * 5 + 4}歳` : `${group * 5}歳以上`,
  );
  const cohorts = ages
    .slice(1)
    .map((next, group) => `${group < groups - 2 ? ages[group] : `${group * 5}歳以上`}→${next}`);
  const lead = ['コード', '市などの別', '都道府県', '市区町村'];
  const labels = ({ code, kind = 2, name }) => [Number(code), kind, '合成県', name];
  const total = (counts) => [counts.reduce((sum, count) => sum + count), ...counts];
  const blanks = (count) => Array(count).fill(null);
  const book = (title, header, rows) =>
    workbook({ Sheet1: [[title], [], ...header, ...rows] }, type);
  const rates = (title, name) =>
    book(
      title,
      [
        [...lead, '年', '男', ...blanks(groups - 1), '女'],
        [...blanks(5), ...cohorts, null, ...cohorts],
      ],
      areas.flatMap((area) =>
        area.assumptions.map((period, step) => [
          ...labels(area),
          `${baseYear + 5 * step}年→${baseYear + 5 * step + 5}年`,
          ...period[name].M,
          null,
          ...period[name].F,
        ]),
      ),
    );
  return {
    results: book(
      '男女・年齢(5歳)階級別の推計結果一覧',
      [
        [...lead, '年', '男女計', ...blanks(groups + 1), '男', ...blanks(groups + 1), '女'],
        [...blanks(5), '総数', ...ages, null, '総数', ...ages, null, '総数', ...ages],
      ],
      areas.flatMap((area) =>
        [area.base, ...(area.later ?? [])].map(({ M, F }, step) => [
          ...labels(area),
          `${baseYear + 5 * step}年`,
          ...total(M.map((men, group) => men + F[group])),
          null,
          ...total(M),
          null,
          ...total(F),
        ]),
      ),
    ),
    survival: rates('将来の生残率', 'surv'),
    migration: rates('将来の純移動率', 'mig'),
    children: book(
      '将来の子ども女性比と0-4歳性比',
      [[...lead, '年', '子ども女性比', '0-4歳性比']],
      areas.flatMap((area) =>
        area.assumptions.map(({ cwr, sexRatio }, step) => [
          ...labels(area),
          `${baseYear + 5 * step + 5}年`,
          cwr,
          sexRatio,
        ]),
      ),
    ),
  };
}
