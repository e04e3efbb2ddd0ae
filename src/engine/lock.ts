import { spawnSync } from 'node:child_process';
import { closeSync, constants, ftruncateSync, openSync, readFileSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, PopflowError } from '../errors.ts';
import { makeFolder } from './files.ts';

interface NativeLock {
  /** Takes the operating system's exclusive lock on an open file, or answers false. */
  tryLock(descriptor: number, offset?: number, length?: number): boolean;
}

type Attempt = 'taken' | 'busy' | 'unavailable';

const POLL_MS = 100;
/** Windows lets nobody read locked bytes, so there the lock is on one byte far behind the text. */
const LOCKED_RANGE = process.platform === 'win32' ? [1 << 20, 1] : [];

export interface Waiting {
  /** Told once, with who holds the lock. */
  readonly onWait?: (message: string) => void;
  /** The longest wait for the lock, in seconds. Default: no limit. */
  readonly lockWait?: number;
  readonly signal?: AbortSignal;
}

function lockWithAddon(file: number): Attempt {
  try {
    // Pinned in package.json: its release 1.6.0 crashes Node 20 on loading.
    const { tryLock } = createRequire(import.meta.url)('fs-native-extensions') as NativeLock;
    return tryLock(file, ...LOCKED_RANGE) ? 'taken' : 'busy';
  } catch (error) {
    // The addon has no build for musl, and some file systems have no locks.
    return ['EBUSY', 'EACCES'].includes(errorCode(error) ?? '') ? 'busy' : 'unavailable';
  }
}

/** The lock belongs to the open folder, and so stays with this process when `flock` has ended. */
function lockWithCommand(folder: number | undefined): Attempt {
  if (folder === undefined) return 'unavailable';
  const { status, stderr } = spawnSync('flock', ['-n', '0'], {
    stdio: [folder, 'ignore', 'pipe'],
    env: { PATH: `/usr/bin:/bin:${process.env.PATH ?? ''}` },
  });
  if (status === 0) return 'taken';
  return status === 1 && stderr.length === 0 ? 'busy' : 'unavailable';
}

/**
 * Linux keeps the two kinds of lock apart. Both are taken where both exist, so that a container
 * without the addon and a host with it still wait for each other.
 */
function tryLock(path: string, file: number, folder: number | undefined): boolean {
  const byAddon = lockWithAddon(file);
  if (byAddon === 'busy') return false;
  const byCommand = lockWithCommand(folder);
  if (byAddon === 'taken' || byCommand !== 'unavailable') return byCommand !== 'busy';
  throw new PopflowError(
    `Cannot lock ${path}. Work on a disk that has file locks, and on Linux install "flock".`,
  );
}

/**
 * Runs `work` as the only holder of a lock file. The lock is the operating system's and ends with
 * the process, so a killed run leaves nothing to clear away. The file's text only says who holds
 * it. A folder may have one such file.
 */
export async function withLock<T>(
  path: string,
  command: string,
  { onWait, lockWait = Number.POSITIVE_INFINITY, signal }: Waiting,
  work: () => Promise<T>,
): Promise<T> {
  makeFolder(dirname(path));
  // Not for appending: Windows refuses to truncate such a file.
  const file = openSync(path, constants.O_RDWR | constants.O_CREAT);
  const holder = (): string => readFileSync(path, 'utf8') || 'another popflow';
  const deadline = performance.now() + lockWait * 1000;
  let folder: number | undefined;
  try {
    if (process.platform === 'linux') folder = openSync(dirname(path), 'r');
    for (let told = false; !tryLock(path, file, folder); told = true) {
      if (performance.now() >= deadline) {
        throw new PopflowError(
          `Gave up after ${lockWait} s: ${holder()} still holds the lock ${path}. ` +
            'Try again when it has ended, or raise --lock-wait.',
        );
      }
      if (!told) onWait?.(`Waiting for ${holder()}: one command at a time may change this folder.`);
      await sleep(POLL_MS, undefined, { signal });
    }
    ftruncateSync(file);
    writeSync(file, `"popflow ${command}" (process ${process.pid} on ${hostname()})`);
    return await work();
  } finally {
    if (folder !== undefined) closeSync(folder);
    closeSync(file);
  }
}
