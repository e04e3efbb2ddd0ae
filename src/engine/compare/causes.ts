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

function namedFiles(files: readonly string[], fate: string): string[] {
  const more = files.length > MOST_NAMED ? ` and ${files.length - MOST_NAMED} more` : '';
  return files.length === 0
    ? []
    : [`source ${files.slice(0, MOST_NAMED).join(', ')}${more} ${fate}`];
}

/** The sources, parameters and code that differ between two versions, in a stage or upstream of it. */
export function upstreamCauses(
  old: OpenVersion,
  now: OpenVersion,
  stage: string,
  records: Records,
): string[] {
  const [before, after] = [
    withUpstream(old.dataPackage, stage),
    withUpstream(now.dataPackage, stage),
  ];
  const [had, has] = [sourceHashes(old.dataPackage, before), sourceHashes(now.dataPackage, after)];
  const causes = [
    ...namedFiles(
      [...has.keys()].filter((file) => had.has(file) && had.get(file) !== has.get(file)),
      'changed',
    ),
    ...namedFiles(
      [...has.keys()].filter((file) => !had.has(file)),
      'came',
    ),
    ...namedFiles(
      [...had.keys()].filter((file) => !has.has(file)),
      'went',
    ),
  ];
  const partsOf = ({ home }: Version, id: string): ReturnType<Records['parts']> =>
    home && records.parts(records.of(home.pipeline).builds[home.id]?.stages[id]);
  for (const id of new Set([...before.keys(), ...after.keys()])) {
    const [a, b] = [before.get(id), after.get(id)];
    if (!a || !b) causes.push(`stage ${id} ${a ? 'went' : 'came'}`);
    else if (a.uses !== b.uses) causes.push(`stage ${id} now uses ${b.uses}`);
    else {
      causes.push(...parameterChanges(a.with, b.with, [id]));
      if (JSON.stringify(a.inputs) !== JSON.stringify(b.inputs))
        causes.push(`the inputs of ${id} changed`);
      const [oldParts, newParts] = [partsOf(old, id), partsOf(now, id)];
      if (oldParts && newParts) causes.push(...codeChanges(oldParts, newParts));
    }
  }
  return [...new Set(causes)];
}
