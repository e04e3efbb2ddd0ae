import type { Schema } from '../../tables/schema.ts';
import { HARMONIZED } from '../harmonize/tables.ts';
import type { TransformParams } from './params.ts';

/** The tables that a stage with these parameters makes. */
export function transformOutputs({ output }: TransformParams): Record<string, Schema> {
  if (output === 'harmonized') return HARMONIZED;
  if (typeof output === 'string') return { [output]: HARMONIZED[output] };
  const columns = Object.entries(output.columns).map(([name, type]) => [
    name,
    { type, description: '', ...(output.key.includes(name) ? {} : { optional: true }) },
  ]);
  const description = 'Made by harmonize/transform.';
  return {
    table: { name: 'table', description, key: output.key, columns: Object.fromEntries(columns) },
  };
}
