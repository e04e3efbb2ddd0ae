import type { Stats } from 'node:fs';
import { join } from 'node:path';
import { readCachedJson, writeAtomically } from '../files.ts';
import { type Hash, hashOfFile, isHash } from '../hash.ts';

/**
 * A write within one tick of the file system's clock would leave the change time as it is. FAT
 * ticks every two seconds.
 */
const SETTLED_MS = 2000;

/**
 * Hashes of raw files, kept while a file has the same inode and change time. Size and modification
 * time can be put back after an edit; the change time cannot.
 */
export class KnownHashes {
  readonly #path: string;
  readonly #known: Map<string, readonly [stamp: string, hash: Hash]>;
  #hasNews = false;

  constructor(cache: string) {
    this.#path = join(cache, 'raw-hashes.json');
    this.#known = new Map(Object.entries(readCachedJson(this.#path) ?? {}));
  }

  of(path: string, { ino, size, mtimeMs, ctimeMs }: Stats): Hash {
    const stamp = `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
    const known = this.#known.get(path);
    if (known?.[0] === stamp && isHash(known[1])) return known[1];
    const isSettled = Date.now() - Math.max(ctimeMs, mtimeMs) > SETTLED_MS;
    const hash = hashOfFile(path);
    if (isSettled) {
      this.#known.set(path, [stamp, hash]);
      this.#hasNews = true;
    }
    return hash;
  }

  save(): void {
    if (this.#hasNews) writeAtomically(this.#path, JSON.stringify(Object.fromEntries(this.#known)));
  }
}
