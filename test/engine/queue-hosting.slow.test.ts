import { connect } from 'node:net';
import { createServer } from 'node:tls';
import { expect, test } from 'vitest';
import { Folder, study } from '../support/folder.ts';
import { startRedis } from '../support/redis.ts';
import { listening, splice } from '../support/server.ts';
import { localCertificate } from '../support/tls.ts';
import { describeRedis } from '../support/tools.ts';

const slowStage = () =>
  new Folder({ 'pipelines/slow.yaml': "stages: { slow: { run: 'echo x >> starts; sleep 4' } }" });

async function startWorker(folder, ...words) {
  const worker = folder.start('worker', ...words);
  await worker.said(/is ready/);
  return worker;
}

async function withAcl(...rules) {
  const { port } = await startRedis(['--user', 'me', 'on', '>secret', ...rules]);
  return `redis://me:secret@127.0.0.1:${port}`;
}

describeRedis('with a Redis as hosts set it up', () => {
  test('a job that is lost in a restart is sent again', async () => {
    const redis = await startRedis();
    const folder = slowStage();
    await startWorker(folder, '--queue', redis.url);
    const run = folder.run('slow', '--queue', redis.url, '--queue-wait', '60');
    await expect.poll(() => folder.has('starts'), { timeout: 60_000 }).toBe(true);
    redis.child.kill('SIGKILL');
    await redis.ended;
    await startRedis([], redis.port);
    expect(await run).toMatchObject({ code: 0, stderr: expect.stringContaining('lost the job') });
  });

  test('a worker on another database does not count', async () => {
    const { url } = await startRedis();
    const folder = study();
    await startWorker(folder, '--queue', `${url}/1`);
    const { reason } = await folder.run('study', '--queue', `${url}/2`, '--queue-wait', '1');
    expect(reason('data')).toMatch(/No worker is connected to \S+\/2\./);
  });

  test.each([
    ['CLIENT disabled', async () => (await startRedis(['--rename-command', 'CLIENT', ''])).url],
    ['an ACL', () => withAcl('~bull:popflow:*', '+@all', '-@dangerous', '-client')],
  ])('with %s, a missing worker is noticed, and a long stage ends well', async (_, startServer) => {
    const words = ['slow', '--queue', await startServer(), '--queue-wait', '2'];
    const folder = slowStage();
    expect((await folder.run(...words)).reason('slow')).toContain('No worker');
    await startWorker(folder, '--queue', words[2]);
    expect(await folder.run(...words)).toMatchObject({ code: 0, ran: ['slow'] });
    expect(folder.read('starts')).toBe('x\n');
  });

  test.each([[['~other:*', '+@all']], [['~*', '+@all', '-@scripting']]])(
    'the ACL %j stops the worker and the run with its reason',
    async (rules) => {
      const url = await withAcl(...rules);
      const folder = study().useRealCommand();
      for (const words of [['worker'], ['run', 'study']]) {
        const { code, stderr } = await folder.popflow(...words, '--queue', url);
        expect([code, stderr]).toEqual([
          1,
          expect.stringContaining('refuses what the queue needs'),
        ]);
        expect(stderr).not.toMatch(/^ +at /m);
      }
    },
  );

  test('TLS sends the name of the host, and the address may come from the environment', async () => {
    const redis = await startRedis();
    const { env, ...certificate } = await localCertificate();
    const names = new Set();
    const server = createServer(certificate, (socket) => {
      names.add(socket.servername);
      splice(socket, connect(redis.port, '127.0.0.1'));
    });
    const folder = study();
    expect((await folder.popflow('run', 'study', '--queue')).stderr).toContain('POPFLOW_QUEUE');
    const host = `localhost:${await listening(server)}`;
    const POPFLOW_QUEUE = redis.url.replace('redis:', 'rediss:').replace(/127.*/, host);
    folder.env = { ...env, POPFLOW_QUEUE };
    const worker = await startWorker(folder);
    expect((await folder.run('study', '--queue')).code).toBe(0);
    await worker.said(/finished study\/growth/);
    expect([...names]).toEqual(['localhost']);
  });
});
