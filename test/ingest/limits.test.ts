import { gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Folder, study, TOWNS } from '../support/folder.ts';
import { workbook } from '../support/ingest.ts';

const table = workbook({
  a: [
    ['place', 'year', 'population'],
    ['JPN', 2000, 1],
  ],
});
const repeated = (text, times) => Buffer.concat(Array(times).fill(gzipSync(text)));
const withSheet = (xml) =>
  zipSync({ ...unzipSync(table), 'xl/worksheets/sheet1.xml': Buffer.from(xml) }, { level: 1 });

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
  [
    'a line without end',
    () => repeated('x'.repeat(1 << 20), 20),
    /limit of 1,048,576 characters in a line/,
  ],
  [
    'a gzip bomb',
    () => Buffer.concat([gzipSync(TOWNS), repeated('JPN,1950,100\n'.repeat(1 << 20), 170)]),
    /limit of 2,147,483,648 bytes unpacked/,
  ],
  [
    'a workbook of too many cells',
    () =>
      withSheet(
        `<worksheet><sheetData><row>${'<c/>'.repeat(10_100_000)}</row></sheetData></worksheet>`,
      ),
    /limit of 10,000,000 cells/,
  ],
])('%s is refused, in a small heap and without a stack', async (_, content, message) => {
  const folder = new Folder({ file: content() });
  folder.env = { NODE_OPTIONS: '--max-old-space-size=200' };
  const { code, stderr } = await folder.popflow('inspect', 'file');
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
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

test('inspect names the layout whatever the name, and takes settings', async () => {
  const folder = new Folder({ 'notes.pdf': 'Town;2000\nOak;1,500\n' });
  const settings = ['--set', 'columns.place=Town', '--set', 'decimal=,', '--set', 'unit=thousands'];
  expect(await folder.ok('inspect', 'notes.pdf', ...settings)).toMatch(
    /^own-table.*population +1 row +1 place; 2000/s,
  );
  expect(
    await folder.ok('inspect', 'notes.pdf', ...settings, '--table', 'population', '--csv'),
  ).toBe('source,place,variant,year,population\nown,Oak,estimate,2000,1500\n');
  expect(await folder.popflow('inspect', 'notes.pdf', '--table', 'populaton')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Did you mean "population"'),
  });
});
