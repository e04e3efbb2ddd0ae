import { defineStage, mergePlaceTables, PLACES, z } from '../../src/index.ts';

export default defineStage({
  summary:
    'Joins the `places` tables of several stages. ' +
    'Where two describe a place, the input named first wins.',
  params: z.strictObject({}),
  inputs: 'any',
  outputs: { places: PLACES },
  run: ({ inputs }) => ({ places: mergePlaceTables(inputs) }),
});
