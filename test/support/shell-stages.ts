import { expect } from 'vitest';
import { stringify } from 'yaml';
import { Folder } from './folder.ts';

export const OUT = '"$POPFLOW_OUTPUT_O"';

/** A shell stage that publishes one file, which it writes to `OUT`. */
export const shell = (run, more = {}) => ({ run, outputs: { o: 'o.txt' }, publish: true, ...more });

export const pipeline = (stages) => stringify({ stages });

/** A folder with the pipeline `a`. */
export const withStages = (stages, files = {}) =>
  new Folder({ 'pipelines/a.yaml': pipeline(stages), ...files });

export const published = (folder, id = 's', name = 'a') =>
  folder.read(`data/out/${name}/latest/${id}/o.txt`);

export const until = (condition) => expect.poll(condition, { timeout: 60_000 }).toBe(true);
