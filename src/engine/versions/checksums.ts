import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { filesBelow, ifExists } from '../files.ts';
import { hashOf, hashOfFile } from '../hash.ts';
import { staysBelow } from '../names.ts';

export const CHECKSUMS = 'SHA256SUMS';
export const VERSION_ID = /^[0-9a-f]{12}$/;

export function formatChecksums(hashes: ReadonlyMap<string, string>): string {
  return [...hashes.keys()]
    .sort()
    .map((path) => `${hashes.get(path)}  ${path}\n`)
    .join('');
}

export function versionIdOf(checksums: string | Uint8Array): string {
  return hashOf(checksums).slice(0, 12);
}

export interface Mismatch {
  readonly path: string;
  readonly kind: 'changed' | 'missing' | 'extra';
}

/** Reads every file of a version's folder, and names those that are not as published. */
export function verifyFolder(folder: string): { files: number; mismatches: Mismatch[] } {
  const checksums = ifExists(() => readFileSync(join(folder, CHECKSUMS)));
  if (!checksums) return { files: 0, mismatches: [{ path: CHECKSUMS, kind: 'missing' }] };
  const lines = checksums.toString().split('\n').filter(Boolean);
  const listed = new Map<string, string>();
  for (const line of lines) {
    const [, hash, path] = /^([0-9a-f]{64}) {2}(.+)$/.exec(line) ?? [];
    if (hash && path && staysBelow(path)) listed.set(path, hash);
  }
  const mismatches: Mismatch[] = [];
  // The folder's name vouches for the list itself. A copy under another name has no such proof.
  const name = basename(folder);
  if (listed.size < lines.length || (VERSION_ID.test(name) && versionIdOf(checksums) !== name)) {
    mismatches.push({ path: CHECKSUMS, kind: 'changed' });
  }
  const present = new Set(filesBelow(folder));
  for (const [path, hash] of listed) {
    if (!present.has(path)) mismatches.push({ path, kind: 'missing' });
    else if (ifExists(() => hashOfFile(join(folder, path))) !== hash)
      mismatches.push({ path, kind: 'changed' });
  }
  for (const path of present)
    if (path !== CHECKSUMS && !listed.has(path)) mismatches.push({ path, kind: 'extra' });
  return { files: listed.size, mismatches };
}
