import { portablePath } from '../files.ts';

/** For each importing file, what each of its specifiers resolves to. */
export type Resolutions = Record<string, Record<string, string>>;

/**
 * What Node needs, besides the files themselves, to load a user's module. It is worked out when the
 * module is fingerprinted, so that an import leads to the same file at both times.
 */
export interface LinkedModule {
  /** The URL of the module. */
  readonly entry: string;
  /** For `import`, in URLs. */
  readonly imports: Resolutions;
  /** For `require`, in paths. */
  readonly requires: Resolutions;
  /** By URL. Node alone would guess the format of a `.js` file from its package.json. */
  readonly formats: Record<string, 'module' | 'commonjs'>;
  /** By URL, the JavaScript of what Node cannot import as it is, such as TypeScript. */
  readonly importSources: Record<string, string>;
  /** By path, the same for `require`. */
  readonly requireSources: Record<string, string>;
  /** The URL of the running popflow's library. */
  readonly library: string;
}

export const LIBRARY_NAME = 'popflow';

export const TYPESCRIPT = /\.([cm]?ts|tsx)$/;

export interface InstalledPackage {
  readonly name: string;
  /** The folder that holds its node_modules. */
  readonly folder: string;
}

/** The package that a file was installed with. A linked package's real path has no node_modules. */
export function installedPackageOf(root: string, path: string): InstalledPackage | undefined {
  if (!portablePath(root, path).split('/').includes('node_modules')) return undefined;
  const [, folder, name] =
    /^(.*[\\/])node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(path) ?? [];
  return folder && name ? { folder, name: name.replace('\\', '/') } : undefined;
}
