import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { ifExists } from './files.ts';
import { hashOf, hashOfFile } from './hash.ts';
import { type FileSearch, findFiles, statusOf } from './listing.ts';

/** What was found at each path that was looked at; null where there was nothing. */
export interface FileStates {
  readonly hashes: Record<string, string | null>;
  readonly realPaths: Record<string, string | null>;
  readonly listings: { readonly search: FileSearch; readonly names: readonly string[] }[];
}

export interface FileChange {
  readonly path: string;
  readonly verb: 'changed' | 'was added' | 'was removed';
}

const realPathOf = (path: string): string | undefined => ifExists(() => realpathSync.native(path));

/** Reads files and remembers what they held, to tell later whether a result is still current. */
export class TrackedFiles {
  readonly states: FileStates = { hashes: {}, realPaths: {}, listings: [] };
  readonly #parent?: TrackedFiles;

  /** The parent also remembers all that is read here. */
  constructor(parent?: TrackedFiles) {
    this.#parent = parent;
  }

  read(path: string): Buffer | undefined {
    const bytes = ifExists(() => readFileSync(path));
    this.add({ hashes: { [path]: bytes ? hashOf(bytes) : null } });
    return bytes;
  }

  /** Where a path leads, with links followed. */
  realPath(path: string): string | undefined {
    const real = realPathOf(path);
    this.add({ realPaths: { [path]: real ?? null } });
    return real;
  }

  find(search: FileSearch): string[] {
    const names = findFiles(search);
    this.add({ listings: [{ search, names }] });
    return names;
  }

  /** The first state of a file stays, so that an edit between two reads counts as a change. */
  add(states: Partial<FileStates>): void {
    for (const kind of ['hashes', 'realPaths'] as const) {
      for (const [path, state] of Object.entries(states[kind] ?? {}))
        if (!(path in this.states[kind])) this.states[kind][path] = state;
    }
    this.states.listings.push(...(states.listings ?? []));
    this.#parent?.add(states);
  }
}

function changeOf(path: string, before: unknown, now: unknown): FileChange {
  if (before === null) return { path, verb: 'was added' };
  return { path, verb: now === null ? 'was removed' : 'changed' };
}

function currentHash(path: string): string | null {
  try {
    return ifExists(() => hashOfFile(path)) ?? null;
  } catch (error) {
    if (statusOf(path)?.isDirectory()) return null;
    throw error;
  }
}

export function firstChange({ hashes, realPaths, listings }: FileStates): FileChange | undefined {
  for (const [path, before] of Object.entries(hashes)) {
    const now = currentHash(path);
    if (now !== before) return changeOf(path, before, now);
  }
  for (const [path, before] of Object.entries(realPaths)) {
    const now = realPathOf(path) ?? null;
    if (now !== before) return changeOf(path, before, now);
  }
  for (const { search, names } of listings) {
    const now = new Set(findFiles(search));
    const removed = names.find((name) => !now.delete(name));
    if (removed) return { path: join(search.root, removed), verb: 'was removed' };
    const [added] = now;
    if (added) return { path: join(search.root, added), verb: 'was added' };
  }
  return undefined;
}

/** Differs after a write, even one that puts the old bytes back. */
export function writeStamp(path: string): string {
  const status = statusOf(path);
  return `${status?.ino} ${status?.size} ${status?.mtimeMs}`;
}
