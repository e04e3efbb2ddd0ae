import { type Command, Option } from 'commander';
import { examples, numberFrom, projectOf, repeated } from '../shared/context.ts';

const FORMATS = ['text', 'csv', 'json', 'markdown', 'html'] as const;

interface Flags {
  readonly abs?: number;
  readonly rel?: number;
  readonly table?: readonly string[];
  readonly place?: readonly string[];
  readonly format: (typeof FORMATS)[number];
}

export function addDiff(program: Command): void {
  program
    .command('diff')
    .description('Show the values that differ between two versions; exits with 1 if any do')
    .argument(
      '<old>',
      "PIPELINE@latest, @previous, @VERSION, @TAG, @git:REV, or a version's folder",
    )
    .argument('[new]', 'without it, <old> is compared with the version before it')
    .option('--abs <x>', 'ignore revisions up to this size', numberFrom(0, 'number'))
    .option(
      '--rel <x>',
      'ignore revisions up to this share of the old value: 0.01 is 1%',
      numberFrom(0, 'number'),
    )
    .option('--table <name>', 'only this STAGE/TABLE, stage or table', repeated)
    .option('--place <place>', 'only this place, by id or name', repeated)
    .addOption(
      new Option('--format <format>', 'csv and json list every difference')
        .choices(FORMATS)
        .default('text'),
    )
    .addHelpText(
      'after',
      examples(
        'diff world-2019@latest world-2024@latest --place JPN',
        'diff curves --rel 0.001 --format csv',
      ),
    )
    .action(
      async (
        old: string,
        now: string | undefined,
        { abs, rel, table, place, format }: Flags,
        command: Command,
      ) => {
        const { compareVersions } = await import('../../engine/compare/compare.ts');
        const comparison = await compareVersions(projectOf(command), old, now, {
          abs,
          rel,
          tables: table,
          places: place,
        });
        if (comparison.tables.length > 0) process.exitCode = 1;
        if (format === 'html') await (await import('../diff/html.ts')).printHtml(comparison);
        else if (format === 'csv' || format === 'json')
          await (await import('../diff/rows.ts')).printRows(comparison, format);
        else
          (await import('../diff/summary.ts'))[format === 'text' ? 'printText' : 'printMarkdown'](
            comparison,
          );
      },
    );
}
