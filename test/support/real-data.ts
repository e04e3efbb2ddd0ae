import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe } from 'vitest';

/** A folder with the publishers' files: `raw` laid out as `data/raw`, `layouts` and `reference`. */
const folder = process.env.POPFLOW_TEST_DATA ? resolve(process.env.POPFLOW_TEST_DATA) : undefined;

const hasRealData = folder !== undefined && existsSync(join(folder, 'raw'));

export const realFile = (path) => join(folder ?? 'no-real-data', path);

/** Tests on the publishers' files. Read those inside hooks and tests: a skipped suite's own body still runs. */
export const describeReal = describe.skipIf(!hasRealData);
