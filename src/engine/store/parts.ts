import { statSync } from 'node:fs';
import { join } from 'node:path';
import { readCachedJson, writeAtomically } from '../files.ts';
import { type Hash, isHash } from '../hash.ts';
import type { Store, StoredPart } from './store.ts';

/**
 * The cached parts of a stage that splits by place. `family` is the fingerprint of all that its
 * places have in common, and one file lists the family's parts. Two runs that write it at once may
 * lose entries, and those places are then computed again.
 */
export function cachedParts(store: Store, family: Hash): Map<Hash, StoredPart> {
  const listed = readCachedJson(join(store.results, family));
  const sizes = new Map<Hash, number | undefined>();
  const isThere = (part: StoredPart | null): part is StoredPart => {
    if (!isHash(part?.hash)) return false;
    const path = join(store.objects, part.hash);
    if (!sizes.has(part.hash))
      sizes.set(part.hash, statSync(path, { throwIfNoEntry: false })?.size);
    return sizes.get(part.hash) === part.bytes;
  };
  const parts = Array.isArray(listed) ? listed.filter(isThere) : [];
  return new Map(parts.map((part) => [part.rows, part]));
}

export function saveParts(store: Store, family: Hash, made: readonly StoredPart[]): void {
  if (made.length === 0) return;
  const parts = cachedParts(store, family);
  for (const part of made) parts.set(part.rows, part);
  writeAtomically(join(store.results, family), JSON.stringify([...parts.values()]));
}

/** Parts share an object until it has this size, so that a small stage writes one file. */
const PACK_BYTES = 256 * 2 ** 10;

export class PartWriter {
  readonly #store: Store;
  readonly #stored: StoredPart[] = [];
  #held: (Omit<StoredPart, 'hash' | 'bytes'> & { content: Uint8Array })[] = [];

  constructor(store: Store) {
    this.#store = store;
  }

  add(part: Omit<StoredPart, 'hash' | 'bytes' | 'start' | 'end'>, content: Uint8Array): void {
    const start = this.#held.at(-1)?.end ?? 0;
    const end = start + content.length;
    this.#held.push({ ...part, start, end, content });
    if (end >= PACK_BYTES) this.flush();
  }

  /** Stores what is still held, and gives all the parts so far. */
  flush(): StoredPart[] {
    const [first, second] = this.#held;
    if (!first) return this.#stored;
    const pack = second ? Buffer.concat(this.#held.map(({ content }) => content)) : first.content;
    const { hash, bytes } = this.#store.put(pack);
    for (const { content: _, ...part } of this.#held) this.#stored.push({ ...part, hash, bytes });
    this.#held = [];
    return this.#stored;
  }
}

/** Reads parts, and keeps the last object for the neighbours that share it. */
export function partReader(store: Store): (part: StoredPart) => Uint8Array {
  let last: { hash: Hash; content: Buffer } | undefined;
  return ({ hash, start, end }) => {
    if (last?.hash !== hash) last = { hash, content: store.get(hash) };
    return last.content.subarray(start, end);
  };
}
