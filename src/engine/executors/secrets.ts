/** A shorter value, such as `1`, would be found in every other line. */
const SHORTEST_HIDDEN = 4;
const MASK = '***';

/** Keeps the values of the variables under `env` out of what popflow stores and shows. */
export class Secrets {
  /** Longest first, since one may hold another. */
  readonly values: readonly string[];

  constructor(names: readonly string[]) {
    this.values = names
      .map((name) => process.env[name]?.trim() ?? '')
      .filter((value) => value.length >= SHORTEST_HIDDEN)
      // As they stand in an address and in JSON, too.
      .flatMap((value) => [value, encodeURIComponent(value), JSON.stringify(value).slice(1, -1)])
      .filter((value, index, all) => all.indexOf(value) === index)
      .sort((a, b) => b.length - a.length);
  }

  hide(text: string): string {
    return this.values.reduce((rest, value) => rest.replaceAll(value, MASK), text);
  }

  /** How many characters at the end of a text may be the start of a value that is cut in two. */
  unfinishedLength(text: string): number {
    let longest = 0;
    for (const value of this.values) {
      for (let length = value.length - 1; length > longest; length--)
        if (text.endsWith(value.slice(0, length))) longest = length;
    }
    return longest;
  }
}
