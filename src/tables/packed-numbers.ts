import { type Column, text } from './schema.ts';

/**
 * A column whose cells each hold a list of numbers. Where figures run into millions, a row for
 * each would spend six times as many bytes on its labels as on the figure.
 */
export function packedNumbers(description: string): Column<string> {
  return text(`${description}. Packed: little-endian 64-bit floats in Base64`);
}

export function pack(values: Float64Array): string {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64');
}

export function unpack(cell: string): Float64Array {
  const length = Buffer.byteLength(cell, 'base64') / Float64Array.BYTES_PER_ELEMENT;
  const values = new Float64Array(length);
  Buffer.from(values.buffer).write(cell, 'base64');
  return values;
}
