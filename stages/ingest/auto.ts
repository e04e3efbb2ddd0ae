import { defineStageType } from '../../src/engine/stage.ts';
import { HARMONIZED, harmonize } from '../harmonize/lib/harmonize.ts';
import { type FileReading, readFile } from './lib/read-file.ts';
import { readSettings } from './lib/settings.ts';
import { warningOfUnusedSettings } from './lib/unused-settings.ts';

export default defineStageType({
  summary: 'Reads files in any known layout, or tables of your own, and harmonizes what they hold.',
  params: readSettings,
  inputs: {},
  outputs: HARMONIZED,
  readsFiles: true,
  sparse: true,
  run: ({ params, files, warn }) =>
    warningOfUnusedSettings(params, warn, async (settings) => {
      const readings: FileReading[] = [];
      for (const file of files) readings.push(await readFile(file, `data/raw/${file.name}`, { settings, warn }));
      return harmonize(readings, { settings, warn });
    }),
});
