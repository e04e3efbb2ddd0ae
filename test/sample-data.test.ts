import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sampleFiles } from '../scripts/sample-files.ts';
import { ROOT } from './support/folder.ts';

test('the committed sample is what its generator writes', () => {
  for (const [name, text] of Object.entries(sampleFiles()))
    expect(readFileSync(`${ROOT}/data/raw/sample/${name}`, 'utf8')).toBe(text);
});
