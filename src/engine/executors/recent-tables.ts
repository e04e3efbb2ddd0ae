import { decodeTable } from '../../tables/binary.ts';
import type { Table } from '../../tables/table.ts';
import type { Hash } from '../hash.ts';
import type { Store } from '../store/store.ts';

const MOST_BYTES = 128 * 2 ** 20;

/**
 * The tables that this thread has read last. Several stages read each, and reading means hashing it
 * again.
 */
export class RecentTables {
  /** Least recently used first. */
  readonly #held = new Map<Hash, { table: Table; bytes: number }>();
  #bytes = 0;

  get(store: Store, hash: Hash): Table {
    let entry = this.#held.get(hash);
    if (!entry) {
      const content = store.get(hash);
      entry = { table: decodeTable(content), bytes: content.length };
      this.#bytes += entry.bytes;
    }
    this.#held.delete(hash);
    this.#held.set(hash, entry);
    for (const [oldest, { bytes }] of this.#held) {
      if (this.#bytes <= MOST_BYTES) break;
      this.#held.delete(oldest);
      this.#bytes -= bytes;
    }
    return entry.table;
  }
}
