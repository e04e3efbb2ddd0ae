import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** What the build records about itself, in dist/manifest.json. */
export interface Manifest {
  readonly id: string;
  readonly version: string;
  readonly cli: string;
  readonly worker: string;
  readonly library: string;
  readonly moduleProcess: string;
  readonly importHooks: string;
  readonly stageTypes: Readonly<
    Record<string, { readonly source: string; readonly module: string }>
  >;
  /** For each name that the library exports, the source or package that it comes from. */
  readonly exports: Readonly<Record<string, string>>;
  /** For each source in `exports`, the built file that exports the same names. */
  readonly exportModules: Readonly<Record<string, string>>;
  readonly hashes: Readonly<Record<string, string>>;
  /** For each source, the sources and packages that it imports. */
  readonly imports: Readonly<Record<string, readonly string[]>>;
}

/**
 * One copy of popflow. The engine knows its stage types, pipelines and sample data only through
 * this.
 */
export interface Installation {
  readonly root: string;
  readonly dist: URL;
  readonly manifest: Manifest;
}

export function readInstallation(dist: URL): Installation {
  const manifest: Manifest = JSON.parse(readFileSync(new URL('manifest.json', dist), 'utf8'));
  return { root: fileURLToPath(new URL('..', dist)), dist, manifest };
}
