import { createHash } from 'node:crypto';
import { cpSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { Folder, study } from '../support/folder.ts';

const RAW = 'data/raw/towns.csv';
const LATEST = 'data/out/study/latest';
const revise = async (folder, to) =>
  (await folder.edit(RAW, /JPN,2000,\d+/, `JPN,2000,${to}`).run('study')).versions.study;

test('the sample has the same version in any folder, time zone, locale and --jobs', async () => {
  const [a, b] = [new Folder(), new Folder()];
  b.env = { TZ: 'America/St_Johns', LC_ALL: 'tr_TR.UTF-8' };
  const { versions, failed } = await a.run('--jobs', '3');
  expect([failed, (await b.run('--jobs', '1')).versions]).toEqual([[], versions]);
  expect(
    await a.shell('cd data/out/sample/latest && sha256sum -c --quiet SHA256SUMS'),
  ).toMatchObject({ code: 0 });
  expect(
    createHash('sha256')
      .update(a.read('data/out/sample/latest/SHA256SUMS'))
      .digest('hex')
      .slice(0, 12),
  ).toBe(versions.sample);
  const { sources, resources } = JSON.parse(a.read('data/out/sample/latest/datapackage.json'));
  expect(sources.find(({ file }) => file === 'sample/maddison.csv')).toMatchObject({
    synthetic: true,
  });
  expect(resources.find(({ path }) => path === 'project/totals.csv').schema.primaryKey).toEqual([
    'place',
    'scenario',
    'year',
  ]);
});

test('verify names a changed, a missing and an extra file, and the next run restores without losing the edit', async () => {
  const folder = study();
  await folder.run('study');
  folder
    .edit(`${LATEST}/data/population.csv`, '150', '999')
    .write({ [`${LATEST}/notes.txt`]: 'mine' });
  folder.remove(`${LATEST}/report.html`);
  const { code, stdout } = await folder.popflow('verify');
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/changed data\/population.csv\s+missing report.html\s+extra +notes.txt/),
  ]);
  const { ran, stderr } = await folder.run('study');
  expect([ran, folder.read(`${LATEST}/data/population.csv`)]).toEqual([
    [],
    expect.stringContaining(',150'),
  ]);
  expect(folder.read(/is now (\S+)\./.exec(stderr)[1])).toContain(',999');
});

test('verify is not fooled by checksums that were made again', async () => {
  const folder = study();
  await folder.run('study');
  await folder
    .edit(`${LATEST}/data/population.csv`, '150', '999')
    .shell(
      `cd ${LATEST} && cut -c67- SHA256SUMS | xargs sha256sum > ../sums && mv ../sums SHA256SUMS`,
    );
  expect(await folder.popflow('verify', 'study')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('changed SHA256SUMS'),
  });
});

test('gc never removes a latest or a tagged version, nor their cache', async () => {
  const folder = study();
  const [tagged, old, latest] = [
    await revise(folder, 1),
    await revise(folder, 2),
    await revise(folder, 3),
  ];
  await folder.ok('tag', `study@${tagged.slice(0, 6)}`, 'v1.0');
  expect(await folder.ok('gc', '--keep', '0', '--dry-run')).toMatch(
    new RegExp(`^Would remove study@${old}\nWould remove 1 version`),
  );
  await folder.ok('gc', '--keep', '0');
  expect([tagged, old, latest].map((id) => folder.has(`data/out/study/${id}`))).toEqual([
    true,
    false,
    true,
  ]);
  expect(await folder.ok('log')).toMatch(
    new RegExp(`${latest}.*latest\n.*${old}.*removed\n.*${tagged}.*v1.0`),
  );
  expect((await folder.edit(RAW, 'JPN,2000,3', 'JPN,2000,1').run('study')).ran).toEqual([]);
  expect((await folder.edit(RAW, 'JPN,2000,1\n', 'JPN,2000,2\n').run('study')).ran).toEqual([
    'data',
    'growth',
  ]);
});

test('a tag moves only with --force, and cannot be a path', async () => {
  const folder = study();
  await revise(folder, 1);
  await folder.ok('tag', 'study', 'paper');
  const second = await revise(folder, 2);
  for (const name of ['paper', '../x', 'latest'])
    expect((await folder.popflow('tag', 'study', name)).code).toBe(2);
  await folder.ok('tag', 'study', 'paper', '--force');
  expect(await folder.ok('verify', 'study@paper')).toContain(second);
  await folder.ok('tag', 'study', 'paper', '--delete');
  expect((await folder.popflow('verify', 'study@paper')).code).toBe(2);
});

test.each([
  ['data/cache/format.json', ['run', 'study']],
  ['data/out/.popflow/format.json', ['log']],
  [`${LATEST}/datapackage.json`, ['diff', 'study', 'study']],
])('a newer format in %s is refused', async (file, words) => {
  const folder = study();
  await folder.run('study');
  expect(await folder.edit(file, '"format": 1', '"format": 2').popflow(...words)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/has format 2.*Upgrade popflow/),
  });
});

describe('diff', () => {
  test('keeps what came and went apart from what was revised, and names the cause', async () => {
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
      /1 value revised, 1 row added, 1 row removed.*Japan, .*150 → 165 +\+10%.*source towns.csv changed/s,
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
});

test('a closed pipe is no fault, and a log has no colour', async () => {
  const folder = new Folder();
  const { code, stdout, stderr } = await folder.shell(
    `node ${folder.bin} inspect sample/un-life-tables.csv --table mortality --csv | head -1; node ${folder.bin} run 2>&1 | head -1`,
  );
  expect([code, stderr, stdout.includes('\x1b')]).toEqual([0, '', false]);
  await folder.ok('verify', 'sample');
});
