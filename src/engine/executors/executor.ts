import { describeError } from '../../errors.ts';
import type { Hash } from '../hash.ts';
import type { Action, Json } from '../pipeline/plan.ts';
import type { HashedFile } from '../sources/raw-files.ts';
import { DamagedObjectError, type StageResult } from '../store/store.ts';

export interface TaskInput {
  readonly hashes: readonly Hash[];
  /** The file's name, where the input is not a table. */
  readonly file?: string;
}

/** One stage, ready to run. Its tables are passed by hash, so it is small enough to send. */
export interface Task {
  readonly pipeline: string;
  readonly id: string;
  readonly fingerprint: Hash;
  readonly action: Action;
  readonly params: Json;
  readonly files: readonly HashedFile[];
  readonly inputs: Readonly<Record<string, TaskInput>>;
  readonly timeoutSeconds?: number;
  readonly retries: number;
}

export type Outcome = { readonly log: string } & (
  | { readonly ok: true; readonly result: StageResult }
  /** `damaged` is set if an input in the cache was damaged. Rebuilding that input fixes it. */
  | { readonly ok: false; readonly message: string; readonly damaged?: boolean }
);

/**
 * Where stages run. `run` leaves the outputs in the store, and reports a failure as an outcome,
 * never by throwing.
 */
export interface Executor {
  run(task: Task, signal: AbortSignal): Promise<Outcome>;
  close(): Promise<void>;
}

export function failure(error: unknown, log = ''): Outcome {
  return {
    ok: false,
    message: describeError(error),
    damaged: error instanceof DamagedObjectError,
    log,
  };
}

const LONGEST_LOG = 64_000;

/** A stage's printed output, of which the run log keeps the end. */
export function appendToLog(log: string, text: string): string {
  return (log + text).slice(-LONGEST_LOG);
}
