// The scratch folder of a shell stage's last failure, kept so that the user can repeat the command.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { filesBelow, renameWhenFree } from '../files.ts';
import { hashOf } from '../hash.ts';
import { statusOf } from '../listing.ts';
import type { Store } from '../store/store.ts';
import type { Task } from './executor.ts';
import { Secrets } from './secrets.ts';
import type { ShellCommand } from './shell-process.ts';

const MOST_SEARCHED_BYTES = 64 * 2 ** 20;

function quoted(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Working folders that share a cache may have stages of the same name. */
export function failedFolder(store: Store, root: string, { pipeline, id }: Task): string {
  const name = [pipeline, id.replace('/', '.'), hashOf(root).slice(0, 6)].join('.');
  return join(store.failed, name);
}

/** Removes the files that the command wrote and that hold a secret, or are too large to search. */
function removeSecrets(folder: string, { values }: Secrets, inputs: ReadonlySet<string>): void {
  if (values.length === 0) return;
  for (const name of filesBelow(folder)) {
    const path = join(folder, name);
    const status = statusOf(path);
    if (!status?.isFile() || [...inputs].some((input) => `${path}${sep}`.startsWith(input + sep)))
      continue;
    const content = status.size > MOST_SEARCHED_BYTES ? undefined : readFileSync(path);
    if (!content || values.some((value) => content.includes(value) || name.includes(value)))
      rmSync(path);
  }
}

/** Moves the scratch folder to `kept`, and returns the command that repeats the stage there. */
export function keepForRepeating(
  scratch: string,
  kept: string,
  task: Task,
  { command, cwd }: Pick<ShellCommand, 'command' | 'cwd'>,
  variables: Readonly<Record<string, string>>,
): string {
  const inputs = Object.entries(variables).filter(([name]) => name.startsWith('POPFLOW_INPUT_'));
  removeSecrets(scratch, new Secrets(task.hidden), new Set(inputs.map(([, path]) => path)));
  const lines = [
    '#!/usr/bin/env bash',
    `# Repeats the stage ${task.pipeline}/${task.id}. Nothing is cached or published.`,
    ...task.env
      .filter((name) => process.env[name] !== undefined)
      .map((name) => `: "\${${name}?set it first, as it was for the run}"`),
    ...Object.entries(variables).map(
      ([name, value]) => `export ${name}=${quoted(value.replace(scratch, () => kept))}`,
    ),
    `cd ${quoted(cwd)} || exit`,
    `exec "$BASH" -euo pipefail -c ${quoted(command)}`,
  ];
  writeFileSync(join(scratch, 'repeat.sh'), `${lines.join('\n')}\n`);
  mkdirSync(dirname(kept), { recursive: true });
  renameWhenFree(scratch, kept);
  return `bash ${quoted(join(kept, 'repeat.sh'))}`;
}
