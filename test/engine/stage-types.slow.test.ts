import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Folder, ROOT, start } from '../support/folder.ts';

const textOf = (path) => readFileSync(join(ROOT, path), 'utf8');
const tsc = (...words) =>
  start(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), ...words]).ended;

test("the manual's modules, the starter and a program of a user pass tsc --strict", async () => {
  const blocks = textOf('docs/own-stages.md').matchAll(/`(stages\/\S+)`:\n\n```\w+\n(.*?)```/gs);
  const examples = Object.fromEntries([...blocks].map(([, name, code]) => [name, code]));
  expect(Object.keys(examples)).toEqual([
    'stages/latest.mjs',
    'stages/largest.ts',
    'stages/largest.mjs',
  ]);
  const folder = new Folder({
    ...examples,
    'stages/doubling.mjs': textOf('pipelines/starter/stages/doubling.mjs'),
    'stages/copy.ts': textOf('stages/fit/growth-rates.ts').replace('../../src/index.ts', 'popflow'),
    'consumer.ts': textOf('test/support/consumer.ts'),
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        strict: true,
        checkJs: true,
        noEmit: true,
        module: 'nodenext',
        target: 'es2022',
        paths: { popflow: [join(ROOT, 'dist/types/src/index.d.ts')] },
      },
    }),
  });
  const building = start('npm', ['exec', '-c', 'node scripts/build-types.js'], { cwd: ROOT });
  expect(await building.ended).toMatchObject({ code: 0 });
  expect(await tsc('--project', folder.root)).toMatchObject({ code: 0, stdout: '' });
});
