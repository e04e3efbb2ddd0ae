// Writes data/raw/sample: synthetic places in the publishers' layouts, so that the real readers read them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sampleFiles } from './sample-files.ts';

const folder = join(import.meta.dirname, '..', 'data', 'raw', 'sample');
for (const [name, text] of Object.entries(sampleFiles())) writeFileSync(join(folder, name), text);
