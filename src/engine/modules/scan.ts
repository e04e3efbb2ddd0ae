import { isBuiltin } from 'node:module';
import { resolve } from 'node:path';
import { type BuildFailure, type BuildOptions, build, type Plugin } from 'esbuild';
import { messageOf, PopflowError, UsageError } from '../../errors.ts';
import type { TrackedFiles } from '../tracked-files.ts';
import { installedPackageOf, LIBRARY_NAME } from './linked-module.ts';

export interface Import {
  readonly importer: string;
  readonly specifier: string;
  readonly kind: 'import' | 'require';
  /** The real path that it resolves to. None for popflow, and for what is not installed. */
  readonly target?: string;
  /** A query such as `?v=2`. */
  readonly suffix?: string;
}

export interface SourceFile {
  readonly path: string;
  readonly contents: Buffer;
  readonly isCommonJs: boolean;
}

/** A module's own files and all their imports. Installed packages are not followed. */
export interface Scan {
  readonly files: readonly SourceFile[];
  readonly imports: readonly Import[];
}

/** Makes esbuild resolve as Node does, and also by tsconfig paths and without extensions. */
const OPTIONS = {
  platform: 'node',
  conditions: [],
  mainFields: ['main'],
  write: false,
  logLevel: 'silent',
} satisfies BuildOptions;

function withPlace(error: unknown, file: string): unknown {
  const [first] = (error as Partial<BuildFailure>).errors ?? [];
  if (!first) {
    return new PopflowError(
      `esbuild, which reads the imports of ${file}, did not run (${messageOf(error)}). ` +
        'Install popflow again on this machine.',
    );
  }
  const place = first.location ?? { file, line: 1, column: 0 };
  return new UsageError(`${place.file}:${place.line}:${place.column + 1}: ${first.text}.`);
}

/** Follows a module's imports without running it. Throws a `UsageError` for a syntax error. */
export async function scanModule(
  root: string,
  entry: string,
  tracked: TrackedFiles,
): Promise<Scan> {
  const contents = new Map<string, Buffer>();
  const imports: Import[] = [];
  const recorder: Plugin = {
    name: 'record',
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, async (request) => {
        const { path: specifier, importer, resolveDir, pluginData: isOwnCall } = request;
        if (isOwnCall || request.kind === 'entry-point') return undefined;
        if (isBuiltin(specifier)) return { external: true };
        const kind = request.kind.startsWith('require') ? 'require' : 'import';
        const written = { importer, specifier, kind } as const;
        if (specifier === LIBRARY_NAME) {
          imports.push(written);
          return { external: true };
        }
        const options = { kind: request.kind, importer, resolveDir, pluginData: true };
        const found = await bundler.resolve(specifier, options);
        if (found.errors.length > 0 || found.namespace !== 'file') {
          imports.push(written);
          return undefined;
        }
        imports.push({ ...written, target: found.path, suffix: found.suffix });
        const isLeftToNode = installedPackageOf(root, found.path) || found.path.endsWith('.node');
        return isLeftToNode ? { external: true } : undefined;
      });
      bundler.onLoad({ filter: /./, namespace: 'file' }, ({ path }) => {
        const bytes = contents.get(path) ?? tracked.read(path) ?? Buffer.alloc(0);
        contents.set(path, bytes);
        return { contents: bytes, loader: 'default' };
      });
    },
  };
  const { metafile } = await build({
    ...OPTIONS,
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    format: 'esm',
    metafile: true,
    plugins: [recorder],
  }).catch((error: unknown) => Promise.reject(withPlace(error, entry)));
  const commonJs = Object.entries(metafile.inputs)
    .filter(([, { format }]) => format === 'cjs')
    .map(([name]) => resolve(root, name));
  const files = [...contents].map(([path, bytes]) => ({
    path,
    contents: bytes,
    isCommonJs: commonJs.includes(path) || path.endsWith('.cjs'),
  }));
  return { files, imports };
}

/** One file as JavaScript, with a source map so that a trace gives the lines of the original. */
export async function compileFile(
  { path, contents }: Pick<SourceFile, 'path' | 'contents'>,
  format: 'esm' | 'cjs',
  banner = '',
): Promise<string> {
  const scannedBytes: Plugin = {
    name: 'scanned-bytes',
    setup: (bundler) => bundler.onLoad({ filter: /./ }, () => ({ contents, loader: 'default' })),
  };
  const { outputFiles } = await build({
    ...OPTIONS,
    entryPoints: [path],
    // Never written. It lies beside the source so that the map holds no path of this machine.
    outfile: `${path}.js`,
    format,
    target: `node${Number.parseInt(process.versions.node, 10)}`,
    supported: { 'dynamic-import': true, 'import-attributes': true },
    banner: { js: banner },
    sourcemap: 'inline',
    sourcesContent: false,
    plugins: [scannedBytes],
  }).catch((error: unknown) => Promise.reject(withPlace(error, path)));
  return outputFiles[0]?.text ?? '';
}
