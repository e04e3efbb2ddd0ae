import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { referencePages } from '../scripts/docs/reference.ts';
import { openProject } from '../src/engine/project.ts';
import { BIN, Folder, ROOT, TOWNS } from './support/folder.ts';
import { describeReal, realFile } from './support/real-data.ts';
import { startRedis } from './support/redis.ts';
import { REDIS } from './support/tools.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
const textOf = (path) => readFileSync(join(ROOT, path), 'utf8');

test('the generated pages are current', async () => {
  const pages = await referencePages(openProject(ROOT, pathToFileURL(join(ROOT, 'dist/'))));
  for (const [name, text] of Object.entries(pages))
    expect(textOf(`docs/${name}.md`), 'npm run docs').toBe(text);
});

test('every link leads somewhere, and the README to every page', () => {
  const anchorsOf = (path) =>
    [...textOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        const path = file ? join(dirname(page), file) : page;
        return !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
});

test('the help of every command has an example', () => {
  const sections = textOf('docs/commands.md').split('\n## ').slice(1);
  expect(sections).toHaveLength(12);
  for (const section of sections)
    expect(section).toMatch(new RegExp(`Examples?:\n  popflow .*${section.split('\n')[0]}`));
});

/** What a page has its reader do: save a block that follows a file's name, or run a command and see some lines. */
function stepsOf(text) {
  const blocks = /(?:`([\w./-]+\.\w+)`:\n\n)?```(\w+)\n(.*?)```|<!-- sh: (.*?) -->/gs;
  return [...text.matchAll(blocks)].flatMap(([, file, language, body, unshown]) => {
    if (unshown) return { command: unshown };
    if (file) return { file, body };
    const lines = body.trimEnd().split('\n');
    if (language === 'text')
      return lines.filter((line) => /^ {2}popflow /.test(line)).map((command) => ({ command }));
    if (language === 'cron') return { command: body.replace(/^(\S+ ){5}/, '') };
    // CI itself is what runs the npm commands.
    if (language === 'sh')
      return lines.filter((line) => !line.startsWith('npm ')).map((command) => ({ command }));
    expect(language, `A block that is neither saved nor run:\n${body}`).toBe('console');
    return body
      .split(/^\$ /m)
      .slice(1)
      .map((part) => part.trimEnd().split('\n'))
      .map(([command, ...shown]) => ({ command, shown: shown.filter((line) => line !== '…') }));
  });
}

describeReal('on real data', () => {
  const withoutIds = (text) => text.replace(/\b[0-9a-f]{12}\b/g, 'VERSION');
  let built: Folder;

  /** A folder after `run nightly`, with popflow installed, whose `fetch` stays on this machine. */
  function readersFolder() {
    const folder = new Folder({
      'bin/popflow': `#!/bin/sh
[ "$1" = fetch ] && set -- "$@" --mirror "${realFile('raw')}"
exec "${process.execPath}" "${BIN}" "$@"`,
      'bin/npx': '#!/bin/sh\nexec "$@"',
      'node_modules/popflow/index.js': `export * from '${pathToFileURL(join(ROOT, 'dist', 'index.js'))}';`,
      'node_modules/popflow/package.json': '{ "type": "module", "exports": "./index.js" }',
    });
    cpSync(built.path('data'), folder.path('data'), { recursive: true, verbatimSymlinks: true });
    folder.env = { PATH: `${folder.path('bin')}:${process.env.PATH}` };
    return folder.shell('chmod +x bin/*').then(() => folder);
  }

  async function follow(folder, steps) {
    for (const { file, body, command, shown = [] } of steps) {
      if (file) folder.write({ [file]: body });
      if (!command || (command.includes('--queue') && !REDIS)) continue;
      if (command.includes(' worker ')) {
        const { url } = await startRedis();
        folder.env.QUEUE = url;
        await folder.ok('fetch', 'japan-sweep', '--mirror', realFile('raw'));
        const words = command.replace(/^ *popflow | &$/g, '').replace(/redis:\S+/, url);
        await folder.start(...words.replace('/mnt/study', '.').split(' ')).said(/is ready/);
        continue;
      }
      const local = command.replace(/\/(mnt|srv)\/study/, '.').replace(/redis:\S+/, '"$QUEUE"');
      const { code, stdout, stderr } = await folder.shell(local);
      expect(
        /popflow diff/.test(command) && stderr === '' ? [0, 1] : [0],
        `${command}\n${stderr}`,
      ).toContain(code);
      expect(withoutIds(stdout), command).toContain(withoutIds(shown.join('\n')));
    }
  }

  beforeAll(async () => {
    built = new Folder();
    await built.ok('fetch', 'nightly', '--mirror', realFile('raw'));
    await built.ok('run', 'nightly');
  });

  test.each(
    PAGES.filter((page) => page !== 'docs/commands.md' && stepsOf(textOf(page)).length > 0),
  )('the commands of %s do what it shows', async (page) =>
    follow(await readersFolder(), stepsOf(textOf(page))),
  );

  test('the examples of --help run', async () => {
    const folder = (await readersFolder()).write({ 'data/raw/towns.csv': TOWNS });
    await folder
      .edit('data/raw/japan/census_total_1920-2020.csv', '55963053', '55963100')
      .ok('run', 'curves');
    await folder.ok('fetch', 'curves', '--force', '--mirror', realFile('raw'));
    await follow(folder, stepsOf(textOf('docs/commands.md')));
  });

  test('the nightly workflow posts what changed since the night before', async () => {
    const folder = await readersFolder();
    folder.write({
      'pipelines/world-2019.yaml': 'include: [world-2019]\nparams: { horizon: 2080 }',
    });
    Object.assign(folder.env, {
      RUNNER_TEMP: folder.root,
      GITHUB_STEP_SUMMARY: folder.path('summary.md'),
    });
    const { steps } = parse(textOf('.github/workflows/nightly.yml')).jobs.rebuild;
    for (const { run } of steps.filter(({ run }) => run?.includes('popflow')))
      expect(await folder.shell(run)).toMatchObject({ code: 0 });
    expect(folder.read('summary.md')).toMatch(
      /curves@.*No differences.*world-2019@.*rows removed/s,
    );
  });
});
