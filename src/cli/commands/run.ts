import type { Command } from 'commander';
import { type RunOptions, runPipelines } from '../../engine/run/run.ts';
import { watchRun } from '../output/run-progress.ts';
import { printFailures, printStatus, printSummary, runJson } from '../output/run-summary.ts';
import type { Invocation } from '../shared/invocation.ts';
import {
  atLeast,
  commaSeparated,
  DEFAULT_PIPELINE,
  examples,
  orDefault,
  repeated,
} from '../shared/options.ts';

interface Flags
  extends Pick<RunOptions, 'only' | 'from' | 'force' | 'dryRun' | 'jobs' | 'keepGoing'> {
  readonly set?: readonly string[];
  readonly json?: boolean;
  readonly queue?: string;
  readonly queueWait: number;
}

export function addRun(program: Command, invocation: Invocation): void {
  const { terminal } = invocation;
  program
    .command('run')
    .description('Build what is stale, and publish a version')
    .argument('[pipeline...]', `pipelines or groups (default: ${DEFAULT_PIPELINE})`)
    .option(
      '--only <stage>',
      "bring this stage's inputs up to date and rerun it; publish only if nothing else is stale",
      commaSeparated,
    )
    .option('--from <stage>', 'rerun this stage and all after it', commaSeparated)
    .option('--force', 'rerun stages although they are cached')
    .option('--dry-run', 'say what would run, and write nothing')
    .option('-j, --jobs <n>', 'stages at a time (default: the cores)', atLeast(1))
    .option('-k, --keep-going', 'finish and publish the pipelines that a failure does not touch')
    .option(
      '--set <key=value>',
      'try another value of a parameter, NAME or STAGE.NAME; leaves latest alone',
      repeated,
    )
    .option('--json', 'print the stages and versions as JSON')
    .option('--queue <url>', 'send stages to "popflow worker" processes through this Redis')
    .option(
      '--queue-wait <seconds>',
      'how long to wait for a worker or for Redis',
      atLeast(1, 'number'),
      15,
    )
    .addHelpText(
      'after',
      examples(
        'run nightly --keep-going',
        'run curves --only fit-japan',
        'run world-2019 --set horizon=2080',
      ),
    )
    .action(async (names: string[], flags: Flags, command: Command) => {
      invocation.host.beforeRun?.();
      const project = invocation.project(command);
      const request = { pipelines: orDefault(names), settings: flags.set ?? [] };
      const isExperiment = request.settings.length > 0;
      const { onEvent, stop } = watchRun(terminal);
      const { queue: url, queueWait: waitSeconds } = flags;
      const openRemote: RunOptions['openRemote'] =
        url === undefined
          ? undefined
          : async (store) => {
              const { openQueue } = await import('../../engine/queue/executor.ts');
              return openQueue(store, request, {
                url,
                waitSeconds,
                onNotice: (message) => onEvent({ type: 'notice', message }),
              });
            };
      const result = await runPipelines(project, {
        ...flags,
        ...request,
        openRemote,
        openLocal: invocation.host.openLocal,
        onEvent,
        signal: invocation.interruptSignal(),
      }).finally(stop);
      if (flags.json) await terminal.printData(runJson(result));
      else if (flags.dryRun) printStatus(terminal, result, isExperiment);
      else printSummary(invocation, project, result, isExperiment);
      printFailures(terminal, result, flags.keepGoing === true);
      if (result.outcome !== 'succeeded') invocation.exitCode = 1;
    });
}
