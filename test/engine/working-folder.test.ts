import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { Folder, study } from '../support/folder.ts';
import { popflowInProcess } from '../support/in-process.ts';

const hasOtherDisk = existsSync('/dev/shm') && statSync('/dev/shm').dev !== statSync(tmpdir()).dev;

function linked(path, target) {
  const folder = study();
  mkdirSync(folder.path(path, '..'), { recursive: true });
  if (folder.has(path) && existsSync(target))
    cpSync(folder.path(path), target, { recursive: true });
  rmSync(folder.path(path), { recursive: true, force: true });
  symlinkSync(target, folder.path(path));
  return folder;
}

test('commands find the working folder from below, and -C is obeyed', async () => {
  const folder = study({ 'notes/deep/a.txt': '' });
  for (const below of ['notes/deep', 'data/raw', 'data/out/study/latest/data']) {
    expect(await popflowInProcess(folder.path(below), ['run', 'study'])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining(`Working in ${folder.root}\n`),
    });
  }
  await folder.ok('verify');
  expect(await folder.ok('-C', 'notes', 'log')).toBe('Nothing has run here yet.\n');
});

test('nothing is built inside a version, nor inside a copy of one', async () => {
  const folder = study();
  await folder.run('study');
  const elsewhere = new Folder();
  cpSync(realpathSync(folder.path('data/out/study/latest')), elsewhere.root, { recursive: true });
  for (const command of ['run', 'init', 'gc', 'fetch']) {
    const words = command === 'fetch' ? ['fetch', 'sample'] : [command];
    const refusal = { code: 2, stderr: expect.stringContaining('is a published version') };
    expect(await folder.popflow('-C', 'data/out/study/latest/data', ...words)).toMatchObject(
      refusal,
    );
    expect(await elsewhere.popflow(...words)).toMatchObject(refusal);
  }
  await folder.ok('verify');
  await elsewhere.ok('verify', elsewhere.root);
});

const PATHS = ['data', 'data/raw', 'data/cache', 'data/out', 'data/out/study', 'data/out/.popflow'];

test.skipIf(!hasOtherDisk).each(PATHS)('%s may be on another disk', async (path) => {
  const target = mkdtempSync('/dev/shm/popflow-test-');
  onTestFinished(() => rmSync(target, { recursive: true }));
  const folder = linked(path, target);
  await folder.ok('run', 'study');
  const { versions } = await folder.edit('data/raw/towns.csv', '150', '160').run('study');
  await folder.ok('tag', folder.path('data/out/study/latest'), 'paper');
  await folder.ok('gc', '--keep', '0');
  expect(readdirSync(folder.path('data/out/study'))).toEqual([versions.study, 'latest']);

  const PWD = folder.path('data/out/study/latest');
  const inside = await popflowInProcess(realpathSync(PWD), ['verify'], { env: { PWD } });
  expect(inside).toMatchObject({ code: 0, stdout: expect.stringContaining(versions.study) });
});

test.each(PATHS)('%s on a disk that is not mounted gives one clear line', async (path) => {
  const folder = linked(path, new Folder().path('unmounted'));
  const { code, stderr } = await folder.popflow('run', 'study');
  expect([code, stderr]).toEqual([1, expect.stringMatching(`${path} is a link to .*Mount`)]);
  expect(stderr).not.toMatch(/^ +at /m);
});

test.each(PATHS)('a file or a loop of links at %s gives no stack trace', async (path) => {
  const withFile = linked(path, 'nowhere');
  rmSync(withFile.path(path));
  for (const folder of [withFile.write({ [path]: '' }), linked(path, path.split('/').at(-1))]) {
    expect((await folder.popflow('run', 'study')).code).not.toBe(0);
    for (const words of [['run', 'study'], ['status', 'study'], ['gc'], ['verify'], ['log']])
      expect((await folder.popflow(...words)).stderr).not.toMatch(/^ +at /m);
  }
});
