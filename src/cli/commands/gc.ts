import type { Command } from 'commander';
import { collectGarbage } from '../../engine/versions/gc.ts';
import type { Invocation } from '../shared/invocation.ts';
import { atLeast, examples } from '../shared/options.ts';
import { counted, megabytes } from '../shared/words.ts';

export function addGc(program: Command, invocation: Invocation): void {
  const { terminal } = invocation;
  program
    .command('gc')
    .description(
      'Remove old versions, experiments and unused cache; never a latest or tagged version',
    )
    .option(
      '--keep <n>',
      'how many of the versions published last stay, in each pipeline',
      atLeast(0),
      5,
    )
    .option('--dry-run', 'say what would go, and remove nothing')
    .addHelpText('after', examples('gc --dry-run', 'gc --keep 30'))
    .action(async (flags: { keep: number; dryRun?: boolean }, command: Command) => {
      const { versions, cacheFiles, bytes } = await collectGarbage(invocation.project(command), {
        ...flags,
        onWait: (message) => terminal.printNotice(message),
      });
      const verb = flags.dryRun ? 'Would remove' : 'Removed';
      for (const { label } of versions) terminal.print(`${verb} ${label}`);
      terminal.print(
        `${verb} ${counted(versions.length, 'version')} and ${counted(cacheFiles.length, 'cache file')}: ${megabytes(bytes)}.`,
      );
    });
}
