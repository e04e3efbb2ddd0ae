import { expect, test } from 'vitest';
import { Folder } from '../support/folder.ts';

test('a closed pipe is no error, and a log has no colour', async () => {
  const folder = new Folder();
  const { code, stdout, stderr } = await folder.shell(
    `node ${folder.bin} inspect sample/un-life-tables.csv --table mortality --csv | head -1; node ${folder.bin} run 2>&1 | head -1`,
  );
  expect([code, stderr, stdout.includes('\x1b')]).toEqual([0, '', false]);
  await folder.ok('verify', 'sample');
});
