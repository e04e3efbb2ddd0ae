// A stage imports everything from the library's entry. Bundled as written, each stage would load all of popflow, and
// would rerun after an edit anywhere in it. So the build points each imported name at the file that defines it.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

export const LIBRARY = 'src/index.ts';

/** @param {string} list */
const valuesIn = (list) =>
  list
    .split(',')
    .map((name) => name.trim())
    .filter((name) => name !== '' && !name.startsWith('type '));

/**
 * For each value that `file` exports, the source or package that it comes from.
 * @param {string} root
 * @returns {Record<string, string>}
 */
export function libraryExports(root, file = LIBRARY) {
  /** @type {Record<string, string>} */
  const origins = {};
  const text = readFileSync(join(root, file), 'utf8');
  for (const [, list, from = ''] of text.matchAll(/^export (?:\{([^}]*)\}|\*) from '(.+)';/gm)) {
    const origin = from.startsWith('.') ? posix.join(posix.dirname(file), from) : from;
    if (list === undefined) Object.assign(origins, libraryExports(root, origin));
    else for (const name of valuesIn(list)) origins[name] = origin;
  }
  return origins;
}

/**
 * A stage's source, with its import of the library replaced by imports of the files behind it.
 * @param {string} source
 * @param {Record<string, string>} origins
 */
export function withDirectImports(source, origins) {
  return source.replace(/^import \{([^}]*)\} from '\.\.\/\.\.\/src\/index\.ts';/m, (_, list) =>
    valuesIn(list)
      .map((name) => {
        // An unknown name stays with the library, where the bundler reports it.
        const origin = origins[name.replace(/ as .*/, '')] ?? LIBRARY;
        return `import { ${name} } from '${origin.endsWith('.ts') ? `../../${origin}` : origin}';`;
      })
      .join('\n'),
  );
}
