import { createHash } from 'node:crypto';
import { TableByPlace } from '../../tables/by-place.ts';
import type { Table } from '../../tables/table.ts';
import { type Hash, hashOf } from '../hash.ts';

/** The inputs that a stage splits by place. Each is a stack of one or more tables. */
export class SplitInputs {
  /** Every place that any of them has, sorted. */
  readonly places: readonly string[];
  readonly #inputs: readonly (readonly [name: string, stack: TableByPlace[]])[];
  readonly #layout: Hash;

  constructor(inputs: Readonly<Record<string, readonly Table[]>>) {
    const stacks = Object.entries(inputs);
    this.#inputs = stacks.map(([name, stack]) => [
      name,
      stack.map((table) => new TableByPlace(name, table)),
    ]);
    const places = this.#inputs.flatMap(([, stack]) => stack.flatMap((table) => table.places));
    this.places = [...new Set(places)].sort();
    const schemas = stacks.map(([name, stack]) => [name, stack.map(({ schema }) => schema)]);
    this.#layout = hashOf(JSON.stringify(schemas));
  }

  of(place: string): (readonly [name: string, stack: Table[]])[] {
    return this.#inputs.map(([name, stack]) => [name, stack.map((table) => table.of(place))]);
  }

  /** A hash of the place and its rows. No change to another place's rows changes it. */
  hashOf(place: string): Hash {
    const hash = createHash('sha256').update(JSON.stringify([this.#layout, place]));
    for (const table of this.of(place).flatMap(([, stack]) => stack)) {
      hash.update(`${table.numRows} rows`);
      for (const data of Object.values(table.columns)) {
        if (data instanceof Float64Array) {
          hash.update(data);
          continue;
        }
        hash.update(JSON.stringify(data.levels.map((level) => level?.length)));
        hash.update(data.levels.join('')).update(data.codes);
      }
    }
    return hash.digest('hex') as Hash;
  }
}
