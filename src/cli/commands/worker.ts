import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { examples, interruptSignal, numberFrom, projectOf } from '../shared/context.ts';
import { tell } from '../shared/terminal.ts';

export function addWorker(program: Command): void {
  program
    .command('worker')
    .description('Run the stages that "run --queue" sends, in a folder shared with that run')
    .requiredOption('--queue <url>', 'the Redis to take stages from')
    .option('-j, --jobs <n>', 'stages at a time (default: the cores)', numberFrom(1))
    .addHelpText('after', examples('-C /mnt/study worker --queue redis://localhost:6379'))
    .action(
      async (
        { queue, jobs = availableParallelism() }: { queue: string; jobs?: number },
        command: Command,
      ) => {
        const { serveQueue } = await import('../../engine/queue/worker.ts');
        await serveQueue(projectOf(command), {
          url: queue,
          jobs,
          signal: interruptSignal(),
          onNotice: tell,
        });
      },
    );
}
