import { readFileSync } from 'node:fs';
import { ifExists } from './files.ts';
import { hashOf, hashOfFile } from './hash.ts';

/** Files by their hashes; null for one that was looked for and not there. */
export type FileHashes = Readonly<Record<string, string | null>>;

/** Reads files and remembers what they held, so that what was made from them can be known to still hold. */
export class TrackedFiles {
  readonly hashes: Record<string, string | null> = {};

  read(path: string): Buffer | undefined {
    const bytes = ifExists(() => readFileSync(path));
    this.hashes[path] = bytes ? hashOf(bytes) : null;
    return bytes;
  }
}

export function areUnchanged(hashes: FileHashes): boolean {
  return Object.entries(hashes).every(
    ([path, hash]) => (ifExists(() => hashOfFile(path)) ?? null) === hash,
  );
}
