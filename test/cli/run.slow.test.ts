import { expect, test } from 'vitest';
import { popflowInProcess, recorder } from '../support/in-process.ts';
import { OUT, published, shell, until, withStages } from '../support/shell-stages.ts';

const catalogued = (name) => `${name}: { url: 'http://127.0.0.1:1/${name}' }`;

test('--fetch brings the missing files of a pattern, and leaves the others alone', async () => {
  const folder = withStages(
    { s: shell(`cat "$POPFLOW_FILE_1" "$POPFLOW_FILE_2" > ${OUT}`, { files: ['d/*.csv'] }) },
    {
      'pipelines/sources.yaml': `sources:
  own:
    { title: Synthetic, citation: None, licence: CC0,
      files: { ${catalogued('d/1.csv')}, ${catalogued('d/2.csv')} } }`,
      'data/raw/d/1.csv': 'a,b\n1,2\n',
      'mirror/d/2.csv': 'a,b\n3,4\n',
    },
  );
  expect((await folder.run('a')).reason('s')).toContain('popflow fetch a');
  await folder.run('a', '--fetch', '--mirror', 'mirror', '--dry-run');
  expect(folder.has('data/raw/d/2.csv')).toBe(false);
  expect((await folder.run('a', '--fetch', '--mirror', 'mirror')).ran).toEqual(['s']);
  expect(published(folder)).toBe('a,b\n1,2\na,b\n3,4\n');
});

test('--watch follows raw files, scripts and pipelines, and outlasts an error', async () => {
  const folder = withStages(
    { s: shell(`bash s.sh > ${OUT}`, { files: ['d'] }) },
    { 's.sh': 'cat data/raw/d/*', 'data/raw/d/1': '1' },
  );
  const stop = new AbortController();
  const stderr = recorder();
  const host = { stderr, signal: stop.signal };
  const watching = popflowInProcess(folder.root, ['run', 'a', '--watch'], host);
  const rounds = () => stderr.text().split('Watching').length - 1;
  const after = async (change) => {
    const before = rounds();
    change();
    await until(() => rounds() > before);
    return published(folder);
  };
  expect(await after(() => {})).toBe('1');
  expect(await after(() => folder.write({ 'data/raw/d/1': '2' }))).toBe('2');
  expect(await after(() => folder.write({ 'data/raw/d/2': '3' }))).toBe('23');
  expect(await after(() => folder.edit('pipelines/a.yaml', 'files', 'fils'))).toBe('23');
  expect(stderr.text()).toContain('fils');
  await after(() => folder.edit('pipelines/a.yaml', 'fils', 'files'));
  expect(await after(() => folder.write({ 's.sh': 'printf 4' }))).toBe('4');
  stop.abort();
  expect((await watching).code).toBe(0);
  expect(rounds()).toBe(6);
});
