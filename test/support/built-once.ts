import { cpSync, existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { withLock } from '../../src/engine/lock.ts';
import { Folder } from './folder.ts';
import { realFile } from './real-data.ts';

/**
 * The path of a folder that all test files share and none may change. The first to ask for it
 * fills it with `build`, and the others wait.
 */
export async function builtOnce(name, build) {
  const path = join(inject('scratch'), name);
  await withLock(`${path}.lock`, name, {}, async () => {
    if (existsSync(path)) return;
    const folder = new Folder().useRealCommand();
    await build(folder);
    renameSync(folder.root, path);
  });
  return path;
}

/** A working folder of the caller's own, as it is after `fetch nightly` and `run nightly`. */
export async function afterNightly(files = {}) {
  const built = await builtOnce('nightly', async (folder) => {
    await folder.ok('fetch', 'nightly', '--mirror', realFile('raw'));
    await folder.ok('run', 'nightly');
  });
  const folder = new Folder();
  cpSync(join(built, 'data'), folder.path('data'), { recursive: true, verbatimSymlinks: true });
  return folder.write(files);
}
