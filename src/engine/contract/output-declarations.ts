import { z } from 'zod';
import { DOTTED_NAME, NAME, NAME_RULE } from '../names.ts';

export const name = z.string().regex(NAME, `this cannot be a name: ${NAME_RULE}.`);

const tableOutput = z
  .strictObject({
    description: z.string().optional(),
    key: z.array(z.string()).min(1).describe('The columns that identify a row.'),
    columns: z.record(z.string().min(1), z.enum(['text', 'integer', 'number'])),
  })
  .refine(({ key, columns }) => key.every((column) => Object.hasOwn(columns, column)), {
    message: 'every column of the key must stand under "columns".',
    path: ['key'],
  });

/** The outputs of a user's own stage. */
export const ownOutputs = z.record(
  name,
  z.union([
    z.string().regex(DOTTED_NAME, 'give a file name without a folder, such as plot.png.'),
    tableOutput,
  ]),
);
