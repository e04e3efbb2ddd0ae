import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import { namesIn, refuseBrokenLink } from '../files.ts';
import { commitOf } from '../git.ts';
import { NAME } from '../names.ts';
import type { Project } from '../project.ts';
import { CHECKSUMS, VERSION_ID } from './checksums.ts';
import { DATA_PACKAGE } from './data-package.ts';
import { latestVersion } from './latest.ts';
import type { Records } from './records.ts';

export interface Version {
  readonly folder: string;
  /** `PIPELINE@VERSION`, or the path of a folder from elsewhere. */
  readonly label: string;
  /** Known for a version of this project. */
  readonly home?: { readonly pipeline: string; readonly id: string };
}

export function publishedPipelines(project: Project): string[] {
  return namesIn(project.out).filter(
    (name) => NAME.test(name) && versionsOf(project, name).length > 0,
  );
}

export function versionsOf(project: Project, pipeline: string): string[] {
  return namesIn(join(project.out, pipeline)).filter((name) => VERSION_ID.test(name));
}

function versionAt(project: Project, pipeline: string, id: string): Version {
  const folder = join(project.out, pipeline, id);
  if (existsSync(folder)) return { folder, label: `${pipeline}@${id}`, home: { pipeline, id } };
  throw new UsageError(
    `${pipeline}@${id} was published, but its folder has been removed. ` +
      '"popflow log" lists the others.',
  );
}

/** What `latest` was when this version was last published, or made as an experiment. */
function predecessorOf(
  records: Records,
  pipeline: string,
  id: string | undefined,
): string | undefined {
  const { publications } = records.of(pipeline);
  const own = publications.findLast(({ version, settings }) => version === id && !settings);
  if (own) return own.previous;
  const made = publications.findLastIndex(({ version }) => version === id);
  const earlier = publications.slice(0, Math.max(made, 0));
  return earlier.findLast(({ settings, held }) => !settings && !held)?.version;
}

export function versionBefore(
  project: Project,
  records: Records,
  { home, label }: Version,
): Version {
  const id = home && predecessorOf(records, home.pipeline, home.id);
  if (home && id) return versionAt(project, home.pipeline, id);
  throw new UsageError(`No version came before ${label}. Name two versions to compare.`);
}

async function atCommit(
  project: Project,
  records: Records,
  pipeline: string,
  revision: string,
): Promise<string> {
  const commit = await commitOf(project.root, revision);
  if (!commit) throw new UsageError(`git knows no commit "${revision}" in ${project.root}.`);
  for (const run of records.runs()) {
    const version = run.versions[pipeline];
    if (version && run.commit === commit && run.settings.length === 0) return version;
  }
  throw new UsageError(
    `No run published ${pipeline} at commit ${commit.slice(0, 12)}. ` +
      `Check it out and run ${pipeline}.`,
  );
}

async function idOf(
  project: Project,
  records: Records,
  pipeline: string,
  name: string,
): Promise<string> {
  if (name.startsWith('git:'))
    return atCommit(project, records, pipeline, name.slice('git:'.length));
  if (name === 'latest' || name === 'previous') {
    const latest = latestVersion(project, pipeline);
    const id = name === 'latest' ? latest : predecessorOf(records, pipeline, latest);
    if (id) return id;
    throw new UsageError(
      `${pipeline} has no ${name} version yet. "popflow log ${pipeline}" lists what it has.`,
    );
  }
  const { tags, publications } = records.of(pipeline);
  if (Object.hasOwn(tags, name)) return tags[name] as string;
  const ids = new Set([
    ...versionsOf(project, pipeline),
    ...publications.map(({ version }) => version),
  ]);
  const [match, ...others] = [...ids].filter((id) => name.length >= 4 && id.startsWith(name));
  if (match && others.length === 0) return match;
  const known = ['latest', 'previous', ...Object.keys(tags), ...versionsOf(project, pipeline)];
  throw new UsageError(`${pipeline} has no version or tag "${name}". ${didYouMean(name, known)}`);
}

function versionInFolder(project: Project, reference: string): Version | undefined {
  const path = [resolve(reference), resolve(project.root, reference)].find(
    (each) =>
      statSync(each, { throwIfNoEntry: false })?.isDirectory() &&
      [CHECKSUMS, DATA_PACKAGE].some((file) => existsSync(join(each, file))),
  );
  if (!path) return undefined;
  const folder = realpathSync(path);
  const pipeline = publishedPipelines(project).find(
    (name) => realpathSync(join(project.out, name)) === dirname(folder),
  );
  if (!pipeline) return { folder, label: reference };
  const id = basename(folder) === 'latest' ? latestVersion(project, pipeline) : undefined;
  return versionAt(project, pipeline, id ?? basename(folder));
}

/**
 * `PIPELINE@latest`, `@previous`, `@VERSION`, `@TAG`, `@git:REV`, `PIPELINE` for its latest, or a
 * version's folder.
 */
export async function resolveReference(
  project: Project,
  records: Records,
  reference: string,
): Promise<Version> {
  const [, pipeline = '', name = 'latest'] = /^([^@]*)(?:@(.*))?$/s.exec(reference) ?? [];
  const published = publishedPipelines(project);
  if (published.includes(pipeline))
    return versionAt(project, pipeline, await idOf(project, records, pipeline, name));
  const inFolder = versionInFolder(project, reference);
  if (inFolder) return inFolder;
  if (!NAME.test(pipeline)) {
    throw new UsageError(`"${reference}" is neither PIPELINE@VERSION nor the folder of a version.`);
  }
  refuseBrokenLink(join(project.out, pipeline));
  const fix =
    published.length > 0 ? didYouMean(pipeline, published) : `Run "popflow run ${pipeline}" first.`;
  throw new UsageError(`Nothing has been published as "${pipeline}". ${fix}`);
}
