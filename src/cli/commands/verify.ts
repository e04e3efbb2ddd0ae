import type { Command } from 'commander';
import { verifyFolder } from '../../engine/versions/checksums.ts';
import { DATA_PACKAGE, readDataPackage } from '../../engine/versions/data-package.ts';
import { latestVersion } from '../../engine/versions/publish.ts';
import { Records } from '../../engine/versions/records.ts';
import {
  publishedPipelines,
  resolveReference,
  versionsOf,
} from '../../engine/versions/reference.ts';
import type { Invocation } from '../shared/invocation.ts';
import { examples } from '../shared/options.ts';
import { counted } from '../shared/words.ts';

export function addVerify(program: Command, invocation: Invocation): void {
  const { terminal } = invocation;
  program
    .command('verify')
    .description(
      'Check versions against their checksums; exits with 1 if a file is changed, missing or extra',
    )
    .argument('[reference...]', 'versions, as for diff (default: every version)')
    .addHelpText('after', examples('verify', 'verify curves@latest'))
    .action(async (asked: string[], _: object, command: Command) => {
      const project = invocation.project(command);
      const records = new Records(project);
      const all = (pipeline: string): string[] =>
        [...new Set([...versionsOf(project, pipeline), latestVersion(project, pipeline)])].flatMap(
          (id) => (id ? `${pipeline}@${id}` : []),
        );
      const references = asked.length > 0 ? asked : publishedPipelines(project).flatMap(all);
      if (references.length === 0) terminal.print('Nothing has been published here yet.');
      for (const reference of references) {
        const { folder, label } = await resolveReference(project, records, reference);
        const { files, mismatches } = verifyFolder(folder);
        if (!mismatches.some(({ path }) => path === DATA_PACKAGE)) readDataPackage(folder);
        terminal.print(
          `${label}: `,
          mismatches.length === 0
            ? [`${counted(files, 'file')} as published`, 'green']
            : [counted(mismatches.length, 'error'), 'red'],
        );
        for (const { path, kind } of mismatches) terminal.print(`  ${kind.padEnd(8)}${path}`);
        if (mismatches.length > 0) invocation.exitCode = 1;
      }
    });
}
