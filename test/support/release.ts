import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { builtOnce } from './built-once.ts';
import { ROOT } from './folder.ts';

/** Release 0.1.0, whose programs and stored results must keep working. */
const COMMIT = 'f7f6a6bd475bfb1a83cecad107c74496a8fecb33';

/** The path of the release, taken from git's history and built with this checkout's packages. */
export function releasedPopflow() {
  return builtOnce('release', async (folder) => {
    const archive = folder.path('release.tar');
    const git = spawnSync('git', ['archive', '--output', archive, COMMIT], { cwd: ROOT });
    if (git.status !== 0) {
      throw new Error(
        `Cannot read the released commit ${COMMIT} (${git.error ?? git.stderr.toString().trim()}). ` +
          'These tests need the history: in a shallow clone, run "git fetch --unshallow".',
      );
    }
    symlinkSync(join(ROOT, 'node_modules'), folder.path('node_modules'));
    const built = await folder.shell('tar -xf release.tar && node bin/popflow.js --version');
    expect(built).toMatchObject({ code: 0, stdout: '0.1.0\n' });
  });
}

/** The same working folder, driven by the released command. */
export async function asReleased(folder) {
  const bin = join(await releasedPopflow(), 'bin', 'popflow.js');
  return Object.assign(Object.create(folder), { bin });
}
