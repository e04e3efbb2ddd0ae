import { rmSync } from 'node:fs';
import { $ } from 'zx/core';
import { PopflowError } from '../../errors.ts';
import type { Action } from '../pipeline/plan.ts';
import type { Store } from '../store/store.ts';
import { appendToLog, failure, type Outcome, type Task } from './executor.ts';
import { collectOutputs, prepareFolder } from './shell-tables.ts';

const GRACE_MS = 2000;
const LINES_SHOWN = 10;

function signalGroup(leader: number | undefined, signal: NodeJS.Signals): void {
  try {
    if (leader !== undefined) process.kill(-leader, signal);
  } catch {
    // The group has ended already.
  }
}

/**
 * Runs a shell stage in a process group of its own, so that stopping it stops all that it started.
 */
export async function runShell(
  task: Task,
  { command, outputs }: Extract<Action, { kind: 'shell' }>,
  where: { root: string; store: Store },
  signal: AbortSignal,
): Promise<Outcome> {
  let log = '';
  const folder = where.store.newScratchFolder();
  try {
    const env = { ...process.env, ...prepareFolder(folder, task, outputs, where.store) };
    signal.throwIfAborted();
    const shell = $({
      cwd: where.root,
      env,
      detached: true,
      quiet: true,
      nothrow: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    const running = shell`exec bash -euo pipefail -c ${command}`;
    const { child } = running.run();
    for (const stream of [child?.stdout, child?.stderr]) {
      stream?.on('data', (chunk: Buffer) => {
        log = appendToLog(log, chunk.toString());
      });
    }
    const stop = (): void => {
      signalGroup(child?.pid, 'SIGTERM');
      setTimeout(() => signalGroup(child?.pid, 'SIGKILL'), GRACE_MS).unref();
    };
    signal.addEventListener('abort', stop);
    // What the command left running would hold its output open for ever.
    child?.once('exit', () => signalGroup(child.pid, 'SIGKILL'));
    const { exitCode, signal: endedBy } = await running;
    signal.removeEventListener('abort', stop);
    signal.throwIfAborted();
    if (exitCode !== 0) {
      const ending = endedBy ? `was ended by ${endedBy}` : `exited with code ${exitCode}`;
      const tail = log.trimEnd().split('\n').slice(-LINES_SHOWN).join('\n');
      throw new PopflowError(`The command ${ending}.${tail && `\n${tail}`}`);
    }
    const result = {
      outputs: await collectOutputs(folder, outputs, where.store),
      warnings: [],
      headlines: [],
    };
    return { ok: true, result, log };
  } catch (error) {
    return failure(error, log);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
