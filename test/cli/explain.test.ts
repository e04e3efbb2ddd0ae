import { cpSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { study } from '../support/folder.ts';
import { agesOf, towns } from '../support/towns.ts';

const PIPELINE = 'pipelines/towns.yaml';
const FACTORS = ['base', 'fertility', 'mortality', 'migration'];
const explain = (folder, ...words) => folder.popflow('diff', 'towns', '--explain', ...words);

async function rowsOf(folder, ...words) {
  const { stdout, stderr } = await explain(folder, '--format', 'csv', ...words);
  expect(stdout, stderr).toMatch(
    /^place,scenario,year,old,new,base,fertility,mortality,migration\n/,
  );
  return parse(stdout, { columns: true, cast: true });
}

test('a revised assumption takes the whole change, in places and their group', async () => {
  const folder = towns(undefined, '  groups: { Both: [Easton, Weston] }\n');
  await folder.run('towns');
  await folder.edit(PIPELINE, 'fertility: 1.4', 'fertility: 2').run('towns');
  const rows = await rowsOf(folder);
  const published = folder.table('towns', 'project/totals');
  expect(rows.map((row) => row.new)).toEqual(published.map((row) => row.population));
  for (const row of rows) {
    expect([row.base, row.mortality, row.migration]).toEqual([0, 0, 0]);
    expect(row.fertility).toBeCloseTo(row.new - row.old, 6);
  }
  const text = await explain(folder, '--place', 'both');
  expect([text.code, text.stdout]).toEqual([
    1,
    expect.stringMatching(/Both +medium +2030 +[\d,]+ +[\d,]+ +(\+\d+) +0 +\1 +0 +0\n/),
  ]);
  expect((await explain(folder, '--format', 'markdown')).stdout).toContain(
    '| Weston | medium | 2030 |',
  );
  expect((await explain(folder, '--year', '2040')).stderr).toContain('2023, 2024, …, 2030');
  expect((await explain(folder, '--scenario', 'medum')).stderr).toContain('Did you mean "medium"?');
  const plain = (await folder.popflow('diff', 'towns')).stdout;
  expect(plain).toMatch(
    /Largest revisions\n {2}project\/totals, population\n +Weston, scenario medium, year 2030/,
  );
  expect(plain).toContain('parameter schedule.total-fertility changed from 1.4 to 2');
});

test("a scenario is taken as each version defines it, and a group's new member is base", async () => {
  const folder = towns(
    undefined,
    '  scenarios: { open: { places: [Easton], migration: { add: 5 } } }\n  groups: { All: [Easton] }\n',
  );
  await folder.run('towns');
  await folder.edit(PIPELINE, 'add: 5', 'add: 50').run('towns');
  expect((await explain(folder)).stdout).toMatch(/Easton +open +2030 .* 0 +0 +0 +\+3\d\d\n/);
  expect((await explain(folder, '--place', 'Weston')).code).toBe(0);

  folder.edit(PIPELINE, 'All: [Easton]', 'All: [Easton, Norton]').edit(PIPELINE, '2030', '2035');
  await folder.write({ 'data/raw/towns.csv': agesOf({ Easton: 100, Norton: 10 }) }).run('towns');
  const [all] = await rowsOf(folder, '--place', 'All', '--scenario', 'medium', '--year', '2023');
  expect(FACTORS.map((factor) => all[factor])).toEqual([340, 0, 0, 0]);
  const { stdout } = await explain(folder);
  expect(stdout).toContain('The members of All differ (added: Norton)');
  expect(stdout).toContain('left out: Weston, Norton');
  expect((await explain(folder, '--place', 'Norton')).stderr).toContain(
    'do not both project Norton',
  );
});

test('totals for 1 July are split as published', async () => {
  const stage = `stages:
  project:
    uses: project/cohort-component
    inputs: { schedule: schedule.schedule }
    with: { scenarios: { medium: {} }, mid-year: true }
    publish: true
`;
  const folder = towns({ Easton: 100 }, stage);
  await folder.run('towns');
  await folder.edit(PIPELINE, 'migration: 10', 'migration: 30').run('towns');
  const [first] = await rowsOf(folder);
  // Half of the first year's 20 more migrants have arrived, and a few children with them.
  expect(first).toMatchObject({
    year: 2023,
    base: 0,
    fertility: 0,
    migration: expect.closeTo(10, 0),
  });
});

test('it says why it cannot be done, and what to run', async () => {
  const folder = towns({ Easton: 100 });
  await folder.run('towns');
  await folder.edit(PIPELINE, 'horizon:', 'base-year: 2024\n  horizon:').run('towns');
  const refused = await explain(folder);
  expect([refused.code, refused.stderr]).toEqual([
    2,
    expect.stringMatching(/starts in 2023.*starts in 2024.*--set base-year=2024/),
  ]);

  cpSync(folder.path('data/out/towns/latest'), folder.path('copy'), {
    recursive: true,
    dereference: true,
  });
  expect((await explain(folder, 'copy')).stderr).toContain('the working folder that made it');

  folder.remove('data/cache');
  expect((await explain(folder, 'towns')).stderr).toMatch(
    /no longer in data\/cache. Run "popflow run towns"/,
  );
  await folder.run('towns');
  expect(await folder.ok('diff', 'towns', 'towns', '--explain')).toContain('No projected total');
  expect((await explain(folder)).stderr).toContain('Put back the raw files and pipeline');

  const other = study();
  await other.run('study');
  expect((await other.popflow('diff', 'study', 'study', '--explain')).stderr).toContain(
    'has no projection',
  );
});
