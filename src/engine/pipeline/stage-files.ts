import { join, resolve } from 'node:path';
import { hashOf } from '../hash.ts';
import type { Project } from '../project.ts';
import { TrackedFiles } from '../tracked-files.ts';
import type { ExpandedStage } from './expand.ts';
import { expandRawFiles, expandScript } from './file-patterns.ts';
import { namedFiles } from './named-files.ts';
import type { CatalogueFile, PlannedStage, Program } from './plan.ts';

type StageFiles = Pick<PlannedStage, 'files' | 'code' | 'states' | 'namedScripts' | 'notices'>;

const MOST_NAMED = 3;

function untrackedNotice(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return (
    `the command names ${names.slice(0, MOST_NAMED).join(', ')}${more}, which popflow does not ` +
    'track. List what the command reads under "scripts", or under "files" if it is in data/raw.'
  );
}

/** Finds all the files that a stage rests on, besides those of its program. */
export function stageFiles(
  project: Project,
  { entry, locate }: ExpandedStage,
  program: Program,
  catalogue: ReadonlyMap<string, CatalogueFile>,
  planFiles: TrackedFiles,
): StageFiles {
  const { root, raw } = project;
  const tracked = new TrackedFiles(planFiles);
  tracked.add(program.states ?? {});
  const files = expandRawFiles(project, entry.files, catalogue, tracked);
  const scripts = entry.scripts.flatMap((script, index) =>
    expandScript(project, script, locate(['scripts', index]), tracked),
  );
  if (scripts.length === 0 && entry.run === undefined)
    return { files, code: program.code, states: tracked.states, notices: [] };

  const code = { ...program.code };
  const addCode = (name: string, reader: TrackedFiles): void => {
    const hash = hashOf(reader.read(resolve(root, name)) ?? '');
    code[name] = code[name] === undefined ? hash : hashOf(code[name] + hash);
  };
  for (const script of scripts) addCode(script, tracked);
  if (entry.run === undefined) return { files, code, states: tracked.states, notices: [] };

  const listed = new Set([
    ...files.map((name) => join(raw, name)),
    ...scripts.map((name) => resolve(root, name)),
  ]);
  const isUnlisted = (name: string): boolean => !listed.has(resolve(root, name));
  const params = Object.values(entry.with).filter((value) => typeof value === 'string');
  const named = namedFiles(root, [entry.run, ...params], planFiles);
  const namedScripts = new TrackedFiles(planFiles);
  for (const script of named.scripts.filter(isUnlisted)) addCode(script, namedScripts);
  const untracked = entry.always ? [] : named.others.filter(isUnlisted);
  return {
    files,
    code,
    states: tracked.states,
    namedScripts: namedScripts.states,
    notices: untracked.length > 0 ? [untrackedNotice(untracked)] : [],
  };
}
