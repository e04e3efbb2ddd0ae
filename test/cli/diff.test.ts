import { cpSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { study } from '../support/folder.ts';

const RAW = 'data/raw/towns.csv';
const LATEST = 'data/out/study/latest';
const revise = async (folder, to) =>
  (await folder.edit(RAW, /JPN,2000,\d+/, `JPN,2000,${to}`).run('study')).versions.study;

test('keeps added and removed rows apart from revised ones, and names the cause', async () => {
  const folder = study();
  await folder.run('study');
  folder
    .edit(RAW, 'CHE,1950,40', 'CHE,1960,45')
    .edit('pipelines/study.yaml', /growth:(.*)/s, 'rates:$1');
  await revise(folder, 165);
  const { code, stdout } = await folder.popflow('diff', 'study', '--format', 'csv');
  expect([code, parse(stdout).map(String)]).toEqual([
    1,
    [
      'table,change,place,key,column,old,new,delta,relative',
      'data/population,removed,CHE,source=own;place=CHE;variant=estimate;year=1950,,,,,',
      'data/population,added,CHE,source=own;place=CHE;variant=estimate;year=1960,,,,,',
      'data/population,changed,JPN,source=own;place=JPN;variant=estimate;year=2000,population,150,165,15,0.1',
      'growth/growth-rates,removed,,,,,,,',
      'rates/growth-rates,added,,,,,,,',
    ],
  ]);
  expect((await folder.popflow('diff', 'study')).stdout).toMatch(
    /Japan, .*year 2000 +150 → 165 +\+10%.*1 value revised, 1 row added, 1 row removed.*source towns.csv changed/s,
  );
  expect(
    JSON.parse(
      (
        await folder.popflow(
          'diff',
          'study',
          '--format',
          'json',
          '--place',
          'Japan',
          '--table',
          'population',
        )
      ).stdout,
    ).changes,
  ).toMatchObject([{ old: 150, new: 165 }]);
});

test('a revision must exceed both --abs and --rel', async () => {
  const folder = study();
  await folder.run('study');
  await revise(folder, 153);
  const codes = [];
  for (const [abs, rel] of [
    ['2', '0.01'],
    ['4', '0.01'],
    ['2', '0.03'],
  ])
    codes.push(
      (await folder.popflow('diff', 'study', '--table', 'data', '--abs', abs, '--rel', rel)).code,
    );
  expect(codes).toEqual([1, 0, 0]);
});

test('across pipelines, by git commit, and with a folder from elsewhere', async () => {
  const folder = study({ 'pipelines/other.yaml': 'include: [study]\nparams: { last: 1990 }' });
  const commit = () =>
    folder.shell(
      'git init -q . && git -c user.name=test -c user.email=test@example.org commit -q --allow-empty -m test',
    );
  await commit();
  const { versions } = await folder.run('study', 'other');
  await commit();
  await revise(folder, 160);
  expect((await folder.popflow('diff', 'study@git:HEAD~1', 'other@latest')).stdout).toContain(
    'parameter growth.breaks changed from [1950,2000] to [1950,1990]',
  );
  cpSync(folder.path('data/out/study', versions.study), folder.path('copy'), { recursive: true });
  expect(await folder.ok('diff', 'copy', 'study@git:HEAD~1')).toContain('No differences');
  expect(await folder.ok('log', 'study')).toMatch(/succeeded.*git:[0-9a-f]{8}/);
});

test('names are inert in the terminal, Markdown and CSV, and exact in JSON', async () => {
  const name = '=cmd|<b>[x](y)\x1b[31m';
  const folder = study({ [RAW]: `place,year,population\n${name},2000,1\n` });
  await folder.run('study');
  await folder.edit(RAW, ',1\n', ',2\n').run('study');
  const as = async (format) => (await folder.popflow('diff', 'study', '--format', format)).stdout;
  expect(await as('text')).toContain('=cmd|<b>[x](y)\\u001b[31m');
  expect(await as('markdown')).toContain('=cmd&#124;&#60;b&#62;&#91;x&#93;(y)\\u001b');
  expect(parse(await as('csv'))[1][2]).toBe(`'${name}`);
  expect(JSON.parse(await as('json')).changes[0].place).toBe(name);
  expect([
    folder.table('study', 'data/population')[0].place,
    parse(folder.read(`${LATEST}/data/population.csv`))[1][1],
  ]).toEqual([name, `'${name}`]);
});
