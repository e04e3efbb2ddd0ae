import { expect, test } from 'vitest';
import { Folder, study } from '../support/folder.ts';
import { popflowInProcess, recorder } from '../support/in-process.ts';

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

test.each([
  [['run', 'studdy'], /Did you mean "study"/],
  [['run', '../study'], /not a pipeline's name/],
  [['run', 'study', '--only', 'grwth'], /Did you mean "growth"/],
  [['run', 'study', '--set', 'lst=1'], /Did you mean "last"/],
  [['run', 'study', '--set', 'growth.brekas=[1]'], /--set growth.brekas.*Did you mean "breaks"/],
  [['run', '--jobs', '0'], /at least 1/],
  [['rnu'], /Did you mean run/],
])('%j is a wrong call', async (words, message) => {
  expect(await study().popflow(...words)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});

test('graph prints Mermaid', async () => {
  expect(await study().ok('graph', 'study', '--format', 'mermaid')).toMatch(
    /^flowchart LR\n.*p0s0\["data<br>ingest\/auto"\].*p0s0 --> p0s1/s,
  );
});

test('calls at the same time keep their own folder, output and exit code', async () => {
  const good = study();
  const bad = study().edit('data/raw/towns.csv', '150', 'many');
  const [first, second] = await Promise.all([good.run('study'), bad.run('study')]);
  expect(first).toMatchObject({ code: 0, ran: ['data', 'growth'] });
  expect(first.stderr).not.toContain('many');
  expect(second).toMatchObject({ code: 1, failed: ['data'] });
  expect([good.has('data/out/study'), bad.has('data/out/study')]).toEqual([true, false]);
});

test('the real command and a call in process print the same', async () => {
  const words = ['run', 'study', '--json'];
  const real = await study()
    .useRealCommand()
    .ok(...words);
  expect(await study().ok(...words)).toBe(real);
});

test.each([
  [{}, true],
  [{ NO_COLOR: '1' }, false],
  [{ TERM: 'dumb' }, false],
])('on a terminal with %j, colour is %s', async (env, hasColour) => {
  const host = { env, stdout: recorder({ isTTY: true }) };
  const { stdout } = await popflowInProcess(study().root, ['graph', 'study'], host);
  expect(stdout.includes('\x1b[1mstudy')).toBe(hasColour);
});
