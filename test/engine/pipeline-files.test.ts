import { expect, test } from 'vitest';
import { Folder, study } from '../support/folder.ts';

const FILE = 'pipelines/study.yaml';

test.each([
  [
    'an unknown stage type',
    'fit/growth-rates',
    'fit/growth-rate',
    /study.yaml:9:5: there is no stage type "fit\/growth-rate". Did you mean "fit\/growth-rates"/,
  ],
  [
    'an unknown stage',
    'data.population',
    'dta.population',
    /study.yaml:10:\d+: there is no stage "dta". Did you mean "data"/,
  ],
  ['an unknown table', 'data.population', 'data.populaton', /:10:.*Did you mean "data.population"/],
  [
    'an unknown input',
    '{ population:',
    '{ populaton:',
    /:10:.*has no input "populaton". Did you mean "population"/,
  ],
  [
    'a wrong table',
    'data.population',
    'data.population-by-age',
    /:10:.*also split by sex and age. Did you mean "data.population"/,
  ],
  [
    'a lacking input',
    '{ population: data.population }',
    '{}',
    /:10:.*needs the input "population"/,
  ],
  [
    'an unknown parameter',
    'breaks:',
    'brekas:',
    /:11:.*"brekas" is not known here. Did you mean "breaks"/,
  ],
  [
    'a parameter of the wrong type',
    '1950,',
    'early,',
    /:11:.*breaks.0: expected a number, not "early"/,
  ],
  [
    'an unknown pipeline parameter',
    '$last',
    '$lst',
    /:11:.*no parameter "lst". Did you mean "last"/,
  ],
  [
    'a misspelt parameter of an include',
    'params:',
    'include: [sample]\nparams:\n  horizn: 2080',
    /:3:3: no stage uses the parameter "horizn".*Did you mean "horizon"/,
  ],
  [
    "a parameter's own wrong value",
    'last: 2000',
    'last: late',
    /:2:3: .*expected a number, not "late"/,
  ],
  ['an unknown key', 'files:', 'file:', /:6:.*Did you mean "files"/],
  ['broken YAML', '[towns.csv]', '[towns.csv', /study.yaml:\d+:\d+: this is not valid YAML/],
  [
    'a cycle',
    'stages:',
    'stages:\n  a: { uses: harmonize/places, inputs: { x: b.places } }\n  b: { uses: harmonize/places, inputs: { x: a.places } }',
    /:4:.*a cycle: a → b → a/,
  ],
  ['a stage id with a path', '  growth:', '  ../growth:', /:8:.*cannot be a name/],
  ['a file outside data/raw', 'towns.csv', '../../secret', /:6:.*below data\/raw/],
  [
    'an output outside its folder',
    'stages:',
    "stages:\n  a: { run: 'true', outputs: { x: ../x } }",
    /:4:.*file name without a folder/,
  ],
  [
    'a table name with a path',
    'stages:',
    "stages:\n  a: { run: 'true', outputs: { ../x: x } }",
    /:4:.*cannot be a name/,
  ],
  ['an include of itself', 'params:', 'include: [study]\nparams:', /:1:.*includes itself/],
])('%s is refused before anything runs', async (_, from, to, message) => {
  const folder = study().edit(FILE, from, () => to);
  const before = folder.snapshot();
  expect(await folder.popflow('run', 'study')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
  expect(folder.snapshot()).toEqual(before);
});

test('a run that lacks a file names it, and the command that brings it', async () => {
  const { code, stderr, ran } = await new Folder().run('curves');
  expect([code, ran]).toEqual([1, []]);
  expect(stderr).toContain('data/raw/maddison/mpd2020.xlsx is missing. Run "popflow fetch curves"');
});

test('pipelines that share a stage run it once, and each publishes its own version', async () => {
  const folder = study({
    'pipelines/other.yaml': 'include: [study]\nparams: { last: 1990 }',
    'pipelines/both.yaml': 'group: [study, other]',
  });
  const { ran, versions } = await folder.run('both');
  expect([ran, Object.keys(versions)]).toEqual([
    ['data', 'growth', 'growth'],
    ['study', 'other'],
  ]);
  expect(folder.table('other', 'growth/growth-rates')[0].to).toBe(1990);
});

test("a folder's own pipeline wins over the built-in one, and may include it", async () => {
  const folder = new Folder({
    'pipelines/sample.yaml': 'include: [sample]\nstages: { mine: { run: "true" } }',
  });
  expect(await folder.ok('graph')).toMatch(
    /momentum .*← schedule, place-groups.*mine +shell command/s,
  );
});

test('a matrix repeats a stage, and its tables can be stacked', async () => {
  const folder = study().edit(
    FILE,
    '    with: { breaks: [1950, $last] }',
    () => '    matrix: { to: [1990, 2000] }\n    with: { breaks: [1950, $to] }',
  );
  folder.write({
    [FILE]: `${folder.read(FILE)}  count:\n    run: wc -l < "$POPFLOW_INPUT_ALL" > "$POPFLOW_OUTPUT_LINES"\n    inputs: { all: growth.growth-rates }\n    outputs: { lines: lines.txt }\n    publish: true\n`,
  });
  expect((await folder.run('study')).ran).toEqual(['data', 'growth-1990', 'growth-2000', 'count']);
  expect(folder.read('data/out/study/latest/count/lines.txt').trim()).toBe('5');
});

test('a misspelt file gets a suggestion, and a pipeline that publishes nothing a note', async () => {
  const folder = study()
    .edit(FILE, 'towns.csv', 'data/raw/town.csv')
    .edit(FILE, /publish: true/g, 'publish: false');
  expect((await folder.run('study')).stderr).toMatch(
    /No stage of study has "publish".*Did you mean "towns.csv"/s,
  );
});

test.each([
  ['mine: { fertilty: { scale: 2 } }', /mine.yaml:4:\d+:.*Did you mean "fertility"/],
  ['high: { fertility: { scale: 2 } }', /mine.yaml:4:\d+:.*another scenario has this name/],
  ['mine: { fertility: { from: 2030 } }', /mine.yaml:4:\d+:.*changes nothing/],
  ['mine: { fertility: { total: 18 } }', /mine.yaml:4:\d+:.*so many births/],
])('the scenario %s is refused where it is written', async (scenario, message) => {
  const folder = new Folder({
    'pipelines/mine.yaml': `include: [world-2019]\nparams:\n  scenarios:\n    ${scenario}`,
  });
  expect(await folder.popflow('run', 'mine')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});
