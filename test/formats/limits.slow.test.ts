// The limits at their real sizes, and the memory that refusing takes.
import { gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Folder, TOWNS } from '../support/folder.ts';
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
