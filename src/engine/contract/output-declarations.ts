import { z } from 'zod';
import { DOTTED_NAME, NAME, NAME_RULE } from '../names.ts';

const OUTPUT_FILE = new RegExp(DOTTED_NAME.source.replace(/\$$/, '/?$$'));

export const name = z.string().regex(NAME, `this cannot be a name: ${NAME_RULE}.`);
export const columnType = z.enum(['text', 'integer', 'number']);
export const fileName = z
  .string()
  .regex(OUTPUT_FILE, 'give a file name without a folder, such as plot.png, or a folder: plots/.');

export function withKeyAmongColumns<Type extends z.ZodType<{ key: string[]; columns: object }>>(
  table: Type,
): Type {
  return table.refine(({ key, columns }) => key.every((column) => Object.hasOwn(columns, column)), {
    message: 'every column of the key must stand under "columns".',
    path: ['key'],
  });
}

const tableOutput = withKeyAmongColumns(
  z.strictObject({
    description: z.string().optional(),
    key: z.array(z.string()).min(1).describe('The columns that identify a row.'),
    columns: z.record(z.string().min(1), columnType),
  }),
);

/** The outputs of a shell stage, as a pipeline file declares them. */
export const shellOutputs = z.record(name, z.union([fileName, tableOutput]));
