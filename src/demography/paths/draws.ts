/** What is uncertain. Both sexes' life expectancies follow the one draw of `mortality`. */
export const FACTORS = ['fertility', 'mortality', 'migration'] as const;
export type Factor = (typeof FACTORS)[number];

/** The correlation between two places in different subregions, and in the same one. */
export interface Correlation {
  readonly world: number;
  readonly subregion: number;
}

export interface DrawSettings {
  readonly seed: number;
  readonly place: string;
  readonly subregion: string;
  readonly correlations: Readonly<Record<Factor, Correlation>>;
  /** The correlation of net migration with that of the year before. */
  readonly persistence: number;
}

/** One random number of 32 bits serves all three factors, with this many bits for each. */
const BITS = 10;
const MASK = 2 ** BITS - 1;
const MOST_YEARS = 4096;

/** Equally likely values of a standard normal variable, read off its integrated density. */
const NORMALS = ((): Float64Array => {
  const step = 1 / 4096;
  const upper: number[] = [];
  for (let z = step / 2, area = 0; upper.length <= MASK / 2; z += step) {
    area += (step * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
    if (area * (MASK + 1) >= upper.length + 0.5) upper.push(z);
  }
  const deviation = Math.sqrt(upper.reduce((total, z) => total + z * z, 0) / upper.length);
  return Float64Array.from([...upper, ...upper.map((z) => -z)], (z) => z / deviation);
})();

/** MurmurHash3's finalizer. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

function streamOf(seed: number, name: string): number {
  let stream = scramble(seed + 1);
  for (let at = 0; at < name.length; at++) stream = scramble(stream + name.charCodeAt(at));
  return stream;
}

/**
 * A standard normal series for each factor and path. A year's shock is the weighted sum of three
 * draws: the world's, the subregion's and the place's own. Each draw is a function of the seed, a
 * name, the path and the year, so no place needs another, and more paths keep the first ones.
 */
export class Draws {
  /** By factor and then by year, for the path that was drawn last. */
  readonly scores: Float64Array;
  readonly #years: number;
  readonly #streams: Int32Array;
  readonly #weights: Float64Array;
  readonly #persistence: number;
  readonly #inverseRoots: Float64Array;

  constructor({ seed, place, subregion, correlations, persistence }: DrawSettings, years: number) {
    this.scores = new Float64Array(FACTORS.length * years);
    this.#years = years;
    this.#streams = Int32Array.from(['world', `subregion ${subregion}`, `place ${place}`], (name) =>
      streamOf(seed, name),
    );
    const variances = FACTORS.flatMap((factor) => {
      const { world, subregion: near } = correlations[factor];
      return [world, near - world, 1 - near];
    });
    this.#weights = Float64Array.from(variances, Math.sqrt);
    this.#persistence = persistence;
    this.#inverseRoots = Float64Array.from({ length: years }, (_, year) => 1 / Math.sqrt(year + 1));
  }

  /** Fertility and mortality are random walks, and migration is a first-order autoregression. */
  draw(path: number): void {
    const { scores } = this;
    const years = this.#years;
    const weights = this.#weights;
    const streams = this.#streams;
    const renewal = Math.sqrt(1 - this.#persistence ** 2);
    let fertility = 0;
    let mortality = 0;
    let migration = 0;
    for (let year = 0; year < years; year++) {
      const counter = scramble(path * MOST_YEARS + year);
      let shock = 0;
      for (let level = 0; level < 3; level++) {
        const bits = scramble(counter ^ streams[level]);
        fertility += weights[level] * NORMALS[bits & MASK];
        mortality += weights[3 + level] * NORMALS[(bits >>> BITS) & MASK];
        shock += weights[6 + level] * NORMALS[(bits >>> (2 * BITS)) & MASK];
      }
      migration = year === 0 ? shock : this.#persistence * migration + renewal * shock;
      scores[year] = fertility * this.#inverseRoots[year];
      scores[years + year] = mortality * this.#inverseRoots[year];
      scores[2 * years + year] = migration;
    }
  }
}
