import { closeSync, ftruncateSync, mkdirSync, openSync, readFileSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

interface NativeLock {
  /** Takes the operating system's exclusive lock on an open file, or answers false. */
  tryLock(descriptor: number): boolean;
}

const POLL_MS = 100;

export interface Waiting {
  /** Told once, with who holds the lock. */
  readonly onWait?: (message: string) => void;
  readonly signal?: AbortSignal;
}

/**
 * Runs `work` as the only holder of a lock file. The lock is the operating system's and ends with
 * the process, so a killed run leaves nothing to clear away. The file's text only says who holds
 * it.
 */
export async function withLock<T>(
  path: string,
  command: string,
  waiting: Waiting,
  work: () => Promise<T>,
): Promise<T> {
  // Pinned in package.json: its release 1.6.0 crashes Node 20 on loading.
  const { tryLock } = createRequire(import.meta.url)('fs-native-extensions') as NativeLock;
  mkdirSync(dirname(path), { recursive: true });
  const descriptor = openSync(path, 'a+');
  try {
    for (let told = false; !tryLock(descriptor); told = true) {
      if (!told)
        waiting.onWait?.(
          `Waiting for ${holder(path)}: one command at a time may change this folder.`,
        );
      await sleep(POLL_MS, undefined, { signal: waiting.signal });
    }
    ftruncateSync(descriptor);
    writeSync(descriptor, `"popflow ${command}" (process ${process.pid} on ${hostname()})`);
    return await work();
  } finally {
    closeSync(descriptor);
  }
}

function holder(path: string): string {
  // Windows lets nobody read a locked file.
  return (process.platform === 'win32' ? '' : readFileSync(path, 'utf8')) || 'another popflow';
}
