import { type ChildProcess, spawn } from 'node:child_process';
import { once as event } from 'node:events';
import { freePort } from '../../scripts/free-port.ts';
import {
  type Bench,
  isInstalled,
  once,
  popflow,
  sideBySide,
  type Timing,
  withRealData,
} from '../measure.ts';

/** The pipeline japan-sweep through a queue, with one worker of one job and with two. */
export async function sweep(bench: Bench): Promise<void> {
  const { folder, report } = bench;
  if (!isInstalled(['redis-server', '--version']))
    return report('skipped: redis-server is not installed');
  if (!withRealData(bench, 'japan-sweep')) return;
  const children: ChildProcess[] = [];
  const start = async (
    [program = '', ...words]: readonly string[],
    ready: RegExp,
  ): Promise<void> => {
    const child = spawn(program, words, { cwd: folder });
    children.push(child);
    const stream = program === 'redis-server' ? child.stdout : child.stderr;
    while (!ready.test(String(await event(stream, 'data'))));
  };
  try {
    const port = String(await freePort());
    const url = `redis://127.0.0.1:${port}`;
    await start(
      ['redis-server', '--bind', '127.0.0.1', '--port', port, '--save', ''],
      /Ready to accept/,
    );
    const local = JSON.parse(
      once(folder, { name: 'local', command: popflow('run', 'japan-sweep', '--json') }).stdout,
    ).versions['japan-sweep'];
    const seconds: number[] = [];
    for (const name of ['one worker', 'two workers']) {
      await start(popflow('worker', '--queue', url, '--jobs', '1'), /is ready/);
      const [timing] = sideBySide(bench, [
        {
          name,
          command: popflow('run', 'japan-sweep', '--only', 'sweep', '--queue', url, '--json'),
        },
      ]) as [Timing];
      if (JSON.parse(timing.stdout).versions['japan-sweep'] !== local)
        throw new Error("The version differs from a local run's");
      seconds.push(timing.seconds);
    }
    report(
      `two workers are ${((seconds[0] as number) / (seconds[1] as number)).toFixed(2)} times faster. Memory is the run's, without its workers.`,
    );
  } finally {
    for (const child of children) child.kill('SIGKILL');
  }
}
