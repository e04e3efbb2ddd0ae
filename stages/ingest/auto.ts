import { defineStage } from '../../src/engine/contract/stage.ts';
import { readSettings } from '../../src/ingest/figures/settings.ts';
import { HARMONIZED, harmonize } from '../../src/ingest/harmonize/harmonize.ts';
import { type FileReading, readFile } from '../../src/ingest/read-file.ts';
import { warningOfUnusedSettings } from '../../src/ingest/unused-settings.ts';

export default defineStage({
  summary: 'Reads files in any known layout, or tables of your own, and harmonizes what they hold.',
  params: readSettings,
  inputs: {},
  outputs: HARMONIZED,
  readsFiles: true,
  sparse: true,
  run: ({ params, files, warn }) =>
    warningOfUnusedSettings(params, warn, async (settings) => {
      const readings: FileReading[] = [];
      for (const file of files)
        readings.push(await readFile(file, `data/raw/${file.name}`, { settings, warn }));
      return harmonize(readings, { settings, warn });
    }),
});
