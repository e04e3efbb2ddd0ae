import { pathToFileURL } from 'node:url';
import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import { portablePath } from '../files.ts';
import type { Installation } from '../installation.ts';
import { importedNames } from './imported-names.ts';
import { LIBRARY_NAME, type LinkedModule, type Resolutions } from './linked-module.ts';
import { compileFile, type Import, type Scan, type SourceFile } from './scan.ts';

export const WHOLE_LIBRARY = 'src/index.ts';

const PLAIN_JAVASCRIPT = /\.[cm]?js$/;
const DEFINE_REQUIRE =
  "import { createRequire as __createRequire } from 'node:module'; " +
  'const require = __createRequire(import.meta.url);';

const urlOf = (path: string): string => pathToFileURL(path).href;

function record(resolutions: Resolutions, importer: string, specifier: string, to: string): void {
  resolutions[importer] = { ...resolutions[importer], [specifier]: to };
}

/** Turns the scan of a module into what its process needs to load it. */
export class Linker {
  readonly module: LinkedModule;
  /** popflow's own sources and packages behind the names that the module imports from it. */
  readonly librarySources = new Set<string>();
  readonly #installation: Installation;
  readonly #root: string;
  readonly #scan: Scan;

  constructor(installation: Installation, root: string, entry: string, scan: Scan) {
    this.#installation = installation;
    this.#root = root;
    this.#scan = scan;
    this.module = {
      entry: urlOf(entry),
      imports: {},
      requires: {},
      formats: {},
      importSources: {},
      requireSources: {},
      library: new URL(installation.manifest.library, installation.dist).href,
    };
  }

  async link(): Promise<void> {
    await Promise.all(this.#scan.files.map((file) => this.#linkFile(file)));
  }

  async #linkFile(file: SourceFile): Promise<void> {
    const { path, isCommonJs } = file;
    const { formats, importSources, requireSources } = this.module;
    const imports = this.#scan.imports.filter(({ importer }) => importer === path);
    const isPlain = PLAIN_JAVASCRIPT.test(path);
    const callsRequire = !isCommonJs && imports.some(({ kind }) => kind === 'require');
    const isRequired = this.#scan.imports.some(
      ({ kind, target }) => kind === 'require' && target === path,
    );
    const banner = callsRequire ? DEFINE_REQUIRE : '';
    const compiled = await compileFile(file, isCommonJs ? 'cjs' : 'esm', banner);

    formats[urlOf(path)] = isCommonJs ? 'commonjs' : 'module';
    if (isCommonJs) {
      requireSources[path] = isPlain ? file.contents.toString() : compiled;
    } else {
      if (!isPlain || callsRequire) importSources[urlOf(path)] = compiled;
      if (isRequired && !path.endsWith('.json'))
        requireSources[path] = await compileFile(file, 'cjs');
    }
    for (const each of imports) this.#linkImport(each, compiled);
  }

  #linkImport(each: Import, compiled: string): void {
    const { importer, specifier, kind, target, suffix = '' } = each;
    const { imports, requires, library } = this.module;
    if (kind === 'require') {
      if (specifier === LIBRARY_NAME) this.librarySources.add(WHOLE_LIBRARY);
      if (target || specifier === LIBRARY_NAME)
        record(requires, importer, specifier, target ?? library);
    } else if (specifier === LIBRARY_NAME) {
      record(imports, urlOf(importer), specifier, this.#partOfLibrary(importer, compiled));
    } else if (target) {
      const isCommonJs = this.#scan.files.some((file) => file.path === target && file.isCommonJs);
      const url = isCommonJs
        ? this.#withNamedExports(urlOf(target), importedNames(compiled, specifier).names)
        : urlOf(target) + suffix;
      record(imports, urlOf(importer), specifier, url);
    }
  }

  /**
   * A module with only the names that a file imports, so that the rest of popflow is not loaded.
   */
  #partOfLibrary(importer: string, compiled: string): string {
    const { exports, exportModules } = this.#installation.manifest;
    const { names, areAll } = importedNames(compiled, LIBRARY_NAME);
    if (!areAll) {
      this.librarySources.add(WHOLE_LIBRARY);
      return this.module.library;
    }
    const lines = names.map((name) => {
      const source = Object.hasOwn(exports, name) ? exports[name] : undefined;
      if (source === undefined) {
        throw new UsageError(
          `${portablePath(this.#root, importer)}: popflow does not export "${name}". ` +
            didYouMean(name, Object.keys(exports)),
        );
      }
      this.librarySources.add(source);
      const built = exportModules[source];
      return `export { ${name} } from '${built ? `./${built}` : source}';`;
    });
    return this.#generated(this.module.library, names, lines);
  }

  /** Node finds only some of a CommonJS file's exports, and not those of `{ factor: 2 }`. */
  #withNamedExports(url: string, names: readonly string[]): string {
    if (names.length === 0) return url;
    const quoted = JSON.stringify(url);
    return this.#generated(url, names, [
      `import all from ${quoted}; export default all; export * from ${quoted};`,
      ...names.map((name) => `const _${name} = all.${name}; export { _${name} as ${name} };`),
    ]);
  }

  #generated(beside: string, names: readonly string[], lines: readonly string[]): string {
    const url = `${beside}?names=${names.join(',')}`;
    this.module.importSources[url] = lines.join('\n');
    return url;
  }
}
