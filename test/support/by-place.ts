import { Folder } from './folder.ts';
import { csv } from './toy.ts';

export const NAMES = ['Ash', 'Birch', 'Cedar', 'Elm', 'Fir'];

export const peopleOf = (names) =>
  csv(
    'place,year,population',
    names.flatMap((name) => [`${name},2000,${name.length}00`, `${name},2010,900`]),
  );

/** It sums each place's rows, and notes in calls.txt which places it was run for. */
export const summing = (declaration, milliseconds = 0) => `import { appendFileSync } from 'node:fs';
import { defineStage } from 'popflow';
export default defineStage({
  inputs: ['people'],
  params: { factor: 1 },
  outputs: { sums: { key: ['place'], columns: { place: 'text', sum: 'number' } } },
  ${declaration}
  async run({ inputs, params, warn, headline }) {
    const sums = [];
    for (const place of new Set(inputs.people.map((row) => row.place))) {
      appendFileSync(new URL('calls.txt', import.meta.url), place + ' ');
      await new Promise((resolve) => setTimeout(resolve, ${milliseconds}));
      const rows = inputs.people.filter((row) => row.place === place);
      sums.push({ place, sum: rows.reduce((sum, row) => sum + params.factor * row.population, 0) });
      warn('All are rough.');
      if (place.length === 3) warn(place + ' is short.');
      headline(place + ' is done.');
      console.log('printed for ' + place);
    }
    return { sums };
  },
});`;

export const BY_PLACE = "byPlace: ['people'],";

export const forest = (module) =>
  new Folder({
    'data/raw/people.csv': peopleOf(NAMES),
    'mine.mjs': module,
    'calls.txt': '',
    'pipelines/forest.yaml': `stages:
  data: { uses: ingest/auto, files: [people.csv] }
  mine: { uses: ./mine.mjs, inputs: { people: data.population }, publish: true }
`,
  });

/** The places that were computed since the last call. */
export function takeCalls(folder) {
  const calls = folder.read('calls.txt').split(' ').filter(Boolean).sort();
  folder.write({ 'calls.txt': '' });
  return calls;
}

/** All that the stage gave: the bytes of its table, its warnings and its headlines. */
export async function resultOf(folder, ...options) {
  const { stdout, stderr } = await folder.popflow('run', 'forest', ...options);
  const table = folder.read('data/out/forest/latest/mine/sums.csv');
  const warnings = stderr.match(/^warning: forest\/mine.*/gm);
  const headlines = stdout.match(/.* is done.*/g);
  const parts = /computed .*/.exec(stderr)?.[0];
  return { parts, given: { table, warnings, headlines } };
}
