import { resolve } from 'node:path';
import type { Command } from 'commander';
import { loadPlan } from '../../engine/pipeline/load-plan.ts';
import type { FetchOptions, FetchOutcome } from '../../engine/sources/fetch.ts';
import type { Invocation } from '../shared/invocation.ts';
import { atLeast, examples, lockWaitOption } from '../shared/options.ts';
import { megabytes } from '../shared/words.ts';

interface Flags extends Pick<FetchOptions, 'mirror' | 'retries' | 'lockWait'> {
  readonly update?: boolean;
  readonly force?: boolean;
  readonly timeout: number;
}

const REDRAW_MS = 100;
const COLOURS = { fetched: 'green', updated: 'green', kept: 'yellow', failed: 'red' } as const;

/** A mirror is a URL, or a folder that may be named from the current one. */
function locateMirror(mirror: string, cwd: string): string {
  return /^https?:\/\//i.test(mirror) ? mirror : resolve(cwd, mirror);
}

function summarize(outcomes: readonly FetchOutcome[]): string {
  const counts: string[] = [];
  for (const status of ['fetched', 'updated', 'present', 'kept', 'failed']) {
    const count = outcomes.filter((outcome) => outcome.status === status).length;
    if (count > 0) counts.push(`${count} ${status === 'present' ? 'already there' : status}`);
  }
  return counts.join(', ') || 'Nothing to fetch.';
}

export function addFetch(program: Command, invocation: Invocation): void {
  const { terminal } = invocation;
  program
    .command('fetch')
    .description('Download the files that pipelines need into data/raw, and check their hashes')
    .argument('[pipeline...]', 'pipelines or groups (default: nightly)')
    .option('--mirror <dir-or-url>', 'take the files from here, laid out like data/raw')
    .option('--update', 'download again, and accept bytes that differ from the expected ones')
    .option('--force', 'also replace files that you have edited, keeping a copy of each')
    .option(
      '--timeout <seconds>',
      'how long to wait for data from a server',
      atLeast(0.1, 'number'),
      30,
    )
    .option('--retries <n>', 'how often to try again after a temporary error', atLeast(0), 4)
    .addOption(lockWaitOption())
    .addHelpText(
      'after',
      examples('fetch curves world-2019', 'fetch nightly --mirror /mnt/population/raw'),
    )
    .action(
      async (
        names: string[],
        { update = false, force = false, timeout, ...flags }: Flags,
        command: Command,
      ) => {
        const project = invocation.project(command);
        const { plan } = await loadPlan(project, {
          pipelines: names.length > 0 ? names : ['nightly'],
          settings: [],
        });
        const { fetchFiles } = await import('../../engine/sources/fetch.ts');
        const active = new Map<string, string>();
        const timer = setInterval(
          () => terminal.showProgress([...active.values()]),
          REDRAW_MS,
        ).unref();
        const outcomes = await fetchFiles(project, plan, {
          ...flags,
          mirror: flags.mirror && locateMirror(flags.mirror, invocation.host.cwd),
          env: invocation.host.env,
          update,
          force,
          timeoutSeconds: timeout,
          signal: invocation.interruptSignal(),
          onProgress: (name, bytes, total) =>
            active.set(
              name,
              `${name}  ${megabytes(bytes)}${total ? ` of ${megabytes(total)}` : ''}`,
            ),
          onNotice: (message) => terminal.printNotice(['note: ', 'yellow'], message),
          onOutcome({ name, status, detail }) {
            active.delete(name);
            if (status === 'present') return;
            const label = [status.padEnd(8), COLOURS[status]] as const;
            const text = detail ? `${name}: ${detail}` : name;
            if (status === 'updated') terminal.print(label, text);
            else terminal.printNotice(label, text);
          },
        });
        clearInterval(timer);
        terminal.showProgress([]);
        terminal.print(summarize(outcomes));
        if (outcomes.some(({ status }) => status === 'failed')) invocation.exitCode = 1;
      },
    );
}
