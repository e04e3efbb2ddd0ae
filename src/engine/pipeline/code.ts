import { realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import type { TrackedFiles } from '../tracked-files.ts';
import type { Code } from './plan.ts';

export interface ImportGraph {
  readonly hashes: Readonly<Record<string, string>>;
  readonly imports: Readonly<Record<string, readonly string[]>>;
}

/** The given sources and all that they import, with the versions of packages as found from the folder `from`. */
export function codeHashes(
  graph: ImportGraph,
  entries: readonly string[],
  from: string,
  tracked: TrackedFiles,
): Code {
  const code = new Map<string, string>();
  const visitedPackages = new Set<string>();

  function addPackage(name: string, folder: string): void {
    const home = join(folder, 'node_modules', name);
    const manifest = tracked.read(join(home, 'package.json'));
    if (!manifest) {
      if (dirname(folder) !== folder) addPackage(name, dirname(folder));
      return;
    }
    if (visitedPackages.has(home)) return;
    visitedPackages.add(home);
    const { version, dependencies = {} } = JSON.parse(manifest.toString());
    const known = code.get(`package:${name}`)?.split(' and ') ?? [];
    code.set(`package:${name}`, [...new Set([...known, version])].sort().join(' and '));
    for (const dependency of Object.keys(dependencies)) addPackage(dependency, realpathSync(home));
  }

  function add(specifier: string): void {
    if (code.has(specifier) || isBuiltin(specifier)) return;
    const hash = graph.hashes[specifier];
    if (hash === undefined) {
      const name = /^(@[^/]+\/)?[^/.][^/]*/.exec(specifier)?.[0];
      if (name) addPackage(name, from);
      return;
    }
    code.set(specifier, hash);
    for (const imported of graph.imports[specifier] ?? []) add(imported);
  }

  for (const entry of entries) add(entry);
  return Object.fromEntries([...code].sort(([a], [b]) => (a < b ? -1 : 1)));
}
