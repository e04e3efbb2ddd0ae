import { expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { Folder } from '../support/folder.ts';
import { describeBrowser } from '../support/tools.ts';
import { expectMatch, whatIfErrors } from '../support/what-if.ts';

const TOWN = `include: [region]
params:
  patterns-of: XAA
  pattern-files: [sample/un-life-tables.csv, sample/un-fertility.csv, sample/un-indicators.csv]
  total-fertility: { 2023: 1.4, 2040: 1.6 }
  net-migration: 120
`;

describeBrowser('what if', () => {
  test.each([
    ['sample', 'XAA', { fertility: 2.6, female: 92, male: 88.5, until: 2043 }],
    ['sample', 'XAB', { male: 60, until: 2020 }],
    ['town', 'town', { fertility: 2.1, female: 95, male: 70, migration: 250 }],
    // So many leave that some cohorts run out.
    ['town', 'town', { migration: -470, until: 2023 }],
  ])(
    'in %s, the YAML for %s and %o runs to within a thousandth',
    async (pipeline, place, sliders) => {
      const folder = new Folder({ 'pipelines/town.yaml': TOWN });
      await folder.ok('run', pipeline);
      expectMatch(await whatIfErrors(folder, pipeline, place, sliders));
    },
  );

  test('a slider outlasts a redraw, takes a free name, and can be reset', async () => {
    const scenario = '  scenarios: { what-if: { migration: { add: 10 } } }\n';
    const folder = new Folder({ 'pipelines/town.yaml': TOWN + scenario });
    await folder.ok('run', 'town');
    const { page } = await openPage(folder.path('data/out/town/latest/report.html'));
    await page.fill('#what-if-fertility', '3');
    await page.selectOption('#indicators-scenario', 'what-if');
    expect(await page.textContent('#what-if-yaml')).toMatch(/what-if-2:.*total: 3,/s);
    await page.click('#what-if-reset');
    expect(await page.locator('#what-if-yaml').count()).toBe(0);
  });
});
