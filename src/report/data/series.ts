import type { PackedSeries } from './payload.ts';

const DIGITS = 5;

function packOne(values: Float64Array): number[] {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  const finest = values.every(Number.isInteger) ? 0 : -DIGITS;
  const power = Math.max(Math.floor(Math.log10(largest)) + 1 - DIGITS, finest);
  const units = Array.from(values, (value) => Math.round(value / 10 ** power));
  return [power, ...units.map((unit, index) => unit - (units[index - 1] ?? 0))];
}

/** The series that start at these rows, each to five digits of its largest value. */
export function packSeries(values: Float64Array, starts: readonly number[]): PackedSeries {
  const codeByText = new Map<string, number>();
  const distinct: number[][] = [];
  const codes = starts.map((start, index) => {
    const packed = packOne(values.subarray(start, starts[index + 1]));
    const text = String(packed);
    if (!codeByText.has(text)) codeByText.set(text, distinct.push(packed) - 1);
    return codeByText.get(text) as number;
  });
  return { distinct, codes };
}

export function unpackSeries({ distinct, codes }: PackedSeries, index: number): number[] {
  const [power = 0, ...steps] = distinct[codes[index] ?? 0] ?? [];
  let units = 0;
  return steps.map((step) => {
    units += step;
    return power < 0 ? units / 10 ** -power : units * 10 ** power;
  });
}
