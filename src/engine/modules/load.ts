import Module, { createRequire, register } from 'node:module';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import type { HookData } from './import-hooks.ts';
import type { LinkedModule } from './linked-module.ts';

interface RequiredFile extends NodeJS.Module {
  _compile(source: string, path: string): void;
}

/** Node 20 has no public hooks for `require`. Tools such as tsx rely on these same internals. */
interface RequireInternals {
  _load(specifier: string, parent: NodeJS.Module | undefined, isMain: boolean): unknown;
}

const require = createRequire(import.meta.url);

async function hookRequire({ requires, requireSources, library }: LinkedModule): Promise<void> {
  const needsLibrary = Object.values(requires).some((each) =>
    Object.values(each).includes(library),
  );
  const libraryExports: unknown = needsLibrary ? await import(library) : undefined;
  const internals = Module as unknown as RequireInternals;
  const loadAsNode = internals._load;
  internals._load = (specifier, parent, isMain) => {
    const known = requires[parent?.filename ?? ''] ?? {};
    const target = Object.hasOwn(known, specifier) ? known[specifier] : undefined;
    return target === library ? libraryExports : loadAsNode(target ?? specifier, parent, isMain);
  };
  // Node passes every extension that it does not know to this one.
  const readAsNode = require.extensions['.js'];
  require.extensions['.js'] = (file, path) => {
    const source = requireSources[path];
    if (source === undefined) readAsNode(file, path);
    else (file as RequiredFile)._compile(source, path);
  };
}

export interface LoadedModule {
  readonly exported: unknown;
  /** The paths of all files that this process has imported or required since the module began. */
  loadedFiles(): string[];
}

/** Imports a user's module into this process, which must serve no other. */
export async function loadModule(
  module: LinkedModule,
  hooks: string,
  parent: number,
): Promise<LoadedModule> {
  const { port1: receiver, port2: loaded } = new MessageChannel();
  const data: HookData = { module, loaded, parent };
  register(hooks, { data, transferList: [loaded] });
  process.setSourceMapsEnabled(true);
  await hookRequire(module);
  const imported = new Set<string>();
  return {
    exported: (await import(module.entry)).default,
    loadedFiles() {
      for (let next = receiveMessageOnPort(receiver); next; next = receiveMessageOnPort(receiver))
        imported.add(next.message);
      return [...new Set([...imported, ...Object.keys(require.cache)])].sort();
    },
  };
}
