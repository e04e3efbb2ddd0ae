import { setTimeout as sleep } from 'node:timers/promises';
import { findFiles, statusOf } from '../listing.ts';
import { type FileChange, type FileStates, firstChange, writeStamp } from '../tracked-files.ts';

const POLL_MS = 250;

function stampsOf({ hashes, realPaths, listings }: FileStates): string {
  const files = Object.keys(hashes).map((path) => writeStamp(path) + statusOf(path)?.ctimeMs);
  const links = Object.keys(realPaths).map((path) => statusOf(path)?.ino);
  return JSON.stringify([files, links, listings.map(({ search }) => findFiles(search))]);
}

/**
 * Waits until a file is no longer as a run saw it, and writing has paused. Undefined if the signal
 * comes first. It polls, because change events do not cross network drives, links or all editors'
 * ways of saving.
 */
export async function nextChange(
  states: FileStates,
  signal: AbortSignal,
): Promise<FileChange | undefined> {
  let compared: string | undefined;
  let previous: string | undefined;
  while (!signal.aborted) {
    const stamps = stampsOf(states);
    if (stamps === previous && stamps !== compared) {
      const change = firstChange(states);
      if (change) return change;
      compared = stamps;
    }
    previous = stamps;
    await sleep(POLL_MS, undefined, { signal }).catch(() => {});
  }
  return undefined;
}
