import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { LocalExecutor } from '../../src/engine/executors/local.ts';
import { readInstallation } from '../../src/engine/installation.ts';
import { Folder, ROOT, study } from '../support/folder.ts';
import { DIST, popflowInProcess } from '../support/in-process.ts';

// In a meeting, each of two stages leaves a file and waits for the other's. So neither ends unless
// both run at once. The stages' timeout only ends a meeting that fails.
const shellMeeting = (timeout) => `stages:
  a: { run: 'touch a; until [ -e b ]; do sleep 0.01; done', timeout: ${timeout} }
  b: { run: 'touch b; until [ -e a ]; do sleep 0.01; done', timeout: ${timeout} }
`;

const TWO_BUILT_IN_STAGES = `stages:
  data: { uses: ingest/auto, files: [towns.csv] }
  growth:
    uses: fit/growth-rates
    inputs: { population: data.population }
    matrix: { to: [1990, 2000] }
    with: { breaks: [1950, $to] }
    timeout: 60
`;

/** A copy of popflow whose fit/growth-rates blocks its thread until a second thread runs it. */
function popflowWithMeeting() {
  const copy = new Folder({ 'arrived/.keep': '' });
  const { manifest } = readInstallation(DIST);
  manifest.worker = new URL(manifest.worker, DIST).href;
  for (const type of Object.values(manifest.stageTypes)) {
    type.module = new URL(type.module, DIST).href;
  }
  const growthRates = manifest.stageTypes['fit/growth-rates'];
  copy.write({
    'dist/meeting.mjs': `import { readdirSync, writeFileSync } from 'node:fs';
import { threadId } from 'node:worker_threads';
import original from '${growthRates.module}';
const arrived = ${JSON.stringify(copy.path('arrived'))};
export default {
  ...original,
  run(context) {
    writeFileSync(arrived + '/' + threadId, '');
    const pause = new Int32Array(new SharedArrayBuffer(4));
    while (readdirSync(arrived).length < 3) Atomics.wait(pause, 0, 0, 10);
    return original.run(context);
  },
};`,
  });
  growthRates.module = 'meeting.mjs';
  copy.write({ 'dist/manifest.json': JSON.stringify(manifest) });
  symlinkSync(join(ROOT, 'pipelines'), copy.path('pipelines'));
  return pathToFileURL(copy.path('dist/'));
}

test('with --jobs 2, two shell stages run at once', async () => {
  const folder = new Folder({ 'pipelines/meet.yaml': shellMeeting(60) });
  expect(await folder.run('meet', '--jobs', '2')).toMatchObject({ code: 0, ran: ['a', 'b'] });
});

test('with --jobs 2, two built-in stages run at once, each on its own thread', async () => {
  const folder = study({ 'pipelines/meet.yaml': TWO_BUILT_IN_STAGES });
  const host = { dist: popflowWithMeeting(), openLocal: undefined };
  const words = ['run', 'meet', '--jobs', '2'];
  const { code, stdout, stderr } = await popflowInProcess(folder.root, words, host);
  expect([code, stdout], stderr).toEqual([0, expect.stringContaining('(3 ran)')]);
});

test('with --jobs 1, the first stage waits in vain and the second never starts', async () => {
  const folder = new Folder({ 'pipelines/meet.yaml': shellMeeting(1) });
  const { ran, failed, reason } = await folder.run('meet', '--jobs', '1');
  expect([ran, failed, reason('a')]).toEqual([[], ['a'], expect.stringContaining('timed out')]);
  expect(folder.has('b')).toBe(false);
});

test('with --jobs 1, no stage of any kind starts before the last one has ended', async () => {
  const folder = study({
    'pipelines/mixed.yaml': `${TWO_BUILT_IN_STAGES}  a: { run: echo a }\n  b: { run: echo b }\n`,
  });
  const runningAtEachStart = [];
  let running = 0;
  function openLocal(project, jobs) {
    const executor = new LocalExecutor(project, jobs);
    return {
      async run(task, signal) {
        runningAtEachStart.push(running++);
        const outcome = await executor.run(task, signal);
        running--;
        return outcome;
      },
      close: () => executor.close(),
    };
  }
  const words = ['run', 'mixed', '--jobs', '1'];
  const { stdout } = await popflowInProcess(folder.root, words, { openLocal });
  expect(stdout).toContain('(5 ran)');
  expect(new Set(runningAtEachStart)).toEqual(new Set([0]));
});
