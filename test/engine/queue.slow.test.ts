import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, test } from 'vitest';
import { freePort } from '../../scripts/free-port.ts';
import { BY_PLACE, forest, NAMES, resultOf, summing, takeCalls } from '../support/by-place.ts';
import { Folder, ROOT, study } from '../support/folder.ts';
import { PASSWORD, startRedis } from '../support/redis.ts';
import { describeRedis } from '../support/tools.ts';

async function worker(folder, url, bin = folder.bin) {
  const started = Object.assign(Object.create(folder), { bin }).start(
    'worker',
    '--queue',
    url,
    '--jobs',
    '1',
  );
  await started.said(/is ready/);
  return started;
}

/** An installed copy of popflow in which one source differs. */
function otherPopflow() {
  const copy = new Folder();
  for (const name of ['bin', 'dist', 'pipelines'])
    cpSync(join(ROOT, name), copy.path(name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), copy.path('node_modules'));
  copy
    .write({ 'package.json': '{ "type": "module" }' })
    .edit('dist/manifest.json', /("stages\/ingest\/auto.ts":")\w+/, '$1other');
  return copy.path('bin/popflow.js');
}

test('without Redis the message is clear, and has no password', async () => {
  const { code, stderr } = await study().popflow(
    'run',
    'study',
    '--queue',
    `redis://:${PASSWORD}@127.0.0.1:${await freePort()}`,
  );
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/Cannot use Redis at redis:\/\/127.0.0.1:\d+ \(ECONNREFUSED\)/),
  ]);
});

describeRedis('with Redis', () => {
  test('workers share the parts of a stage, and give what it gives in one piece', async () => {
    const { url } = await startRedis();
    const folder = forest(summing(BY_PLACE, 400));
    await Promise.all([worker(folder, url), worker(folder, url)]);
    const { given, parts } = await resultOf(folder, '--queue', url);
    expect(given).toEqual((await resultOf(forest(summing('')))).given);
    expect(parts).toMatch(/computed 5 of 5 places in \d parts/);
    expect(takeCalls(folder)).toEqual(NAMES);
  });

  test("two workers give a local run's version; jobs hold no command, and nothing holds the password", async () => {
    const { url } = await startRedis();
    const files = {
      'pipelines/mine.yaml':
        "include: [sample]\nstages: { note: { run: 'echo secret-command > $POPFLOW_OUTPUT_NOTE', outputs: { note: note.txt }, publish: true } }",
    };
    const folder = new Folder(files);
    const workers = [await worker(folder, url), await worker(folder, url)];
    const remote = await folder.run('mine', '--set', 'horizon=2060', '--queue', url);
    expect(remote).toMatchObject({
      code: 0,
      versions: (await new Folder(files).run('mine', '--set', 'horizon=2060')).versions,
    });
    for (const { output } of workers) expect(output.stderr).toContain('finished mine/');

    const redis = new Redis(url);
    const jobs = await Promise.all(
      (await redis.keys('bull:popflow:*-*-*')).map((key) => redis.hget(key, 'data')),
    );
    redis.disconnect();
    const sent = jobs.map((job) => JSON.parse(job));
    // A stage that splits by place sends a job for each round.
    expect(sent.filter(({ round }) => !round || round.kind === 'first')).toHaveLength(
      remote.ran.length,
    );
    for (const { round: _, ...job } of sent)
      expect(Object.keys(job)).toEqual([
        'pipeline',
        'stage',
        'fingerprint',
        'request',
        'inputs',
        'run',
      ]);
    expect(jobs.join()).not.toContain('secret-command');
    expect(JSON.stringify([remote, workers.map(({ output }) => output)])).not.toContain(PASSWORD);
    expect((await folder.shell(`grep -rl ${PASSWORD} .`)).stdout).toBe('');
  });

  test('a worker killed in mid-stage costs only a retry', async () => {
    const { url } = await startRedis();
    const folder = new Folder({
      'slow.mjs':
        "import fs from 'node:fs';\nexport default { outputs: {}, run() { if (!fs.existsSync('begun')) { fs.writeFileSync('begun', ''); for (;;); } } };",
      'pipelines/slow.yaml': 'stages: { slow: { uses: ./slow.mjs } }',
    });
    const doomed = await worker(folder, url);
    const run = folder.run('slow', '--queue', url);
    await expect.poll(() => folder.has('begun'), { timeout: 60_000 }).toBe(true);
    await worker(folder, url);
    doomed.child.kill('SIGKILL');
    expect(await run).toMatchObject({ code: 0, ran: ['slow'] });
  });

  test('a worker with other code refuses the job, which then goes to one with the same', async () => {
    const { url } = await startRedis();
    const folder = study();
    await worker(folder, url, otherPopflow());
    expect((await folder.run('study', '--queue', url)).reason('data')).toMatch(
      /Every worker refused the job.*other code/,
    );
    await worker(folder, url);
    expect(await folder.run('study', '--queue', url)).toMatchObject({
      code: 0,
      ran: ['data', 'growth'],
    });
  });

  test('BullMQ retries a failed stage, and its message comes back', async () => {
    const { url } = await startRedis();
    const folder = new Folder({
      'pipelines/bad.yaml': "stages: { bad: { run: 'echo x >> tries; exit 4', retries: 2 } }",
    });
    await worker(folder, url);
    expect([(await folder.run('bad', '--queue', url)).reason('bad'), folder.read('tries')]).toEqual(
      [expect.stringMatching(/^The command exited with code 4\.\n.*To repeat it/), 'x\nx\nx\n'],
    );
  });

  test('no worker, a wrong password and a Redis that goes away each give a clear message', async () => {
    const redis = await startRedis();
    const folder = study();
    expect(
      (await folder.run('study', '--queue', redis.url, '--queue-wait', '1')).reason('data'),
    ).toMatch(/No worker is connected.*popflow worker/);
    expect(
      (await folder.popflow('run', 'study', '--queue', redis.url.replace(PASSWORD, 'wrong')))
        .stderr,
    ).toMatch(/Cannot use Redis.*WRONGPASS/);
    const run = folder.start('run', 'study', '--queue', redis.url, '--queue-wait', '5');
    await run.said(/No worker/);
    redis.child.kill('SIGKILL');
    expect(await run.ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('does not answer'),
    });
  });
});
