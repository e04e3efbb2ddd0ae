import { join, resolve } from 'node:path';
import { type Installation, readInstallation } from './installation.ts';

/** A working folder and the popflow that works on it. */
export interface Project {
  readonly installation: Installation;
  readonly root: string;
  readonly pipelines: string;
  readonly raw: string;
  readonly out: string;
  /** History, tags and the run log: kept beside the versions, since neither can be made again. */
  readonly records: string;
  /** Safe to delete. */
  readonly cache: string;
}

/** Writes nothing. `dist` defaults to the folder of the running bundle. */
export function openProject(directory: string, dist: URL = new URL('.', import.meta.url)): Project {
  const root = resolve(directory);
  return {
    installation: readInstallation(dist),
    root,
    pipelines: join(root, 'pipelines'),
    raw: join(root, 'data', 'raw'),
    out: join(root, 'data', 'out'),
    records: join(root, 'data', 'out', '.popflow'),
    cache: join(root, 'data', 'cache'),
  };
}
