import { codeChanges, parameterChanges } from '../fingerprints/fingerprint.ts';
import type { DataPackage, Lineage } from '../versions/data-package.ts';
import type { Records } from '../versions/records.ts';
import type { Version } from '../versions/reference.ts';

export interface OpenVersion extends Version {
  readonly dataPackage: DataPackage;
}

function withUpstream({ popflow }: DataPackage, id: string): Map<string, Lineage> {
  const found = new Map<string, Lineage>();
  const visit = (next: string): void => {
    const stage = popflow.stages.find((each) => each.id === next);
    if (!stage || found.has(next)) return;
    found.set(next, stage);
    for (const reference of Object.values(stage.inputs).flat())
      visit(reference.replace(/\..*/, ''));
  };
  visit(id);
  return found;
}

function sourceHashes(
  { sources }: DataPackage,
  stages: ReadonlyMap<string, Lineage>,
): Map<string, string> {
  const read = new Set([...stages.values()].flatMap(({ files }) => files));
  return new Map(
    sources.filter(({ file }) => read.has(file)).map(({ file, sha256 }) => [file, sha256]),
  );
}

const MOST_NAMED = 2;

function namedFiles(files: readonly string[], verb: string): string[] {
  const more = files.length > MOST_NAMED ? ` and ${files.length - MOST_NAMED} more` : '';
  return files.length === 0
    ? []
    : [`source ${files.slice(0, MOST_NAMED).join(', ')}${more} ${verb}`];
}

/**
 * The sources, parameters and code that differ between two versions, in a stage or upstream of it.
 */
export function upstreamCauses(
  old: OpenVersion,
  now: OpenVersion,
  stage: string,
  records: Records,
): string[] {
  const before = withUpstream(old.dataPackage, stage);
  const after = withUpstream(now.dataPackage, stage);
  const had = sourceHashes(old.dataPackage, before);
  const has = sourceHashes(now.dataPackage, after);
  const causes = [
    ...namedFiles(
      [...has.keys()].filter((file) => had.has(file) && had.get(file) !== has.get(file)),
      'changed',
    ),
    ...namedFiles(
      [...has.keys()].filter((file) => !had.has(file)),
      'added',
    ),
    ...namedFiles(
      [...had.keys()].filter((file) => !has.has(file)),
      'removed',
    ),
  ];
  const fingerprintInputsOf = (
    { home }: Version,
    id: string,
  ): ReturnType<Records['fingerprintInputs']> =>
    home && records.fingerprintInputs(records.of(home.pipeline).builds[home.id]?.stages[id]);
  for (const id of new Set([...before.keys(), ...after.keys()])) {
    const oldStage = before.get(id);
    const newStage = after.get(id);
    if (!oldStage || !newStage) causes.push(`stage ${id} ${oldStage ? 'removed' : 'added'}`);
    else if (oldStage.uses !== newStage.uses) causes.push(`stage ${id} now uses ${newStage.uses}`);
    else {
      causes.push(...parameterChanges(oldStage.with, newStage.with, [id]));
      if (JSON.stringify(oldStage.inputs) !== JSON.stringify(newStage.inputs))
        causes.push(`the inputs of ${id} changed`);
      const oldInputs = fingerprintInputsOf(old, id);
      const newInputs = fingerprintInputsOf(now, id);
      if (oldInputs && newInputs) causes.push(...codeChanges(oldInputs, newInputs));
    }
  }
  return [...new Set(causes)];
}
