import { randomUUID } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import pLimit from 'p-limit';
import { errorCode } from '../../errors.ts';
import { ifExists, portablePath, writeAtomically } from '../files.ts';
import { hashOf, hashOfFile } from '../hash.ts';
import type { Project } from '../project.ts';
import type { Store } from '../store/store.ts';
import { CHECKSUMS, VERSION_ID } from './checksums.ts';
import type { Contents } from './contents.ts';
import type { VersionFile } from './data-package.ts';
import type { Build, Records } from './records.ts';

const PARALLEL_WRITES = 4;

export function stagingFolder(project: Project): string {
  return join(project.records, 'staging');
}

export function latestVersion(project: Project, pipeline: string): string | undefined {
  try {
    const version = basename(readlinkSync(join(project.out, pipeline, 'latest')));
    return VERSION_ID.test(version) ? version : undefined;
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EINVAL'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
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
      await writeFile(join(folder, path), store.get(hash), { flush: true });
    }),
  );
  await Promise.allSettled(copies);
  await Promise.all(copies);
}

/**
 * Puts back the files of an existing version that were edited or lost, and keeps the edited ones
 * aside.
 */
function restore(project: Project, store: Store, folder: string, contents: Contents): string[] {
  const changedAt = (path: string): number | undefined =>
    statSync(join(folder, path), { throwIfNoEntry: false })?.ctimeMs;
  const sealedAt = changedAt(CHECKSUMS) ?? 0;
  const expected = [
    ...contents.files.map(({ path, hash }) => ({ path, hash, content: () => store.get(hash) })),
    ...[...contents.texts].map(([path, text]) => ({
      path,
      hash: hashOf(text),
      content: () => text,
    })),
  ];
  const matches = ({ path, hash }: { path: string; hash: string }): boolean =>
    ifExists(() => hashOfFile(join(folder, path))) === hash;
  // SHA256SUMS is written last, and a ctime cannot be set back. So a file that is no newer than it
  // is unchanged, and need not be read.
  const trusted = expected.slice(-1).every(matches);
  const notices: string[] = [];
  for (const file of expected) {
    if (
      (trusted && (changedAt(file.path) ?? Number.POSITIVE_INFINITY) <= sealedAt) ||
      matches(file)
    )
      continue;
    const path = join(folder, file.path);
    const content = file.content();
    const aside =
      existsSync(path) && join(project.records, 'edited', randomUUID().slice(0, 8), basename(path));
    if (aside) cpSync(path, aside);
    writeAtomically(path, content, { durable: true });
    const whatHappened = aside
      ? 'had been changed, and is restored. ' +
        `The changed file is now ${portablePath(project.root, aside)}`
      : 'was missing, and is restored';
    notices.push(`${portablePath(project.root, path)} ${whatHappened}.`);
  }
  return notices;
}

/** Makes a version's folder appear whole, by one rename. Answers whether it is new. */
export async function writeVersion(
  project: Project,
  store: Store,
  pipeline: string,
  contents: Contents,
  onNotice: (message: string) => void,
): Promise<boolean> {
  const folder = join(project.out, pipeline, contents.version);
  if (existsSync(folder)) {
    for (const notice of restore(project, store, folder, contents)) onNotice(notice);
    return false;
  }
  const staging = join(stagingFolder(project), randomUUID());
  try {
    await copyOut(store, contents.files, staging);
    for (const [path, text] of contents.texts)
      await writeFile(join(staging, path), text, { flush: true });
    mkdirSync(dirname(folder), { recursive: true });
    renameSync(staging, folder);
    return true;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/**
 * Records a version and, unless it is an experiment, makes it `latest`. The record comes first and
 * names the link's present target, so that after a kill between the two the history still agrees
 * with the link.
 */
export function recordPublication(
  project: Project,
  records: Records,
  pipeline: string,
  { version, build, settings }: { version: string; build: Build; settings: readonly string[] },
): void {
  const { publications, builds } = records.of(pipeline);
  const previous = latestVersion(project, pipeline);
  const isExperiment = settings.length > 0;
  const isNews = isExperiment
    ? !publications.some((each) => each.version === version)
    : previous !== version;
  const publication = {
    version,
    time: new Date().toISOString(),
    ...(isExperiment ? { settings } : { previous }),
  };
  records.update(pipeline, {
    builds: { ...builds, [version]: build },
    publications: isNews ? [...publications, publication] : publications,
  });
  if (isExperiment || !isNews) return;
  const latest = join(project.out, pipeline, 'latest');
  const link = join(stagingFolder(project), randomUUID());
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(version, link, 'dir');
  // A copy that followed links, as many backups do, leaves a folder where the link was.
  if (previous === undefined && existsSync(latest))
    renameSync(latest, `${latest}.${randomUUID().slice(0, 8)}.bak`);
  renameSync(link, latest);
}
