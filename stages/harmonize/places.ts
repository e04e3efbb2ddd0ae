import { z } from 'zod';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { concatTables } from '../../src/tables/concat.ts';
import { withSchema } from '../../src/tables/conform.ts';
import { PLACES } from '../../src/tables/harmonized.ts';
import { firstOfEachKey } from '../../src/tables/sort.ts';

export default defineStage({
  summary:
    'Joins the `places` tables of several stages. Where two describe a place, the input named first wins.',
  params: z.strictObject({}),
  inputs: 'any',
  outputs: { places: PLACES },
  run({ inputs }) {
    const tables = Object.entries(inputs).map(([name, table]) => {
      if (table.schema.name === PLACES.name) return withSchema(PLACES, table);
      throw new PopflowError(
        `The input "${name}" is a ${table.schema.name} table. Name a stage's places.`,
      );
    });
    return { places: firstOfEachKey(concatTables(PLACES, tables)) };
  },
});
