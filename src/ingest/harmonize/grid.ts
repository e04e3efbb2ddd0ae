import { PopflowError } from '../../errors.ts';
import { type AgeGroup, SEXES } from '../figures/labels.ts';
import { ABSENT } from '../figures/layout.ts';
import { type Block, positionOf } from './blocks.ts';
import type { Series } from './group-into-series.ts';

export const [BOTH, FEMALE, MALE] = [0, 1, 2];
const LARGEST = 1e15;
const SLIGHT = 1e-4;

export function ageName({ age, span }: AgeGroup): string {
  return span === 'open'
    ? `${age}+`
    : span === 'bare' || span === 1
      ? String(age)
      : `${age}-${age + span - 1}`;
}

/** In harmonized units. 2536431.018 thousands are a whole number of persons, whatever binary fractions make of it. */
function scaled(value: number, scale: number): number {
  if (scale <= 1) return scale === 1 ? value : value / Math.round(1 / scale);
  const whole = Math.round(value * scale);
  return Math.abs(value * scale - whole) < SLIGHT ? whole : value * scale;
}

/** One series laid out by sex and age. It is filled again for each, so that a large file makes no garbage. */
export class Grid {
  /** Every age group that the blocks have, youngest first. One more slot follows them, for the total. */
  readonly groups: readonly AgeGroup[];
  readonly totalSlot: number;
  readonly width: number;
  /** By `sex * width + slot`: a figure, NaN for an empty cell, or ABSENT. */
  readonly values: Float64Array;
  series: Series | undefined;
  readonly blocks: readonly Block[];
  readonly #slots: readonly Int32Array[];
  readonly #blockOf: Int32Array;
  readonly #rowOf: Int32Array;
  readonly #least: number;
  readonly #largestRate: number;

  constructor(blocks: readonly Block[], least: number, largestRate = Number.POSITIVE_INFINITY) {
    const id = ({ age, span }: AgeGroup): string => `${age} ${span}`;
    const distinct = new Map(
      blocks.flatMap(({ age }) =>
        age.meanings.flatMap((group) => (group ? [[id(group), group] as const] : [])),
      ),
    );
    const reach = ({ span }: AgeGroup): number =>
      span === 'bare' ? 0 : span === 'open' ? 1000 : span;
    this.groups = [...distinct.values()].sort((a, b) => a.age - b.age || reach(a) - reach(b));
    const slotOf = new Map(this.groups.map((group, slot) => [id(group), slot]));
    this.totalSlot = this.groups.length;
    this.width = this.groups.length + 1;
    this.blocks = blocks;
    this.#slots = blocks.map(({ age }) =>
      Int32Array.from(age.meanings, (group) =>
        group ? (slotOf.get(id(group)) as number) : this.totalSlot,
      ),
    );
    this.values = new Float64Array(SEXES.length * this.width);
    this.#blockOf = new Int32Array(this.values.length);
    this.#rowOf = new Int32Array(this.values.length);
    this.#least = least;
    this.#largestRate = largestRate;
  }

  fill(series: Series): void {
    const { values, width } = this;
    this.series = series;
    for (let cell = 0; cell < values.length; cell++) values[cell] = ABSENT;
    for (const { block: index, start, end } of series.runs) {
      const block = this.blocks[index] as Block;
      const slots = this.#slots[index] as Int32Array;
      const { codes } = block.age;
      const { scale } = block.figures;
      for (let sex = 0; sex < SEXES.length; sex++) {
        const given = block.values[sex];
        if (!given) continue;
        for (let row = start; row < end; row++) {
          const raw = given[row] as number;
          if (raw === ABSENT) continue;
          const cell = sex * width + (slots[codes ? (codes[row] as number) : 0] as number);
          const value = scaled(raw, scale);
          const before = values[cell] as number;
          if (value < this.#least)
            throw new PopflowError(
              `${positionOf(block, row, sex)}: ${raw} is negative, which no count or rate can be.`,
            );
          if (Math.abs(value) > LARGEST)
            throw new PopflowError(
              `${positionOf(block, row, sex)}: ${raw} is too large to be a count or a rate.`,
            );
          if (value > this.#largestRate)
            throw new PopflowError(
              `${positionOf(block, row, sex)}: ${raw} is too high for this rate. If your table gives it per 1,000 or per 100, set per to that.`,
            );
          if (before > ABSENT) {
            if (value !== before && !Number.isNaN(value))
              throw this.#conflict(cell, positionOf(block, row, sex), raw);
            continue;
          }
          values[cell] = value;
          this.#blockOf[cell] = index;
          this.#rowOf[cell] = row;
        }
      }
    }
  }

  blockAt(cell: number): Block {
    return this.blocks[this.#blockOf[cell] as number] as Block;
  }

  position(cell: number): string {
    return positionOf(
      this.blockAt(cell),
      this.#rowOf[cell] as number,
      Math.floor(cell / this.width),
    );
  }

  /** A figure as its file has it. */
  asWritten(cell: number, value = this.values[cell] as number): number {
    return Number((value / this.blockAt(cell).figures.scale).toPrecision(13));
  }

  describe(sex: number): string {
    const { place, variant, year } = this.series as Series;
    return [place, year, variant !== 'estimate' && variant, sex !== BOTH && SEXES[sex]]
      .filter((part) => part !== false)
      .join(', ');
  }

  #conflict(cell: number, position: string, raw: number): PopflowError {
    const group = this.groups[cell % this.width];
    const key = `${this.describe(Math.floor(cell / this.width))}${group ? `, age ${ageName(group)}` : ''}`;
    return new PopflowError(
      `${position}: ${raw} conflicts with ${this.asWritten(cell)} at ${this.position(cell)}. Both are for ${key}, and a duplicate must be equal. ` +
        'Remove one, or tell them apart by a column for sex, age or variant, or by their source.',
    );
  }
}
