import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { afterNightly } from './built-once.ts';
import { BIN, ROOT, TOWNS } from './folder.ts';
import { realFile } from './real-data.ts';
import { startRedis } from './redis.ts';
import { REDIS } from './tools.ts';

/**
 * What a page has its reader do: save a block that follows a file's name, or run a command and
 * see some lines.
 */
export function stepsOf(text) {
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

const withoutIds = (text) => text.replace(/\b[0-9a-f]{12}\b/g, 'VERSION');

/** A folder after `run nightly`, with popflow installed, whose `fetch` stays on this machine. */
export async function readersFolder() {
  const folder = await afterNightly({
    'bin/popflow': `#!/bin/sh
case " $* " in " fetch "*|*" --fetch "*) set -- "$@" --mirror "${realFile('raw')}";; esac
exec "${process.execPath}" "${BIN}" "$@"`,
    'bin/npx': '#!/bin/sh\nexec "$@"',
    'node_modules/popflow/index.js': `export * from '${pathToFileURL(join(ROOT, 'dist', 'index.js'))}';`,
    'node_modules/popflow/package.json': '{ "type": "module", "exports": "./index.js" }',
  });
  folder.env = { PATH: `${folder.path('bin')}:${process.env.PATH}`, BROWSER: 'true' };
  await folder.shell('chmod +x bin/*');
  return folder;
}

export async function follow(folder, steps) {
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

/** A reader's folder with what the examples of `--help` refer to: a file and two versions. */
export async function folderForHelpExamples() {
  const folder = (await readersFolder()).write({ 'data/raw/towns.csv': TOWNS });
  await folder
    .edit('data/raw/japan/census_total_1920-2020.csv', '55963053', '55963100')
    .ok('run', 'curves');
  await folder.ok('fetch', 'curves', '--force', '--mirror', realFile('raw'));
  return folder;
}
