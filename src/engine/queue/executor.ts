import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Queue, QueueEvents } from 'bullmq';
import { messageOf } from '../../errors.ts';
import type { Executor, Outcome, Task } from '../executors/executor.ts';
import type { Hash } from '../hash.ts';
import type { PlanRequest } from '../pipeline/plan.ts';
import type { Store } from '../store/store.ts';
import { type Connection, connect, type JobData, QUEUE_NAME, type Refusals } from './protocol.ts';

export interface QueueOptions {
  readonly url: string;
  /** How long to go on without a worker, or without Redis. */
  readonly waitSeconds: number;
  onNotice(message: string): void;
}

interface Pending {
  refusals: Refusals;
  giveUp(message: string): void;
}

const WATCH_MS = 500;
const KEPT_FOR = { age: 3600 };

/**
 * Sends stages to `popflow worker` processes. BullMQ queues them, retries them, and takes them from
 * dead workers.
 */
class QueueExecutor implements Executor {
  readonly #connection: Connection;
  readonly #queue: Queue<JobData, Outcome>;
  readonly #events: QueueEvents;
  readonly #request: Hash;
  readonly #pending = new Map<string, Pending>();
  readonly #cancellations: Promise<unknown>[] = [];
  readonly #closing = new AbortController();

  constructor(connection: Connection, request: Hash, options: QueueOptions) {
    const { bullmq, redis } = connection;
    this.#connection = connection;
    this.#request = request;
    this.#queue = new bullmq.Queue(QUEUE_NAME, { connection: redis });
    this.#events = new bullmq.QueueEvents(QUEUE_NAME, { connection: redis });
    // The watch below reports a lost connection, once.
    this.#queue.on('error', () => {}).setMaxListeners(0);
    this.#events.on('error', () => {});
    this.#events.on('progress', ({ jobId, data }) => {
      const pending = this.#pending.get(jobId);
      if (pending) pending.refusals = data as Refusals;
    });
    void this.#watch(options);
  }

  async run(task: Task, signal: AbortSignal): Promise<Outcome> {
    const { pipeline, id: stage, fingerprint, retries } = task;
    const inputs = Object.fromEntries(
      Object.entries(task.inputs).map(([name, { hashes }]) => [name, [...hashes]]),
    );
    const jobId = crypto.randomUUID();
    const givenUp = new Promise<string>((giveUp) => {
      this.#pending.set(jobId, { refusals: {}, giveUp });
      signal.addEventListener('abort', () => giveUp('Interrupted.'), { once: true });
    });
    const data = { pipeline, stage, fingerprint, request: this.#request, inputs };
    const options = {
      jobId,
      attempts: retries + 1,
      removeOnComplete: KEPT_FOR,
      removeOnFail: KEPT_FOR,
    };
    const adding = this.#events
      .waitUntilReady()
      .then(() => this.#queue.add('stage', data, options));
    const ending = await Promise.race([
      givenUp,
      adding.then((job) => job.waitUntilFinished(this.#events)).catch(outcomeOfFailure),
    ]);
    this.#pending.delete(jobId);
    if (typeof ending !== 'string') return ending;
    this.#cancellations.push(adding.then(cancel).catch(() => {}));
    return { ok: false, message: ending, log: '' };
  }

  async close(): Promise<void> {
    this.#closing.abort();
    const closed = Promise.all(this.#cancellations).then(() =>
      Promise.allSettled([this.#events.close(), this.#queue.close()]),
    );
    // Without Redis none of these would ever answer.
    await Promise.race([closed, sleep(2 * WATCH_MS, undefined, { ref: false })]);
    this.#connection.redis.disconnect();
  }

  /** Gives up on jobs that no worker will run. */
  async #watch({ waitSeconds, onNotice }: QueueOptions): Promise<void> {
    const { address } = this.#connection;
    let servedAt = Date.now();
    let told = false;
    while (!this.#closing.signal.aborted) {
      const pause = sleep(WATCH_MS, undefined, { ref: false });
      const workers = await Promise.race([
        this.#queue.getWorkers().catch(() => undefined),
        sleep(4 * WATCH_MS, undefined, { ref: false }),
      ]);
      const names = workers?.map(({ rawname = '' }) => rawname.replace(/^.*:w:/, '')) ?? [];
      if (names.length > 0 || this.#pending.size === 0) {
        servedAt = Date.now();
        told = false;
      }
      const problem = workers
        ? `No worker is connected to ${address}`
        : `Redis at ${address} does not answer`;
      if (!told && Date.now() - servedAt > WATCH_MS) {
        told = true;
        onNotice(`${problem}. Waiting up to ${waitSeconds} s.`);
      }
      for (const { refusals, giveUp } of this.#pending.values()) {
        if (Date.now() - servedAt > waitSeconds * 1000) {
          const fix = workers
            ? 'Start "popflow worker --queue" with that address, in the shared folder'
            : 'Start it again';
          giveUp(`${problem}. ${fix}, or leave out --queue.`);
        } else if (names.length > 0 && names.every((name) => name in refusals)) {
          const reasons = names.map((name) => `${name}: ${refusals[name]}`);
          giveUp(`Every worker refused the job. ${reasons.join(' ')}`);
        }
      }
      await pause;
    }
  }
}

/** A worker reports a failed stage as the JSON of its outcome. Any other reason is BullMQ's own. */
function outcomeOfFailure(error: unknown): Outcome {
  const reason = messageOf(error);
  return reason.startsWith('{')
    ? JSON.parse(reason)
    : { ok: false, message: `The queue gave up on the stage: ${reason}.`, log: '' };
}

/** A job that a worker holds cannot be removed, so it is marked for that worker to stop. */
function cancel(job: Job<JobData, Outcome>): Promise<void> {
  return job.remove().catch(() => job.updateData({ ...job.data, cancelled: true }));
}

export async function openQueue(
  store: Store,
  { pipelines, settings }: PlanRequest,
  options: QueueOptions,
): Promise<Executor> {
  return new QueueExecutor(
    await connect(options.url),
    store.put(JSON.stringify({ pipelines, settings })).hash,
    options,
  );
}
