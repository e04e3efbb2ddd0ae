import { readFileSync, realpathSync } from 'node:fs';
import { ifExists } from './files.ts';
import { hashOf, hashOfFile } from './hash.ts';

/** What was found at each path that was looked at; null where there was nothing. */
export interface FileStates {
  readonly hashes: Record<string, string | null>;
  readonly realPaths: Record<string, string | null>;
}

const realPathOf = (path: string): string | undefined => ifExists(() => realpathSync.native(path));

/** Reads files and remembers what they held, to tell later whether a result is still current. */
export class TrackedFiles {
  readonly states: FileStates = { hashes: {}, realPaths: {} };

  read(path: string): Buffer | undefined {
    const bytes = ifExists(() => readFileSync(path));
    this.states.hashes[path] = bytes ? hashOf(bytes) : null;
    return bytes;
  }

  /** Where a path leads, with links followed. */
  realPath(path: string): string | undefined {
    const real = realPathOf(path);
    this.states.realPaths[path] = real ?? null;
    return real;
  }
}

export function areUnchanged({ hashes, realPaths }: FileStates): boolean {
  const currentHash = (path: string): string | null => ifExists(() => hashOfFile(path)) ?? null;
  return (
    Object.entries(hashes).every(([path, hash]) => currentHash(path) === hash) &&
    Object.entries(realPaths).every(([path, real]) => (realPathOf(path) ?? null) === real)
  );
}
