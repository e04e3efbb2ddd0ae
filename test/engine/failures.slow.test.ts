import { expect, test } from 'vitest';
import { killRounds } from '../../scripts/kill-rounds.ts';
import { Folder, study } from '../support/folder.ts';
import { isRunning } from '../support/processes.ts';
import { until } from '../support/shell-stages.ts';

const module = (body) => `export default { outputs: {}, async run() { ${body} } };`;
const HELD = "stages: { hold: { run: 'touch started; until [ -e go ]; do sleep 0.05; done' } }";

test('after kill -9 at any moment, latest verifies and the next run gives the same version', async () => {
  const { killed, errors } = await killRounds(process.env.CI ? 45 : 8, 1);
  expect(errors).toEqual([]);
  expect(killed).toBeGreaterThanOrEqual(process.env.CI ? 30 : 3);
}, 1_200_000);

test('a second run and a gc wait for the first, and say why', async () => {
  const folder = study({ 'pipelines/held.yaml': HELD });
  const first = folder.start('run', 'held');
  await until(() => folder.has('started'));
  const others = [folder.start('run', 'held', 'study'), folder.start('gc', '--keep', '0')];
  for (const other of others) await other.said(/Waiting for "popflow run held" \(process \d+/);
  folder.write({ go: '' });
  expect(
    (await Promise.all([first, ...others].map(({ ended }) => ended))).map(({ code }) => code),
  ).toEqual([0, 0, 0]);
  expect((await folder.ok('verify')).match(/as published/g)).toHaveLength(2);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s stops modules and child processes', async (signal, code) => {
  const folder = new Folder({
    'spin.mjs': module("(await import('node:fs')).writeFileSync('spinning', ''); for (;;);"),
    'pipelines/long.yaml': `stages:\n  spin: { uses: ./spin.mjs }\n  sleep: { run: "trap '' TERM; sleep 600 & echo $! > pid.tmp; mv pid.tmp pid; wait" }`,
  });
  const run = folder.start('run', 'long', '--jobs', '2');
  await until(() => folder.has('pid') && folder.has('spinning'));
  run.child.kill(signal);
  expect(await run.ended).toMatchObject({ code, stderr: expect.stringContaining('Interrupted') });
  await until(() => !isRunning(Number(folder.read('pid'))));
  expect([folder.has('data/out/long'), await folder.ok('log')]).toEqual([
    false,
    expect.stringContaining('interrupted'),
  ]);
});

test.each([
  ['exits', 'process.exit(7);', '', /exited with code 7/],
  [
    'throws later',
    "setTimeout(() => { throw new Error('late'); }); await new Promise(() => {});",
    '',
    /crashed: late/,
  ],
  ['never ends', 'for (;;);', ', timeout: 1', /timed out/],
])(
  'a module that %s fails its stage, and --keep-going publishes the rest',
  async (_, body, more, message) => {
    const folder = study({
      'bad.mjs': module('return {};'),
      'pipelines/bad.yaml': `stages: { bad: { uses: ./bad.mjs${more && ', timeout: 600'} } }`,
    });
    folder.useRealCommand();
    const yesterday = await folder.run('bad', 'study');
    folder
      .write({
        'bad.mjs': module(body),
        'pipelines/bad.yaml': `stages: { bad: { uses: ./bad.mjs${more} } }`,
      })
      .edit('data/raw/towns.csv', '150', '160');
    const { code, reason, versions, stderr } = await folder.run('bad', 'study', '--keep-going');
    expect([code, reason('bad'), Object.keys(versions)]).toEqual([
      1,
      expect.stringMatching(message),
      ['study'],
    ]);
    expect(stderr).toMatch(/1 failure:\n {2}bad\/bad/);
    expect(await folder.ok('verify', 'bad@latest')).toContain(yesterday.versions.bad);
  },
);

test('a disk without room fails the stage clearly, and loses nothing', async () => {
  const folder = study();
  const before = await folder.run('study');
  const rows = Array.from(
    { length: 60_000 },
    (_, row) => `town ${Math.floor(row / 100)},${1950 + (row % 100)},${row}\n`,
  );
  folder.write({ 'data/raw/towns.csv': `place,year,population\n${rows.join('')}` });
  // A limit on the size of files takes the same path as a full disk, and needs no root.
  const { code, stderr } = await folder.shell(`ulimit -f 1000; node ${folder.bin} run study`);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/study\/data\n.*Make room/)]);
  expect(await folder.ok('verify', 'study@latest')).toContain(before.versions.study);
  expect((await folder.run('study')).code).toBe(0);
});
