import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { filesBelow } from '../src/engine/files.ts';
import { ROOT } from './support/folder.ts';

const COMMON = /^src\/(errors|suggest)\.ts$/;
const MAY_IMPORT = [
  ['src/demography/', /^src\/demography\//],
  ['src/tables/', /^src\/tables\//],
  ['src/engine/', /^src\/(engine|tables)\//],
  // The report is told what the engine knows of a version.
  [
    'stages/report/',
    /^(stages|src\/demography|src\/tables)\/|^src\/engine\/(stage|versions\/(contents|data-package))\.ts$/,
  ],
  ['stages/', /^stages\/(?!report)|^src\/(demography|tables)\/|^src\/engine\/stage\.ts$/],
];

const sources = ['src', 'stages']
  .flatMap((folder) => filesBelow(join(ROOT, folder)).map((path) => `${folder}/${path}`))
  .filter((path) => path.endsWith('.ts'));
const textOf = (path) => readFileSync(join(ROOT, path), 'utf8');

test('imports run one way', () => {
  const strays = sources.flatMap((path) => {
    const [folder, allowed = /./] = MAY_IMPORT.find(([prefix]) => path.startsWith(prefix)) ?? [];
    const isPure = folder === 'src/demography/';
    return [...textOf(path).matchAll(/(?:from |import\()'([^']+)'/g)]
      .map(([, specifier]) =>
        specifier.startsWith('.') ? relative(ROOT, join(ROOT, dirname(path), specifier)) : `package ${specifier}`,
      )
      .filter((target) => !allowed.test(target) && (isPure || !(COMMON.test(target) || target.startsWith('package '))))
      .map((target) => `${path} imports ${target}`);
  });
  expect(sources.length).toBeGreaterThan(100);
  expect(strays).toEqual([]);
});

test('only the command line prints', () => {
  // The thread's entry takes these streams over, to keep what a stage prints.
  expect(sources.filter((path) => !path.startsWith('src/cli/') && /process\.std(out|err)/.test(textOf(path)))).toEqual([
    'src/engine/executors/thread.ts',
  ]);
});
