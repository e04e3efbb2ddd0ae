import { beforeAll, expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { Folder } from '../support/folder.ts';
import { describeBrowser } from '../support/tools.ts';

describeBrowser('in a browser', () => {
  let sample: Folder;
  beforeAll(async () => {
    sample = new Folder();
    await sample.ok('run');
  });

  test.each([1000, 360])(
    'at %i pixels, picking a place changes the chart, with no error and no request',
    async (width) => {
      const { page, faults, pick, overflow } = await openPage(
        sample.path('data/out/sample/latest/report.html'),
        width,
      );
      const chart = () => page.locator('#project figure > svg').first().innerHTML();
      const before = await chart();
      await pick('brev');
      expect(await page.textContent('#project h2')).toBe('Projections: Brevia (synthetic)');
      expect(await chart()).not.toBe(before);
      expect(await page.textContent('header .notice')).toContain('synthetic');
      expect([faults, await overflow()]).toEqual([[], 0]);
    },
  );

  test('the table of places sorts, and every link leads to a file', async () => {
    const { page } = await openPage(sample.path('data/out/sample/latest/report.html'));
    await page.click('#decompose-table th:has-text("Growth") button');
    expect(await page.textContent('#decompose-table td')).toBe('Brevia (synthetic)');
    const links = await page
      .locator('a')
      .evaluateAll((all) => all.map((link) => link.getAttribute('href')));
    expect(links).toContain('project/totals.csv');
    expect(links.filter((link) => !sample.has(`data/out/sample/latest/${link}`))).toEqual([]);
  });

  test('a name is text in the report and in the diff, which draws old against new', async () => {
    const name = '</script><img src=x onerror=alert(1)>';
    const rows = (last) =>
      `place,year,population\n${[10, 20, 35, 50, 60, last].map((people, index) => `${name},${2000 + index},${people}\n`).join('')}`;
    const folder = new Folder({
      'data/raw/a.csv': rows(65),
      'pipelines/a.yaml': `title: "${name}"\nstages:\n  data: { uses: ingest/auto, files: [a.csv], publish: true }\n  fit: { uses: fit/logistic, inputs: { population: data.population }, publish: true }`,
    });
    await folder.ok('run', 'a');
    await folder.write({ 'data/raw/a.csv': rows(70) }).ok('run', 'a');
    // The page's script exists only in the built command.
    folder.useRealCommand();
    folder.write({ 'diff.html': (await folder.popflow('diff', 'a', '--format', 'html')).stdout });
    const [report, diff] = [
      await openPage(folder.path('data/out/a/latest/report.html')),
      await openPage(folder.path('diff.html'), 360),
    ];
    expect(await report.headings()).toContain(`Growth curves: ${name}`);
    expect(await diff.page.locator('#data-population circle').count()).toBe(2);
    for (const { page, faults, overflow } of [report, diff])
      expect([await page.locator('img').count(), faults, await overflow()]).toEqual([0, [], 0]);
  });
});
