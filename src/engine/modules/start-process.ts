import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { PopflowError } from '../../errors.ts';
import type { Project } from '../project.ts';
import type { LinkedModule } from './linked-module.ts';
import { HAS_PROCESS_GROUPS, killWithChildren } from './process-group.ts';

export interface ProcessRequest<Job> {
  readonly job: Job;
  readonly module: LinkedModule;
  /** The URL of the import hooks. */
  readonly hooks: string;
  readonly parent: number;
}

export type ProcessReply<Value> =
  | { readonly value: Value; readonly loadedFiles: readonly string[] }
  | { readonly error: string; readonly errorName: string };

interface ProcessOptions {
  readonly signal: AbortSignal;
  onOutput(stream: 'stdout' | 'stderr', text: string): void;
}

const LAST_OUTPUT_MS = 1000;

function explainEnd(code: number | null, signal: NodeJS.Signals | null): string {
  if (signal === 'SIGABRT' || signal === 'SIGKILL') {
    return (
      `The module's process was ended by ${signal}. If it ran out of memory, ` +
      'raise NODE_OPTIONS=--max-old-space-size, or lower --jobs.'
    );
  }
  if (signal) return `The module's process was ended by ${signal}.`;
  return (
    `The module's process exited with code ${code} before it gave a result. ` +
    'Look for process.exit, or for a promise that never settles.'
  );
}

/** Loads a user's module in a new process, in the working folder, and has it do one job. */
export async function inModuleProcess<Job, Value>(
  { root, installation: { manifest, dist } }: Project,
  module: LinkedModule,
  job: Job,
  { signal, onOutput }: ProcessOptions,
): Promise<ProcessReply<Value>> {
  signal.throwIfAborted();
  const child = fork(new URL(manifest.moduleProcess, dist), {
    cwd: root,
    // The flags of a program that calls the library, such as --inspect, are not for this process.
    execArgv: [],
    detached: HAS_PROCESS_GROUPS,
    serialization: 'advanced',
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  let reply: ProcessReply<Value> | undefined;
  child.on('message', (message: { popflow?: ProcessReply<Value> } | null) => {
    reply ??= message?.popflow;
  });
  const streams = [child.stdout, child.stderr];
  for (const name of ['stdout', 'stderr'] as const)
    child[name]?.setEncoding('utf8').on('data', (text: string) => onOutput(name, text));
  const closed = new Promise((done) => child.once('close', done));
  const kill = (): void => {
    if (child.pid !== undefined) killWithChildren(child.pid);
  };
  signal.addEventListener('abort', kill);
  const hooks = new URL(manifest.importHooks, dist).href;
  const request: ProcessRequest<Job> = { job, module, hooks, parent: process.pid };
  // Sending fails only if the process has ended, which is reported below.
  child.send(request, () => {});
  const [code, endedBy] = await once(child, 'exit').finally(() =>
    signal.removeEventListener('abort', kill),
  );
  // What the module left running would hold its output open.
  if (HAS_PROCESS_GROUPS) kill();
  await Promise.race([closed, sleep(LAST_OUTPUT_MS, undefined, { ref: false })]);
  for (const stream of streams) stream?.destroy();
  if (reply) return reply;
  throw new PopflowError(explainEnd(code, endedBy));
}
