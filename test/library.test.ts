import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { filesBelow } from '../src/engine/files.ts';
import { ROOT, study } from './support/folder.ts';

test('the library runs and diffs, and exports only what it promises', async () => {
  const folder = study({
    'script.mjs': `import * as popflow from '${pathToFileURL(`${ROOT}/dist/index.js`)}';
const first = await popflow.run('study');
const second = await popflow.run('study', { set: { 'growth.places': ['JPN'] } });
const changes = await popflow.diff('study', 'study@' + second.versions.study);
const refusal = await popflow.run('none').catch((error) => error.name);
process.stdout.write(JSON.stringify({ names: Object.keys(popflow), first, changes, refusal }));`,
  });
  const { stdout, stderr } = await folder.shell('node script.mjs');
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toMatchObject({
    names: expect.arrayContaining([
      'defineStage',
      'demographicPotential',
      'diff',
      'femaleMomentum',
      'fitCurve',
      'intrinsicGrowthRate',
      'lifeTable',
      'netReproductionRate',
      'project',
      'reproductiveValue',
      'run',
      'survivalRatios',
    ]),
    first: {
      ok: true,
      stages: [
        { id: 'data', status: 'ran' },
        { id: 'growth', status: 'ran' },
      ],
    },
    changes: [{ table: 'growth/growth-rates', change: 'removed', place: 'CHE' }],
    refusal: 'UsageError',
  });
  // Beyond what the entry file names, the library exports only what a copy of a stage needs.
  const stages = filesBelow(`${ROOT}/stages`).map((path) => `stages/${path}`);
  const texts = ['src/index.ts', ...stages].map((path) => readFileSync(`${ROOT}/${path}`, 'utf8'));
  const words = new Set(texts.join('\n').match(/\w+/g));
  expect(JSON.parse(stdout).names.filter((name) => !words.has(name))).toEqual([]);
});
