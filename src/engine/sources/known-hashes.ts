import type { Stats } from 'node:fs';
import { join } from 'node:path';
import { readCachedJson, writeAtomically } from '../files.ts';
import { type Hash, hashOfFile, isHash } from '../hash.ts';

/**
 * A write within one tick of the file system's clock would leave the change time as it is. FAT
 * ticks every two seconds.
 */
const SETTLED_MS = 2000;
/** The longest tick of a file system whose times have fractions of a second. */
const FINE_TICK_MS = 20;

const stampOf = ({ ino, size, mtimeMs, ctimeMs }: Stats): string =>
  `${ino} ${size} ${mtimeMs} ${ctimeMs}`;

/**
 * Hashes of files, kept while a file has the same inode and change time. Size and modification
 * time can be put back after an edit; the change time cannot.
 */
export class KnownHashes {
  readonly #path: string;
  readonly #known: Map<string, readonly [stamp: string, hash: Hash]>;
  readonly #used = new Set<string>();
  #hasNews = false;

  constructor(cache: string, name = 'raw-hashes.json') {
    this.#path = join(cache, name);
    this.#known = new Map(Object.entries(readCachedJson(this.#path) ?? {}));
  }

  of(path: string, status: Stats): Hash {
    this.#used.add(path);
    const known = this.#known.get(path);
    if (known?.[0] === stampOf(status) && isHash(known[1])) return known[1];
    const isSettled = Date.now() - Math.max(status.ctimeMs, status.mtimeMs) > SETTLED_MS;
    const hash = hashOfFile(path);
    if (isSettled) this.#keep(path, status, hash);
    return hash;
  }

  /** Takes the hash of a file that popflow has just written, if any later write will show. */
  learn(path: string, status: Stats, hash: Hash): void {
    const tick = status.ctimeMs % 1000 === 0 ? SETTLED_MS : FINE_TICK_MS;
    if (Date.now() - status.ctimeMs > tick) this.#keep(path, status, hash);
  }

  /** Drops the files that nobody asked for, such as those of removed versions. */
  forgetUnused(): void {
    for (const path of this.#known.keys()) {
      if (this.#used.has(path)) continue;
      this.#known.delete(path);
      this.#hasNews = true;
    }
  }

  #keep(path: string, status: Stats, hash: Hash): void {
    this.#known.set(path, [stampOf(status), hash]);
    this.#hasNews = true;
  }

  save(): void {
    if (this.#hasNews) writeAtomically(this.#path, JSON.stringify(Object.fromEntries(this.#known)));
  }
}
