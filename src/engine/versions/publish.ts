import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import pLimit from 'p-limit';
import { PopflowError } from '../../errors.ts';
import { makeFolder, syncFolder, syncFolders } from '../files.ts';
import type { Project } from '../project.ts';
import type { Store } from '../store/store.ts';
import type { Contents } from './contents.ts';
import type { VersionFile } from './data-package.ts';
import { latestVersion, setLatest } from './latest.ts';
import type { Build, PipelineRecord, Publication, Records } from './records.ts';
import { VersionRepair } from './repair.ts';
import { moveDurably, withStaging } from './staging.ts';

const PARALLEL_WRITES = 4;

export interface Publishing {
  readonly project: Project;
  readonly store: Store;
  readonly records: Records;
  /** Any setting makes the version an experiment. */
  readonly settings: readonly string[];
  onNotice(message: string): void;
}

/** Copies, never links: an edit to a published file must not reach the cache or another version. */
export async function copyOut(
  store: Store,
  files: readonly VersionFile[],
  folder: string,
): Promise<void> {
  const limit = pLimit(PARALLEL_WRITES);
  const copies = files.map(({ path, hash }) =>
    limit(async () => {
      await mkdir(dirname(join(folder, path)), { recursive: true });
      await store.copy(hash, join(folder, path));
    }),
  );
  await Promise.allSettled(copies);
  await Promise.all(copies);
}

/** Makes a version's folder appear whole, by one rename, also across a power cut. */
async function writeVersion(
  { project, store }: Publishing,
  pipeline: string,
  contents: Contents,
): Promise<void> {
  const folder = join(project.out, pipeline);
  await withStaging(project, folder, async (staged) => {
    await copyOut(store, contents.files, staged);
    for (const [path, text] of contents.texts)
      await writeFile(join(staged, path), text, { flush: true });
    syncFolders(staged);
    makeFolder(folder);
    moveDurably(staged, join(folder, contents.version));
  });
  syncFolder(project.out);
}

/** The entry that a version adds to the history, if it is news. */
function publicationOf(
  { publications, pinned }: PipelineRecord,
  version: string,
  previous: string | undefined,
  settings: readonly string[],
): Publication | undefined {
  const entry = { version, time: new Date().toISOString() };
  if (settings.length > 0)
    return publications.some((each) => each.version === version)
      ? undefined
      : { ...entry, settings };
  if (!pinned) return previous === version ? undefined : { ...entry, previous };
  const lastMade = publications.findLast((each) => !each.settings && !each.byPin)?.version;
  if (version === pinned || version === lastMade) return undefined;
  return { ...entry, previous: pinned, held: true };
}

/** Puts `latest` back on the pinned version, in case the link was lost. */
async function holdPin(
  { project, records, onNotice }: Publishing,
  pipeline: string,
): Promise<void> {
  const { pinned } = records.of(pipeline);
  if (!pinned) return;
  if (!existsSync(join(project.out, pipeline, pinned))) {
    throw new PopflowError(
      `${pipeline} is pinned to ${pinned}, whose folder has been removed. ` +
        `Pin another version, or run "popflow pin ${pipeline} --release".`,
    );
  }
  await setLatest(project, pipeline, pinned, onNotice);
}

/**
 * Writes and records a version and, unless it is an experiment or another is pinned, makes it
 * `latest`. Answers whether it is new.
 */
export async function publishVersion(
  publishing: Publishing,
  pipeline: string,
  contents: Contents,
  build: Build,
): Promise<boolean> {
  const { project, store, records, settings, onNotice } = publishing;
  const { version } = contents;
  const repair = new VersionRepair(project, store, pipeline, onNotice);
  const isNew = !existsSync(join(project.out, pipeline, version));
  if (isNew) {
    await writeVersion(publishing, pipeline, contents);
    repair.trust(contents);
  } else repair.restore(contents);

  // The record comes first and names the link's present target, so that after a kill between the
  // two the history still agrees with the link.
  const record = records.of(pipeline);
  const publication = publicationOf(record, version, latestVersion(project, pipeline), settings);
  records.update(pipeline, {
    builds: { ...record.builds, [version]: build },
    publications: publication ? [...record.publications, publication] : record.publications,
  });
  if (!record.pinned && settings.length === 0)
    await setLatest(project, pipeline, version, onNotice);
  await holdPin(publishing, pipeline);
  repair.checkAll();
  return isNew;
}

/** What a run that publishes nothing still does for a pipeline's versions. */
export function checkVersions({ project, store, onNotice }: Publishing, pipeline: string): void {
  new VersionRepair(project, store, pipeline, onNotice).checkAll();
}
