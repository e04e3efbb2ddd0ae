import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { afterNightly } from '../support/built-once.ts';
import { describeReal } from '../support/real-data.ts';

describeReal('on real data', () => {
  test("the parts of the UN's revision sum to it, for every place, scenario and year", async () => {
    const folder = (await afterNightly()).useRealCommand();
    const explain = (...words) =>
      folder.popflow('diff', 'world-2019', 'world-2024', '--explain', ...words);
    const rows = parse((await explain('--format', 'csv')).stdout, { columns: true, cast: true });
    const gaps = rows.map(
      (row) => row.base + row.fertility + row.mortality + row.migration - (row.new - row.old),
    );
    expect(rows.length).toBeGreaterThan(40_000);
    expect(gaps.filter((gap) => !(Math.abs(gap) < 1))).toEqual([]);
    expect((await explain('--place', 'Nigeria', '--format', 'html')).stdout).toMatch(
      /Nigeria in 2100.*732\.9.*\+23\.5.*−227\.5.*−96\.8.*\+44\.6.*476\.7/s,
    );
  });

  test('a town is found by its own name, and its chart is exported', async () => {
    const folder = (await afterNightly()).useRealCommand();
    expect(await folder.ok('show', 'japan', '--place', '田辺市')).toContain(
      '74,770 in 2015 → 48,493',
    );
    const words = ['--place', '田辺市', '--table', 'totals', '--format', 'svg', '--out', 'slides'];
    const [file] = /slides\S+\.svg/.exec(await folder.ok('export', 'japan', ...words));
    expect(folder.read(file)).toMatch(/Tanabe.*IPSS 2018 projection/s);
  });
});
