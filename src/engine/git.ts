import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { foldersUpFrom } from './files.ts';

function inRepository(folder: string): boolean {
  return foldersUpFrom(folder).some((each) => existsSync(join(each, '.git')));
}

/** The commit that a revision names, or undefined without git, a repository or such a commit. */
export async function commitOf(folder: string, revision = 'HEAD'): Promise<string | undefined> {
  if (!inRepository(folder)) return undefined;
  const { $ } = await import('zx/core');
  const git = $({ cwd: folder, quiet: true, nothrow: true });
  const result =
    await git`git rev-parse --verify --quiet --end-of-options ${`${revision}^{commit}`}`;
  return result.ok ? result.stdout.trim() : undefined;
}
