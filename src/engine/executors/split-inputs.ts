import { createHash, type Hash as Hasher } from 'node:crypto';
import { TableByPlace } from '../../tables/by-place.ts';
import { PackedColumn } from '../../tables/packed-numbers.ts';
import type { Table } from '../../tables/table.ts';
import { type Hash, hashOf } from '../hash.ts';
import type { PlaceHashes } from '../store/store.ts';

function addTable(hash: Hasher, table: Table): void {
  hash.update(`${table.numRows} rows`);
  for (const data of Object.values(table.columns)) {
    if (data instanceof Float64Array) {
      hash.update(data);
      continue;
    }
    if (data instanceof PackedColumn) {
      hash.update(data.lengths());
      for (const list of data.lists) if (list) hash.update(list);
      continue;
    }
    const { codes, levels } = data;
    hash.update(JSON.stringify(levels.map((level) => level?.length))).update(codes);
    hash.update(levels.join(''));
  }
}

/** The inputs that a stage splits by place. Each is a stack of one or more tables. */
export class SplitInputs {
  readonly #inputs: readonly (readonly [name: string, stack: TableByPlace[]])[];
  readonly #layout: Hash;

  constructor(inputs: Readonly<Record<string, readonly Table[]>>) {
    const stacks = Object.entries(inputs);
    this.#inputs = stacks.map(([name, stack]) => [
      name,
      stack.map((table) => new TableByPlace(name, table)),
    ]);
    const schemas = stacks.map(([name, stack]) => [name, stack.map(({ schema }) => schema)]);
    this.#layout = hashOf(JSON.stringify(schemas));
  }

  of(place: string): (readonly [name: string, stack: Table[]])[] {
    return this.#inputs.map(([name, stack]) => [name, stack.map((table) => table.of(place))]);
  }

  /**
   * Every place that any input has, sorted, with a hash of its rows. No change to another place's
   * rows changes that.
   */
  hashes(): PlaceHashes {
    const tables = this.#inputs.flatMap(([, stack]) => stack);
    const places = [...new Set(tables.flatMap((table) => table.places))].sort();
    return places.map((place) => {
      const hash = createHash('sha256').update(JSON.stringify([this.#layout, place]));
      for (const table of tables) addTable(hash, table.of(place));
      return [place, hash.digest('hex') as Hash];
    });
  }
}
