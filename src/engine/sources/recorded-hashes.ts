import { join } from 'node:path';
import { readRecord, writeRecord } from '../files.ts';
import type { CatalogueFile } from '../pipeline/plan.ts';
import type { Project } from '../project.ts';

export interface RecordedHash {
  readonly sha256: string;
  /**
   * The catalogue's hash at that time, if it had one. Once the catalogue names another, the
   * catalogue wins.
   */
  readonly inPlaceOf?: string;
}

/** What `fetch` brought, by path below `data/raw`. */
export type RecordedHashes = Readonly<Record<string, RecordedHash>>;

const pathIn = (project: Project): string => join(project.raw, 'recorded-hashes.json');

export function readRecordedHashes(project: Project): RecordedHashes {
  return readRecord<{ files: RecordedHashes }>(pathIn(project))?.files ?? {};
}

export function recordHash(project: Project, name: string, recorded: RecordedHash): void {
  writeRecord(pathIn(project), { files: { ...readRecordedHashes(project), [name]: recorded } });
}

export function expectedHash(
  entry: CatalogueFile,
  recorded: RecordedHash | undefined,
): string | undefined {
  return recorded && recorded.inPlaceOf === entry.sha256 ? recorded.sha256 : entry.sha256;
}
