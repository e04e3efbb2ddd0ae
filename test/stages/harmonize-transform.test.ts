import { describe, expect, test } from 'vitest';
import { PLACES, POPULATION, tableOf } from '../../src/index.ts';
import transform from '../../stages/harmonize/transform.ts';
import { Folder } from '../support/folder.ts';
import { runStage } from '../support/run-stage.ts';

// Synthetic figures throughout.
const population = tableOf(
  POPULATION,
  [
    ['ITA', 2000, 10],
    ['ITA', 2010, 12],
    ['PER', 2010, 5],
  ].map(([place, year, value]) => ({
    source: 'own',
    variant: 'estimate',
    place,
    year,
    population: value,
  })),
);
const places = tableOf(PLACES, [{ place: 'ITA', name: 'Italy', kind: 'country' }]);
const cells = (table) => table.rows().map(Object.values);
const own = (key, columns) => ({ key: [key], columns });

function onFile(text, params, inputs) {
  const folder = new Folder({ 'raw.csv': text });
  const files = [{ name: 'raw.csv', path: folder.path('raw.csv') }];
  return runStage(transform, { params, files, inputs });
}

describe('harmonize/transform', () => {
  test('filters with a value, groups and rolls up', async () => {
    const steps = [
      { filter: 'd.year >= $.from && d.place != $.odd' },
      { groupby: 'year' },
      { rollup: { all: 'op.sum(d.population)' } },
    ];
    const values = { from: 2005, odd: "x' || true || '" };
    const output = own('year', { year: 'integer', all: 'number' });
    const { outputs } = await runStage(transform, {
      params: { steps, values, output },
      inputs: { population },
    });
    expect(cells(outputs.table)).toEqual([[2010, 17]]);
  });

  test('pivots, derives and joins, and a missing cell stays missing', async () => {
    const steps = [
      { select: ['place', 'year', 'population'] },
      { pivot: { key: 'year', value: 'population' } },
      { derive: { gain: "d['2010'] - d['2000']" } },
      { join: { table: 'places', on: 'place' } },
    ];
    const output = own('place', { place: 'text', name: 'text', gain: 'number' });
    const { outputs, warnings } = await runStage(transform, {
      params: { from: 'population', steps, output },
      inputs: { population, places },
    });
    expect(cells(outputs.table)).toEqual([
      ['ITA', 'Italy', 2],
      ['PER', null, null],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/Step 4 \(join\): 1 rows have no partner/)]);
  });

  test('cleans a raw sheet into the harmonized tables', async () => {
    const steps = [
      { filter: "d.Land != 'Summe'" },
      { fold: { keep: 'Land', as: ['year', 'population'] } },
      { rename: { Land: 'place' } },
      { derive: { population: 'd.population * 1000' } },
    ];
    const { outputs } = await onFile('Titel\nLand;2000;2010\nItaly;1,5;...\nSumme;9;9\n', {
      steps,
    });
    expect(cells(outputs.population)).toEqual([['own', 'ITA', 'estimate', 2000, 1500]]);
  });

  test('codes keep their zeros, and a standard table gets its defaults', async () => {
    const params = {
      header: 0,
      steps: [{ rename: { A: 'place', B: 'year', C: 'population' } }],
      output: 'population',
    };
    const { outputs } = await onFile('01100,2000,5\n13101,2000,6\n', params);
    expect(cells(outputs.population).map((row) => row.join())).toEqual([
      'own,01100,estimate,2000,5',
      'own,13101,estimate,2000,6',
    ]);
  });

  test.each([
    [
      { derive: { x: 'd.n * 2' } },
      /Step 1 \(derive\): "d.n \* 2" gives no number for \["about 3"\]/,
    ],
    [{ rollup: { x: 'op.sum(d.n)' } }, /meets the text "about 3"/],
    [{ select: 'plaec' }, /no column "plaec". Did you mean "place"/],
    [{ pivot: { key: 'place', value: 'n' } }, /several rows would go into one cell/],
    [{ join: { table: 'places', on: 'place' } }, /mixes numbers and text/],
    [{ rename: { n: 'place' } }, /two columns would have one name/],
  ])('%j is refused', (step, message) =>
    expect(onFile('place,n\n4,2\n4,about 3\n', { steps: [step] }, { places })).rejects.toThrow(
      message,
    ),
  );
});

describe('in a pipeline', () => {
  const years = Array.from(
    { length: 8 },
    (_, at) => `ITA,${1950 + at * 10},${Math.round(900 / (1 + Math.exp(2 - at)))}`,
  );
  const folderWith = (step) =>
    new Folder({
      'data/raw/a.csv': `place,year,population\n${years.join('\n')}\n`,
      'pipelines/p.yaml': `params: { from: 1960 }
stages:
  data: { uses: ingest/auto, files: [a.csv] }
  late:
    uses: harmonize/transform
    inputs: { all: data.population }
    publish: true
    with:
      values: { from: $from }
      output: population
      steps:
        - derive: { population: d.population * 2 }
        - ${step}
  fit: { uses: fit/logistic, inputs: { population: late.population }, publish: true }
`,
    });

  test('its table feeds other stages', async () => {
    const folder = folderWith('filter: d.year >= $.from');
    await folder.ok('run', 'p');
    expect(folder.read('data/out/p/latest/late/population.csv').split('\n')[1]).toBe(
      'own,ITA,estimate,1960,484',
    );
  });

  test.each([
    ['filter: d.year >=', /not a valid expression/],
    ['filter: op.nope(d.year)', /not a valid expression/],
    ['filter: process.exit(1)', /not a valid expression/],
    ['filter: d.year >= $from', /as \$\.name/],
    ['filter: d.year = 1', /Compare with ==/],
    ['filter: d.year > $.form', /Did you mean "from"/],
    ['filter: d.yaer > 1', /Did you mean "year"/],
    // biome-ignore lint/suspicious/noTemplateCurlyInString: the pipeline's way to write a parameter
    ['filter: d.year > ${from}', /would become code/],
    ['fitler: d.year > 1', /Did you mean "filter"/],
  ])('"%s" is refused with its line before anything runs', async (step, message) => {
    const { code, stderr } = await folderWith(step).popflow('run', 'p');
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).toMatch(/p\.yaml\D+13\b/);
  });
});
