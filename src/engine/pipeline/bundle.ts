import { isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BuildFailure, build, type Plugin } from 'esbuild';
import { UsageError } from '../../errors.ts';
import { portablePath } from '../files.ts';
import { hashOf } from '../hash.ts';
import type { Project } from '../project.ts';
import type { TrackedFiles } from '../tracked-files.ts';
import type { ImportGraph } from './code.ts';

export interface BundledModule extends ImportGraph {
  readonly bundle: string;
  readonly entry: string;
}

/** Joins a user's module and its own imports into one text. Packages stay outside, named by where they lie. */
export async function bundleModule(
  project: Project,
  uses: string,
  tracked: TrackedFiles,
): Promise<BundledModule> {
  const path = resolve(project.root, uses);
  const entry = portablePath(project.root, path);
  const hashes: Record<string, string> = {};
  const packages = new Set<string>();
  const plugin: Plugin = {
    name: 'popflow',
    setup(bundler) {
      bundler.onResolve(
        { filter: /^[^./#]/ },
        async ({ path: specifier, kind, resolveDir, pluginData }) => {
          if (pluginData || kind === 'entry-point') return undefined;
          if (isBuiltin(specifier)) return { external: true };
          packages.add(specifier);
          // The running popflow, so that a folder needs no node_modules of its own.
          if (specifier === 'popflow')
            return { path: new URL('index.js', project.installation.dist).href, external: true };
          const found = await bundler.resolve(specifier, { kind, resolveDir, pluginData: true });
          return found.errors.length > 0
            ? undefined
            : { path: pathToFileURL(found.path).href, external: true };
        },
      );
      bundler.onLoad({ filter: /./, namespace: 'file' }, ({ path: source }) => {
        const contents = tracked.read(source) ?? '';
        hashes[portablePath(project.root, source)] = hashOf(contents);
        return { contents, loader: 'default' };
      });
    },
  };
  try {
    const { outputFiles } = await build({
      absWorkingDir: project.root,
      entryPoints: [path],
      bundle: true,
      write: false,
      platform: 'node',
      format: 'esm',
      conditions: [],
      logLevel: 'silent',
      define: {
        'import.meta.url': JSON.stringify(pathToFileURL(path).href),
        'import.meta.dirname': JSON.stringify(dirname(path)),
      },
      footer: { js: `//# sourceURL=${encodeURI(entry)}` },
      plugins: [plugin],
    });
    const imports = { [entry]: [...Object.keys(hashes), ...packages] };
    return { bundle: outputFiles[0]?.text ?? '', entry, hashes, imports };
  } catch (error) {
    const [fault] = (error as Partial<BuildFailure>).errors ?? [];
    if (!fault) throw error;
    const { file = uses, line = 1, column = 0 } = fault.location ?? {};
    throw new UsageError(`${file}:${line}:${column + 1}: ${fault.text}.`);
  }
}
