import { join, resolve } from 'node:path';
import picomatch from 'picomatch';
import { UsageError } from '../../errors.ts';
import { type FileSearch, statusOf } from '../listing.ts';
import type { Project } from '../project.ts';
import type { TrackedFiles } from '../tracked-files.ts';
import type { CatalogueFile } from './plan.ts';

const ANY_DEPTH = 100;
const OWN_RECORDS = ['recorded-hashes.json'];
export const OWN_FOLDERS = ['data/out', 'data/cache'];

/** The search for a folder or a pattern. A real folder wins over a pattern of the same name. */
export function searchFor(root: string, written: string, skipped: readonly string[]): FileSearch {
  const scanned = picomatch.scan(written);
  const isPattern = scanned.isGlob && !statusOf(resolve(root, written));
  const base = (isPattern ? scanned.base : written).replace(/^\.(\/|$)/, '');
  const start = base === '' ? '' : base.replace(/\/*$/, '/');
  if (!isPattern) return { root, start, depth: ANY_DEPTH, pattern: '', skipped };
  const { glob } = scanned;
  const depth = glob.includes('**') ? ANY_DEPTH : glob.split('/').length;
  return {
    root,
    start,
    depth,
    pattern: picomatch.makeRe(glob, { windows: false }).source,
    skipped,
  };
}

/**
 * A stage's `files`, with each folder and pattern replaced by its files. Those of the catalogue
 * count before they are fetched. What matches nothing stays, and a run reports it as missing.
 */
export function expandRawFiles(
  { raw }: Project,
  written: readonly string[],
  catalogue: ReadonlyMap<string, CatalogueFile>,
  tracked: TrackedFiles,
): string[] {
  const names: string[] = [];
  for (const entry of written) {
    if (catalogue.has(entry)) {
      names.push(entry);
      continue;
    }
    const search = searchFor(raw, entry, OWN_RECORDS);
    const matcher = new RegExp(search.pattern);
    const listed = [...catalogue.keys()].filter(
      (name) => name.startsWith(search.start) && matcher.test(name.slice(search.start.length)),
    );
    const found = [...new Set([...tracked.find(search), ...listed])].sort();
    if (found.length === 0 || statusOf(join(raw, entry))?.isFile()) names.push(entry);
    else names.push(...found.filter((name) => !names.includes(name) && !written.includes(name)));
  }
  return names;
}

/** The files that an entry of `scripts` stands for, by their paths from the working folder. */
export function expandScript(
  { root }: Project,
  written: string,
  where: string,
  tracked: TrackedFiles,
): string[] {
  const path = resolve(root, written);
  if (statusOf(path)?.isFile()) return [written];
  const found = tracked.find(searchFor(root, written, OWN_FOLDERS));
  if (found.length > 0) return found;
  tracked.realPath(path);
  const problem = statusOf(path) ? `the folder ${path} has no files` : `there is no file ${path}`;
  throw new UsageError(`${where}: ${problem}. Paths start at the folder that holds pipelines/.`);
}
