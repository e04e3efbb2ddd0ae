import { z } from 'zod';
import { defineStageType } from '../../src/engine/stage.ts';
import type { Table } from '../../src/tables/table.ts';
import { toCsv, toJson } from '../../src/tables/text-write.ts';

export default defineStageType({
  summary: 'Writes a table as it is published.',
  params: z.strictObject({}),
  inputs: 'any',
  outputs: { csv: { file: 'table.csv' }, json: { file: 'table.json' } },
  run: ({ inputs }) => ({ csv: toCsv(inputs.table as Table, 'published'), json: toJson(inputs.table as Table) }),
});
