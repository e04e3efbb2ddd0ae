import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesBelow } from '../../src/engine/files.ts';
import { Folder, ROOT } from '../support/folder.ts';

const textOf = (path) => readFileSync(join(ROOT, path), 'utf8');

function tablesOf(folder) {
  const version = 'data/out/sample/latest/';
  const names = filesBelow(folder.path(version)).filter((name) => name.endsWith('.csv'));
  return Object.fromEntries(names.map((name) => [name, folder.read(version + name)]));
}

test('copies of the built-in stages, with their import changed, give the same tables', async () => {
  const copies = {};
  const pipeline = textOf('pipelines/sample.yaml').replace(/uses: (\S+)/g, (_, type) => {
    const path = `stages/${type}.ts`;
    copies[path] = textOf(path).replace("'../../src/index.ts'", "'popflow'");
    return `uses: ./${path}`;
  });
  const builtIn = new Folder();
  const copied = new Folder({ ...copies, 'pipelines/sample.yaml': pipeline });
  await Promise.all([builtIn.ok('run', 'sample'), copied.ok('run', 'sample')]);
  expect(Object.keys(copies).length).toBeGreaterThan(10);
  expect(Object.keys(tablesOf(builtIn))).toContain('project/totals.csv');
  expect(tablesOf(copied)).toEqual(tablesOf(builtIn));
});
