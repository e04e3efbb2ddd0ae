import type { Command } from 'commander';
import { tagVersion } from '../../engine/versions/tags.ts';
import type { Invocation } from '../shared/invocation.ts';
import { examples } from '../shared/options.ts';

export function addTag(program: Command, invocation: Invocation): void {
  const { terminal } = invocation;
  program
    .command('tag')
    .description('Name a version, which also keeps it from gc')
    .argument('<reference>', 'the version, as for diff')
    .argument('<name>', 'letters, digits, ".", "-" and "_"')
    .option('--force', 'move the tag if another version has it')
    .option('--delete', "take the tag away from the reference's pipeline")
    .addHelpText('after', examples('tag curves@latest paper-1', 'tag curves paper-1 --delete'))
    .action(
      async (
        reference: string,
        name: string,
        flags: { force?: boolean; delete?: boolean },
        command: Command,
      ) => {
        const label = await tagVersion(invocation.project(command), reference, name, {
          ...flags,
          onWait: (message) => terminal.printNotice(message),
        });
        terminal.print(
          flags.delete ? `${label} is no longer tagged ${name}.` : `${label} is tagged ${name}.`,
        );
      },
    );
}
