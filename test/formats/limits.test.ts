import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { withLimits } from '../../src/formats/limits.ts';
import { Folder, study, TOWNS } from '../support/folder.ts';
import { workbook } from '../support/ingest.ts';

const table = workbook({
  a: [
    ['place', 'year', 'population'],
    ['JPN', 2000, 1],
  ],
});

test.each([
  ['a cut-off gzip', () => gzipSync(TOWNS).subarray(0, 40), /cut off or damaged/],
  ['a cut-off zip', () => zipSync({ a: Buffer.from(TOWNS) }).subarray(0, 80), /cut off or damaged/],
  [
    'a zip with a wrong checksum',
    () =>
      Buffer.from(
        Buffer.from(zipSync({ a: Buffer.from(TOWNS) }, { level: 0 }))
          .toString('latin1')
          .replace('150', '151'),
        'latin1',
      ),
    /checksum is wrong/,
  ],
  ['a cut-off workbook', () => table.subarray(0, 2000), /cut off or damaged/],
])('%s is refused without a stack', async (_, content, message) => {
  const { code, stderr } = await new Folder({ file: content() }).popflow('inspect', 'file');
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

const twoFiles = zipSync({ a: Buffer.from(TOWNS), b: Buffer.from(TOWNS.replaceAll('0,', '1,')) });

test.each([
  [{ lineBytes: 10 }, TOWNS.trimEnd(), '10 characters in a line'],
  [{ rows: 3 }, TOWNS, '3 lines'],
  [{ unpackedBytes: 50 }, TOWNS, '50 bytes'],
  [{ unpackedBytes: 500 }, gzipSync(TOWNS + '\n'.repeat(1000)), '500 bytes unpacked'],
  [{ cells: 5 }, table, '5 cells'],
  [{ workbookBytes: 100 }, table, '100 bytes for a workbook'],
  [{ archiveEntries: 1 }, twoFiles, '1 packed files'],
])('a file that is fine otherwise is refused under the limit %j', async (limits, file, message) => {
  const folder = new Folder({ file });
  const { code, stderr } = await withLimits(limits, () => folder.popflow('inspect', 'file'));
  expect([code, stderr]).toEqual([1, expect.stringContaining(`limit of ${message}`)]);
  await folder.ok('inspect', 'file');
});

test('YAML that expands without bound is refused', async () => {
  const levels = Array.from(
    { length: 12 },
    (_, level) => `  l${level + 1}: &l${level + 1} [${Array(9).fill(`*l${level}`)}]`,
  );
  const folder = new Folder({
    'pipelines/aliases.yaml': ['params:', '  l0: &l0 x', ...levels].join('\n'),
    'pipelines/matrix.yaml': `params: { n: [${[...Array(50).keys()]}] }\nstages: { a: { run: 'true', matrix: { a: $n, b: $n } } }`,
  });
  expect(await folder.popflow('run', 'aliases')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/aliases.yaml.*(aliases|limit)/),
  });
  expect(await folder.popflow('run', 'matrix')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/limit of 1000 stages/),
  });
});

test('bad input leaves the last version as it was', async () => {
  const folder = study();
  const { versions } = await folder.run('study');
  const { code, stderr } = await folder.edit('data/raw/towns.csv', '150', 'many').run('study');
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining(
      'data/raw/towns.csv, line 3, column population: "many" is not a number',
    ),
  ]);
  expect(await folder.ok('verify', 'study@latest')).toContain(versions.study);
});
