import type { Command } from 'commander';
import { loadPlan } from '../../engine/pipeline/load-plan.ts';
import type { FetchOptions, FetchOutcome } from '../../engine/sources/fetch.ts';
import { examples, interruptSignal, numberFrom, projectOf } from '../shared/context.ts';
import { print, showLive, tell } from '../shared/terminal.ts';
import { megabytes } from '../shared/words.ts';

interface Flags extends Pick<FetchOptions, 'mirror' | 'retries'> {
  readonly update?: boolean;
  readonly force?: boolean;
  readonly timeout: number;
}

const REDRAW_MS = 100;
const COLOURS = { fetched: 'green', updated: 'green', kept: 'yellow', failed: 'red' } as const;

export function addFetch(program: Command): void {
  program
    .command('fetch')
    .description("Bring the catalogue's files into data/raw, and check their hashes")
    .argument('[pipeline...]', 'pipelines or groups (default: nightly)')
    .option('--mirror <dir-or-url>', 'take the files from here, laid out like data/raw')
    .option('--update', 'download again, and accept bytes that differ from the expected ones')
    .option('--force', 'also replace files that you have edited, keeping a copy of each')
    .option('--timeout <seconds>', 'how long a server may be silent', numberFrom(0.1, 'number'), 30)
    .option('--retries <n>', 'further attempts after a passing fault', numberFrom(0), 4)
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
        const project = projectOf(command);
        const { plan } = await loadPlan(project, {
          pipelines: names.length > 0 ? names : ['nightly'],
          settings: [],
        });
        const { fetchFiles } = await import('../../engine/sources/fetch.ts');
        const active = new Map<string, string>();
        const timer = setInterval(() => showLive([...active.values()]), REDRAW_MS).unref();
        const outcomes = await fetchFiles(project, plan, {
          ...flags,
          update,
          force,
          timeoutSeconds: timeout,
          signal: interruptSignal(),
          onProgress: (name, bytes, total) =>
            active.set(
              name,
              `${name}  ${megabytes(bytes)}${total ? ` of ${megabytes(total)}` : ''}`,
            ),
          onNotice: (message) => tell(['note: ', 'yellow'], message),
          onOutcome({ name, status, detail }) {
            active.delete(name);
            if (status === 'present') return;
            (status === 'updated' ? print : tell)(
              [status.padEnd(8), COLOURS[status]],
              name,
              detail ? `: ${detail}` : '',
            );
          },
        });
        clearInterval(timer);
        showLive([]);
        const count = (status: FetchOutcome['status']): number =>
          outcomes.filter((outcome) => outcome.status === status).length;
        const counts = (['fetched', 'updated', 'present', 'kept', 'failed'] as const).filter(count);
        print(
          counts
            .map((status) => `${count(status)} ${status === 'present' ? 'already there' : status}`)
            .join(', ') || 'Nothing to fetch.',
        );
        if (count('failed') > 0) process.exitCode = 1;
      },
    );
}
