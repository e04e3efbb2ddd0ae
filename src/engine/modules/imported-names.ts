const NAMED_IMPORT = /^(?:import|export) (?:[\w$]+, )?\{([^}]*)\} from "([^"]*)"/gm;

export interface ImportedNames {
  readonly names: readonly string[];
  /** False if the file also reaches the module in another way, such as `import *` or `import()`. */
  readonly areAll: boolean;
}

/** The names that a file imports from one specifier. `compiled` is in esbuild's fixed layout. */
export function importedNames(compiled: string, specifier: string): ImportedNames {
  const statements = [...compiled.matchAll(NAMED_IMPORT)].filter((match) => match[2] === specifier);
  const names = statements
    .flatMap(([, list = '']) => list.split(','))
    .map((entry) => entry.trim().replace(/ as .*/, ''))
    .filter((name) => /^[\w$]+$/.test(name) && name !== 'default');
  const mentions = compiled.split(`"${specifier}"`).length - 1;
  return { names: [...new Set(names)].sort(), areAll: mentions === statements.length };
}
