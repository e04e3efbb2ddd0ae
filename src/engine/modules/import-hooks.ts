// Node's module hooks for the process of a user's module. Node runs them on a thread of their own.
import { readFileSync } from 'node:fs';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { LIBRARY_NAME, type LinkedModule, TYPESCRIPT } from './linked-module.ts';
import { killWithChildren } from './process-group.ts';

export interface HookData {
  readonly module: LinkedModule;
  /** Gets the path of each file that is imported. */
  readonly loaded: MessagePort;
  /** The id of the popflow process that waits for this one. */
  readonly parent: number;
}

const PARENT_CHECK_MS = 500;

let data: HookData;

function isParentAlive(): boolean {
  try {
    return process.ppid === data.parent && process.kill(data.parent, 0);
  } catch {
    return false;
  }
}

export const initialize: InitializeHook<HookData> = (given) => {
  data = given;
  // This thread goes on while a stage blocks the main one, so it can end an orphaned stage.
  const endIfOrphaned = (): void => {
    if (!isParentAlive()) killWithChildren(process.pid);
  };
  setInterval(endIfOrphaned, PARENT_CHECK_MS).unref();
};

const withoutQuery = (url: string): string => url.replace(/[?#].*/, '');

export const resolve: ResolveHook = (specifier, context, nextResolve) => {
  const { imports, library } = data.module;
  const known = imports[withoutQuery(context.parentURL ?? '')] ?? {};
  const url = Object.hasOwn(known, specifier) ? known[specifier] : undefined;
  if (url) return { url, shortCircuit: true };
  if (specifier === LIBRARY_NAME) return { url: library, shortCircuit: true };
  return nextResolve(specifier, context);
};

export const load: LoadHook = async (url, context, nextLoad) => {
  if (!url.startsWith('file:')) return nextLoad(url, context);
  const { formats, importSources } = data.module;
  const path = fileURLToPath(url);
  data.loaded.postMessage(path);
  const source = importSources[url] ?? importSources[withoutQuery(url)];
  if (source !== undefined) return { format: 'module', source, shortCircuit: true };
  const format = formats[withoutQuery(url)];
  if (format) return nextLoad(url, { ...context, format });
  // Node refuses an installed package's JSON unless the import names its type.
  if (path.endsWith('.json'))
    return { format: 'json', source: readFileSync(path), shortCircuit: true };
  if (!TYPESCRIPT.test(path)) return nextLoad(url, context);
  // Only a computed import leads to TypeScript that was not compiled beforehand.
  const { compileFile } = await import('./scan.ts');
  const compiled = await compileFile({ path, contents: readFileSync(path) }, 'esm');
  return { format: 'module', source: compiled, shortCircuit: true };
};
