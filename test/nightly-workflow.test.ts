import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { Folder } from './support/folder.ts';
import { textOf } from './support/manual.ts';

const { steps } = parse(textOf('.github/workflows/nightly.yml')).jobs.rebuild;

test.each([
  ['a restored cache', 'data-1-1', 'exit 9', 0],
  ['the first night', '', 'echo 0', 0],
  ['a saved cache that was not restored', '', 'echo 3', 1],
  ['a list of caches that cannot be had', '', 'exit 1', 1],
])('the nightly workflow saves no cache that lacks the history: %s', async (_, key, gh, code) => {
  const folder = new Folder();
  folder.env = { RESTORED: key, GITHUB_REF: 'refs/heads/main' };
  const check = steps.find(({ id }) => id === 'history').run;
  expect((await folder.shell(`git init -q; gh() { ${gh}; }\n${check}`)).code).toBe(code);
  const save = steps.find(({ uses }) => uses?.includes('cache/save'));
  expect(save.if).toContain("steps.history.outcome == 'success'");
});
