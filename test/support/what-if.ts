import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { openPage } from './browser.ts';

/** Clicks a figure's button, and gives the name and bytes of the file that is saved. */
export async function download(page, figure, format) {
  const saving = page.waitForEvent('download');
  await figure.locator('.downloads button', { hasText: format }).click();
  const saved = await saving;
  return { name: saved.suggestedFilename(), bytes: readFileSync(await saved.path()) };
}

export async function downloadRows(page, figure) {
  const { bytes } = await download(page, figure, 'CSV');
  return parse(bytes, { columns: true, bom: true, cast: true });
}

/**
 * Moves sliders in a pipeline's report, runs the YAML that the page then shows, and gives the
 * largest distance between the two in percent: over all years, and over the bars of the pyramid.
 */
export async function whatIfErrors(folder, pipeline, place, sliders) {
  const path = folder.path('data/out', pipeline, 'latest/report.html');
  const { page, faults, pick } = await openPage(path);
  if (await page.locator('#place').count()) await pick(place);
  for (const [name, value] of Object.entries(sliders))
    await page.fill(`#what-if-${name}`, String(value));
  const figures = page.locator('#what-if figure');
  const totals = await downloadRows(page, figures.first());
  const bars = await downloadRows(page, figures.last());
  const yaml = await page.textContent('#what-if-yaml');
  expect(faults).toEqual([]);

  folder.write({ 'pipelines/tried.yaml': `include: [${pipeline}]\n${yaml}\n` });
  await folder.ok('run', 'tried');
  const ran = (table) =>
    folder.table('tried', table).filter((row) => row.place === place && row.scenario === 'what-if');
  const line = (name) => totals.filter(({ series }) => series === name);
  const realTotals = ran('project/totals');
  expect(line('what if').map(({ year }) => year)).toEqual(realTotals.map(({ year }) => year));
  const realBars = ran('project/by-age').filter(({ year }) => year === bars[0].year);
  const shownBars = bars.filter(({ scenario }) => scenario === 'what if');
  expect(shownBars.map(({ sex, age }) => [sex, age])).toEqual(
    realBars.map(({ sex, age }) => [sex, age]),
  );
  // A bar of less than a person is measured against one person.
  const worst = (shown, real) =>
    Math.max(
      ...real.map(
        ({ population }, index) =>
          (100 * Math.abs(shown[index] - population)) / Math.max(population, 1),
      ),
    );
  const sizes = (name) => line(name).map(({ Population }) => Population);
  return {
    totals: worst(sizes('what if'), realTotals),
    ages: worst(
      shownBars.map(({ population }) => population),
      realBars,
    ),
    // Shows that the scenario is far enough from the standard one for the match to mean something.
    standard: worst(sizes('standard'), realTotals),
  };
}

export function expectMatch({ totals, ages, standard }) {
  expect(totals).toBeLessThan(0.1);
  expect(ages).toBeLessThan(0.1);
  expect(standard).toBeGreaterThan(1);
}
