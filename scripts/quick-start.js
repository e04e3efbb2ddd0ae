// Node spends a millisecond or two on each module that it loads, and a run with nothing to do is
// over in a few hundred. So all that the command needs at its start is built into one file.
import { join, relative, sep } from 'node:path';

const START = 'src/cli/command-line.ts';
const LATE = 'late';

/**
 * esbuild makes a file for each set of lazy imports that share some code. Here every lazy import
 * also imports the start, which is loaded already, so that the start is shared by all.
 * @param {string} root
 * @returns {import('esbuild').Plugin}
 */
export const oneFileAtStart = (root) => ({
  name: LATE,
  setup(build) {
    build.onResolve({ filter: /^\./ }, ({ path, kind, resolveDir }) =>
      kind === 'dynamic-import'
        ? { path: relative(root, join(resolveDir, path)).replaceAll(sep, '/'), namespace: LATE }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: LATE }, ({ path }) => ({
      contents: `import './${START}'; export * from './${path}';`,
      resolveDir: root,
    }));
  },
});

/**
 * For each source, what it imports, as if `oneFileAtStart` had not been used.
 * @param {import('esbuild').Metafile} metafile
 * @returns {[source: string, imports: string[]][]}
 */
export function writtenImports({ inputs }) {
  const prefix = new RegExp(`^${LATE}:`);
  return Object.entries(inputs)
    .filter(([source]) => !prefix.test(source))
    .map(([source, { imports }]) => [source, imports.map(({ path }) => path.replace(prefix, ''))]);
}
