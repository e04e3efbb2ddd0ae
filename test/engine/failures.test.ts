import { expect, test } from 'vitest';
import { study } from '../support/folder.ts';

test('without --keep-going, a failure publishes nothing', async () => {
  const folder = study({ 'pipelines/bad.yaml': "stages: { bad: { run: 'false' } }" });
  expect(await folder.run('study', 'bad')).toMatchObject({ code: 1, failed: ['bad'] });
  expect(folder.has('data/out/study')).toBe(false);
});

test('a file that changes during a run does not enter the cache', async () => {
  const folder = study({
    'pipelines/moving.yaml': `stages: { a: { run: 'echo more >> "$POPFLOW_FILE_1"', files: [towns.csv] } }`,
  });
  expect((await folder.run('moving')).reason('a')).toContain('towns.csv changed during the run');
});
