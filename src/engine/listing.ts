import { realpathSync, type Stats, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { errorCode } from '../errors.ts';
import { namesIn } from './files.ts';

/** A search for files. Plain data, so that a cached plan can repeat it without a glob library. */
export interface FileSearch {
  readonly root: string;
  /** Where to look, from the root: empty, or ending in a slash. */
  readonly start: string;
  /** How many levels to look at. */
  readonly depth: number;
  /** The source of a regular expression for paths from `start`. */
  readonly pattern: string;
  /** Paths from the root to leave out. */
  readonly skipped: readonly string[];
}

/** Tools write these beside the files that people write. */
const GENERATED = /^\.|^__pycache__$|^node_modules$/;

const NO_SUCH_FILE = ['ENOTDIR', 'ELOOP', 'ENAMETOOLONG'];

/** With links followed. Undefined where the path leads nowhere. */
export function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (NO_SUCH_FILE.includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

/** The paths from the root, with forward slashes, in the same order on every system. */
export function findFiles({ root, start, depth, pattern, skipped }: FileSearch): string[] {
  const matcher = new RegExp(pattern);
  const found: string[] = [];
  function visit(folder: string, above: readonly string[]): void {
    if (above.length >= depth || !statusOf(resolve(root, folder))?.isDirectory()) return;
    const real = realpathSync(resolve(root, folder));
    // A link may lead back up.
    if (above.includes(real)) return;
    for (const name of namesIn(real)) {
      const path = folder + name;
      if (GENERATED.test(name) || skipped.includes(path)) continue;
      if (!statusOf(join(real, name))?.isFile()) visit(`${path}/`, [...above, real]);
      else if (matcher.test(path.slice(start.length))) found.push(path);
    }
  }
  visit(start, []);
  return found.sort();
}
