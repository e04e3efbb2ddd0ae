/** Numbers each distinct run of bytes, without making a string of any that it has seen. */
export class ByteDictionary {
  /** Open addressing: an entry's number plus one, or zero for a free slot. */
  #slots = new Int32Array(256);
  #bytes = new Uint8Array(4096);
  #starts: number[] = [0];
  #hashes: number[] = [];

  get size(): number {
    return this.#hashes.length;
  }

  /** A new run of bytes gets the number `size`. */
  numberOf(bytes: Uint8Array, start: number, end: number): number {
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ (bytes[at] as number), 0x01000193);
    hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
    const mask = this.#slots.length - 1;
    let slot = hash & mask;
    for (
      let entry = (this.#slots[slot] as number) - 1;
      entry >= 0;
      entry = (this.#slots[slot] as number) - 1
    ) {
      if (this.#hashes[entry] === hash && this.#holds(entry, bytes, start, end)) return entry;
      slot = (slot + 1) & mask;
    }
    return this.#add(slot, hash, bytes.subarray(start, end));
  }

  #holds(entry: number, bytes: Uint8Array, start: number, end: number): boolean {
    const own = this.#bytes;
    const offset = (this.#starts[entry] as number) - start;
    if (this.#starts[entry + 1] !== end + offset) return false;
    for (let at = start; at < end; at++) if (own[at + offset] !== bytes[at]) return false;
    return true;
  }

  #add(slot: number, hash: number, bytes: Uint8Array): number {
    const used = this.#starts[this.size] as number;
    if (used + bytes.length > this.#bytes.length) {
      const larger = new Uint8Array((used + bytes.length) * 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes.set(bytes, used);
    this.#starts.push(used + bytes.length);
    this.#slots[slot] = this.#hashes.push(hash);
    if (this.size * 4 > this.#slots.length) this.#spread();
    return this.size - 1;
  }

  #spread(): void {
    const slots = new Int32Array(this.#slots.length * 4);
    for (const [entry, hash] of this.#hashes.entries()) {
      let slot = hash & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = entry + 1;
    }
    this.#slots = slots;
  }
}
