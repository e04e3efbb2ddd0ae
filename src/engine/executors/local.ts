import type { Piscina } from 'piscina';
import { explainSystemError, messageOf } from '../../errors.ts';
import { ifExists } from '../files.ts';
import { hashOfFile } from '../hash.ts';
import type { Project } from '../project.ts';
import { Store } from '../store/store.ts';
import { appendToLog, type Executor, type Outcome, type Task } from './executor.ts';
import type { ThreadJob } from './thread.ts';

/** Runs stages on this machine: built-in ones on threads, the others as child processes. */
export class LocalExecutor implements Executor {
  readonly #project: Project;
  readonly #threads: number;
  #pool?: Promise<Piscina<ThreadJob, Outcome>>;

  constructor(project: Project, threads: number) {
    this.#project = project;
    this.#threads = threads;
  }

  async run(task: Task, signal: AbortSignal): Promise<Outcome> {
    let log = '';
    for (let attempt = 1; ; attempt++) {
      const outcome = await this.#attempt(task, signal);
      log = appendToLog(log, outcome.log);
      if (outcome.ok || outcome.damaged || signal.aborted || attempt > task.retries)
        return { ...outcome, log };
      log = appendToLog(log, `Attempt ${attempt} failed: ${outcome.message}\n`);
    }
  }

  async close(): Promise<void> {
    await (await this.#pool)?.destroy();
  }

  async #attempt(task: Task, interrupt: AbortSignal): Promise<Outcome> {
    const limit = new AbortController();
    const abort = (): void => limit.abort();
    const timer =
      task.timeoutSeconds === undefined ? undefined : setTimeout(abort, task.timeoutSeconds * 1000);
    interrupt.addEventListener('abort', abort);
    if (interrupt.aborted) abort();
    const outcome = await this.#start(task, limit.signal).catch((error: unknown): Outcome => {
      const message =
        explainSystemError(error) ?? `The thread that ran the stage crashed: ${messageOf(error)}.`;
      return { ok: false, message, log: '' };
    });
    clearTimeout(timer);
    interrupt.removeEventListener('abort', abort);
    const fail = (message: string): Outcome => ({ ok: false, message, log: outcome.log });
    if (interrupt.aborted && !outcome.ok) return fail('Interrupted.');
    if (limit.signal.aborted && !outcome.ok) {
      return fail(
        `The stage timed out after ${task.timeoutSeconds} s. ` +
          'Raise its "timeout" if it needs longer.',
      );
    }
    // A result made from other bytes than were fingerprinted must not enter the cache.
    const changed = task.files.find(({ path, hash }) => ifExists(() => hashOfFile(path)) !== hash);
    return changed ? fail(`data/raw/${changed.name} changed during the run. Run again.`) : outcome;
  }

  async #start(task: Task, signal: AbortSignal): Promise<Outcome> {
    const { root, cache, installation } = this.#project;
    if (task.action.kind === 'shell') {
      const { runShell } = await import('./shell.ts');
      return runShell(task, task.action, { root, store: new Store(cache) }, signal);
    }
    if (task.action.kind === 'module') {
      const { runModule } = await import('./module.ts');
      return runModule(this.#project, task, task.action, signal);
    }
    this.#pool ??= import('piscina').then(
      ({ Piscina }) =>
        new Piscina({
          filename: new URL(installation.manifest.worker, installation.dist).href,
          minThreads: 0,
          maxThreads: this.#threads,
          // A thread keeps its loaded modules and compiled code for the next stage.
          idleTimeout: 60_000,
          // Stages make many short-lived objects, and a small young heap would be collected
          // hundreds of times a second.
          resourceLimits: { maxYoungGenerationSizeMb: 96 },
          atomics: 'disabled',
        }),
    );
    return (await this.#pool).run({ task, cache }, { signal });
  }
}
