import type { Command } from 'commander';
import { type RunOptions, runPipelines } from '../../engine/run/run.ts';
import { watchRun } from '../output/run-progress.ts';
import { machineSummary, printFailures, printStatus, printSummary } from '../output/run-summary.ts';
import type { Invocation } from '../shared/invocation.ts';
import {
  atLeast,
  commaSeparated,
  DEFAULT_PIPELINE,
  examples,
  lockWaitOption,
  orDefault,
  repeated,
} from '../shared/options.ts';

interface Flags
  extends Pick<
    RunOptions,
    'only' | 'from' | 'force' | 'dryRun' | 'jobs' | 'keepGoing' | 'lockWait'
  > {
  readonly set?: readonly string[];
  readonly json?: boolean;
  readonly queue?: string | true;
  readonly queueWait: number;
}

export function addRun(program: Command, invocation: Invocation): void {
  const { terminal } = invocation;
  program
    .command('run')
    .description('Run the stages that are out of date, and publish a version')
    .argument('[pipeline...]', `pipelines or groups (default: ${DEFAULT_PIPELINE})`)
    .option(
      '--only <stage>',
      "update this stage's inputs and rerun it; publish only if all other stages are up to date",
      commaSeparated,
    )
    .option('--from <stage>', 'rerun this stage and every stage that depends on it', commaSeparated)
    .option('--force', 'rerun stages even if they are up to date')
    .option('--dry-run', 'list what would run, and write nothing')
    .option(
      '-j, --jobs <n>',
      'how many stages run at once (default: one for each core)',
      atLeast(1),
    )
    .option(
      '-k, --keep-going',
      'after a failure, still finish and publish the pipelines that have no failed stage',
    )
    .option(
      '--set <key=value>',
      'try another value of a parameter, NAME or STAGE.NAME; "latest" does not change',
      repeated,
    )
    .option('--json', 'print the stages and versions as JSON')
    .option(
      '--queue [url]',
      'send stages to "popflow worker" through this Redis (default: $POPFLOW_QUEUE)',
    )
    .option(
      '--queue-wait <seconds>',
      'how long to wait for a worker or for Redis',
      atLeast(1, 'number'),
      15,
    )
    .addOption(lockWaitOption())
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
      const { queue, queueWait: waitSeconds } = flags;
      const url = queue === undefined ? undefined : invocation.queueAddress(queue);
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
      // The flags include those that the engine reads, under the same names.
      const result = await runPipelines(project, {
        ...flags,
        ...request,
        openRemote,
        openLocal: invocation.host.openLocal,
        onEvent,
        signal: invocation.interruptSignal(),
      }).finally(stop);
      if (flags.json) await terminal.printJson(machineSummary(result));
      else if (flags.dryRun) printStatus(terminal, result, isExperiment);
      else printSummary(invocation, project, result, isExperiment);
      printFailures(terminal, result, flags.keepGoing === true);
      if (result.outcome !== 'succeeded') invocation.exitCode = 1;
    });
}
