import fs, { lstatSync, readdirSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { expect, test, vi } from 'vitest';
import { renameWhenFree } from '../../src/engine/files.ts';
import { Folder, study } from '../support/folder.ts';

/** Starts the real command with a script that takes something of the system away first. */
function lacking(folder, script) {
  folder.write({
    'lack.cjs': `const fs = require('node:fs');
      ${script};
      require('node:module').syncBuiltinESMExports();`,
  });
  const env = { NODE_OPTIONS: `--require ${folder.path('lack.cjs')}` };
  return Object.assign(Object.create(folder), { env });
}

const NO_ADDON = `const { dlopen } = process;
  process.dlopen = (...all) => {
    if (!all[1].includes('fs-native-extensions')) return dlopen(...all);
    fs.writeFileSync('addon-refused', '');
    throw new Error('Error relocating');
  }`;
const NO_LINKS = `fs.symlinkSync = () => { throw Object.assign(new Error('no'), { code: 'EPERM' }); }`;
const WAITING = {
  'pipelines/wait.yaml': "stages: { wait: { run: 'touch started; sleep 60' } }",
};

test.each([
  [true, true],
  [false, false],
  [true, false],
  [false, true],
])('the lock holds and ends with a kill; addon in holder: %s, in waiter: %s', async (...addons) => {
  const folder = new Folder(WAITING);
  const [holder, waiter] = addons.map((has) => (has ? folder : lacking(folder, NO_ADDON)));
  const run = holder.start('run', 'wait');
  await expect.poll(() => folder.has('started'), { timeout: 60_000 }).toBe(true);
  expect(await waiter.popflow('gc', '--lock-wait', '0.3')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Waiting for.*Gave up after 0.3 s: "popflow run wait"/s),
  });
  expect((await waiter.popflow('run', 'wait', '--lock-wait', '0')).stderr).toContain('Gave up');
  run.child.kill('SIGKILL');
  await waiter.ok('gc', '--lock-wait', '30');
  expect(folder.has('addon-refused')).toBe(addons.includes(false));
});

test('without links, latest is a copy that is checked, replaced and never lost', async () => {
  const table = 'data/out/study/latest/data/population.csv';
  const folder = lacking(study(), NO_LINKS);
  const first = (await folder.run('study')).versions.study;
  expect(lstatSync(folder.path('data/out/study/latest')).isDirectory()).toBe(true);
  expect((await folder.edit(table, '150', '999').popflow('verify')).code).toBe(1);
  expect(await folder.ok('run', 'study')).toContain('is up to date');
  expect(folder.read(table)).toContain(',150');

  folder.edit(table, '150', '999').edit('data/raw/towns.csv', '150', '160');
  const { stderr } = await folder.run('study');
  expect(folder.read(`${/It is now (\S+)\./.exec(stderr)[1]}/data/population.csv`)).toMatch(',999');
  expect(folder.read(table)).toContain(',160');
  expect(await folder.ok('verify', 'study@previous')).toContain(first);

  folder.env = {};
  await folder.ok('pin', 'study@previous');
  expect(lstatSync(folder.path('data/out/study/latest')).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder.path('data/out/study'))).not.toContain('latest.txt');
});

test('a version is synced before its rename, its folder after, and an idle run reads none of it', async () => {
  const folder = lacking(
    study(),
    `const log = (line) => fs.appendFileSync('calls', line + '\\n');
    const { fsyncSync, renameSync, openSync } = fs;
    fs.fsyncSync = (fd) => { log('sync ' + fs.readlinkSync('/proc/self/fd/' + fd)); fsyncSync(fd); };
    fs.renameSync = (from, to) => { log('rename ' + to); renameSync(from, to); };
    fs.openSync = (path, ...rest) => { if (/population/.test(path)) log('open ' + path); return openSync(path, ...rest); }`,
  );
  const { versions } = await folder.run('study');
  const home = folder.path('data/out/study');
  expect(folder.read('calls')).toMatch(
    new RegExp(
      `sync \\S+/staging/\\S+/growth\n.*rename ${home}/${versions.study}\nsync ${home}\n`,
      's',
    ),
  );
  expect(folder.read('calls')).toContain(`rename ${home}/latest\nsync ${home}\n`);
  // Files that were written in the last moments of a run are read once more.
  await folder.shell('sleep 2');
  await folder.run('study');
  await folder.write({ calls: '' }).run('study');
  expect(folder.read('calls')).not.toContain('open ');
});

test('on Windows, a rename is tried again while the file is open elsewhere', () => {
  const folder = new Folder({ new: 'new' });
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  const rename = vi.spyOn(fs, 'renameSync').mockImplementationOnce(() => {
    throw Object.assign(new Error('in use'), { code: 'EPERM' });
  });
  syncBuiltinESMExports();
  try {
    renameWhenFree(folder.path('new'), folder.path('old'));
    expect([rename.mock.calls.length, folder.read('old')]).toEqual([2, 'new']);
  } finally {
    for (const spy of [platform, rename]) spy.mockRestore();
    syncBuiltinESMExports();
  }
});
