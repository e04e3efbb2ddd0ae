import type { Command } from 'commander';
import type { InspectFlags } from '../output/inspection.ts';
import { examples, projectOf, repeated } from '../shared/context.ts';

export function addInspect(program: Command): void {
  program
    .command('inspect')
    .description("Name a file's layout and what it holds")
    .argument('<file>', 'a path, from here or below data/raw')
    .option('--table <name>', 'show this harmonized table')
    .option('--csv', "print all of the table's rows as CSV")
    .option(
      '--set <key=value>',
      'a parameter of ingest/auto, such as decimal=, or columns.place=Town',
      repeated,
    )
    .addHelpText(
      'after',
      examples(
        'inspect sample/maddison.csv',
        'inspect towns.csv --set unit=thousands --table population --csv',
      ),
    )
    .action(async (file: string, flags: InspectFlags, command: Command) => {
      await (await import('../output/inspection.ts')).inspect(projectOf(command), file, flags);
    });
}
