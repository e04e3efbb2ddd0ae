import { defineStage, HARMONIZED, ingestFiles, readSettings } from '../../src/index.ts';

export default defineStage({
  summary: 'Reads files in any known layout, or tables of your own, and harmonizes what they hold.',
  params: readSettings,
  inputs: {},
  outputs: HARMONIZED,
  readsFiles: true,
  sparse: true,
  run: ({ params, files, warn }) => ingestFiles(files, params, warn),
});
