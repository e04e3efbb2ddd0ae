import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { study, TOWNS } from '../support/folder.ts';

const RAW = 'data/raw/towns.csv';

test('a second run runs nothing and makes no new version, even after a touch', async () => {
  const folder = study();
  const first = await folder.run('study');
  folder.write({ [RAW]: TOWNS });
  expect(await folder.run('study')).toMatchObject({ ran: [], versions: first.versions });
  expect(readdirSync(folder.path('data/out/study'))).toEqual([first.versions.study, 'latest']);
});

test('a stage that reruns to the same bytes leaves the stages after it cached', async () => {
  const folder = study();
  await folder.run('study');
  expect((await folder.write({ [RAW]: TOWNS.replaceAll(',', ';') }).run('study')).ran).toEqual([
    'data',
  ]);
});

test('going back finds the earlier results, and previous follows the order of publishing', async () => {
  const folder = study();
  const a = await folder.run('study');
  const b = await folder.edit(RAW, '150', '160').run('study');
  expect(await folder.write({ [RAW]: TOWNS }).run('study')).toMatchObject({
    ran: [],
    versions: a.versions,
  });
  expect(await folder.ok('verify', 'study@latest', 'study@previous')).toMatch(
    new RegExp(`${a.versions.study}.*${b.versions.study}`, 's'),
  );
});

test('commands that only look write nothing, and status names each cause', async () => {
  const folder = study();
  await folder.run('study');
  expect(await folder.ok('status', 'study')).toContain('up to date');
  folder.edit(RAW, '150', '160').edit('pipelines/study.yaml', 'last: 2000', 'last: 1990');
  const before = folder.snapshot();
  const status = await folder.ok('status', 'study');
  expect(status).toMatch(/data +file data\/raw\/towns.csv changed/);
  expect(status).toContain(
    'parameter breaks changed from [1950,2000] to [1950,1990]; waits for upstream table data.population',
  );
  expect(await folder.run('study', '--dry-run')).toMatchObject({
    code: 0,
    skipped: ['data', 'growth'],
    versions: {},
  });
  for (const words of [
    ['graph', 'study'],
    ['log'],
    ['verify'],
    ['gc', '--dry-run'],
    ['diff', 'study', 'study'],
    ['inspect', 'towns.csv'],
  ])
    await folder.ok(...words);
  expect(folder.snapshot()).toEqual(before);
});

test('--only reruns one stage, and publishes only if nothing else is stale', async () => {
  const folder = study();
  const first = await folder.run('study');
  expect(await folder.run('study', '--only', 'growth')).toMatchObject({
    ran: ['growth'],
    versions: first.versions,
  });
  folder.edit(RAW, '150', '160');
  const [, place] =
    /not published, as other stages are stale \(growth\).*Result of data: (\S+)/s.exec(
      await folder.ok('run', 'study', '--only', 'data'),
    );
  expect(folder.read(`${place}/population.csv`)).toContain('JPN,estimate,2000,160');
  expect(await folder.ok('verify', 'study@latest')).toContain(first.versions.study);
  folder.edit(RAW, '160', '170');
  expect((await folder.run('study', '--only', 'growth')).ran).toEqual(['data', 'growth']);
  expect(folder.table('study', 'growth/growth-rates')[1].end).toBe(170);
});

test('--from and --force rerun cached stages', async () => {
  const folder = study();
  await folder.run('study');
  expect((await folder.run('study', '--from', 'growth')).ran).toEqual(['growth']);
  expect((await folder.run('study', '--from', 'data')).ran).toEqual(['data', 'growth']);
  expect((await folder.run('study', '--force')).ran).toEqual(['data', 'growth']);
});

test('--set makes a version and leaves latest alone', async () => {
  const folder = study();
  const first = await folder.run('study');
  const { versions } = await folder.run(
    'study',
    '--set',
    'last=1990',
    '--set',
    'growth.places=[JPN]',
  );
  expect(folder.table('study', 'growth/growth-rates', versions.study)).toMatchObject([
    { place: 'JPN', to: 1990 },
  ]);
  expect(await folder.ok('status', 'study')).toContain(`up to date (${first.versions.study})`);
});
