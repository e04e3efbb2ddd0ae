import { type Command, Option } from 'commander';
import type { Comparison } from '../../engine/compare/compare.ts';
import type { Invocation } from '../shared/invocation.ts';
import { atLeast, examples, repeated } from '../shared/options.ts';
import type { Terminal } from '../shared/terminal.ts';

const FORMATS = ['text', 'csv', 'json', 'markdown', 'html'] as const;

interface Flags {
  readonly abs?: number;
  readonly rel?: number;
  readonly table?: readonly string[];
  readonly place?: readonly string[];
  readonly format: (typeof FORMATS)[number];
}

/** Loads only the code of the format that was asked for. */
async function printComparison(
  terminal: Terminal,
  comparison: Comparison,
  format: Flags['format'],
): Promise<void> {
  if (format === 'html') {
    const { printHtml } = await import('../diff/html.ts');
    return printHtml(terminal, comparison);
  }
  if (format === 'csv' || format === 'json') {
    const { printRows } = await import('../diff/rows.ts');
    return printRows(terminal, comparison, format);
  }
  const { printMarkdown, printText } = await import('../diff/summary.ts');
  if (format === 'text') printText(terminal, comparison);
  else printMarkdown(terminal, comparison);
}

export function addDiff(program: Command, invocation: Invocation): void {
  const { terminal } = invocation;
  program
    .command('diff')
    .description('Show the values that differ between two versions; exits with 1 if any do')
    .argument(
      '<old>',
      "PIPELINE@latest, @previous, @VERSION, @TAG, @git:REV, or a version's folder",
    )
    .argument('[new]', 'without it, <old> is compared with the version before it')
    .option('--abs <x>', 'ignore revisions up to this size', atLeast(0, 'number'))
    .option(
      '--rel <x>',
      'ignore revisions up to this share of the old value: 0.01 is 1%',
      atLeast(0, 'number'),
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
        const comparison = await compareVersions(invocation.project(command), old, now, {
          abs,
          rel,
          tables: table,
          places: place,
        });
        if (comparison.tables.length > 0) invocation.exitCode = 1;
        await printComparison(terminal, comparison, format);
      },
    );
}
