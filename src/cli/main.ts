import { Command, CommanderError } from 'commander';
import { describeError, UsageError } from '../errors.ts';
import { addDiff } from './commands/diff.ts';
import { addFetch } from './commands/fetch.ts';
import { addGc } from './commands/gc.ts';
import { addGraph } from './commands/graph.ts';
import { addInit } from './commands/init.ts';
import { addInspect } from './commands/inspect.ts';
import { addLog } from './commands/log.ts';
import { addRun } from './commands/run.ts';
import { addStatus } from './commands/status.ts';
import { addTag } from './commands/tag.ts';
import { addVerify } from './commands/verify.ts';
import { addWorker } from './commands/worker.ts';
import { interruption, projectOf } from './shared/context.ts';
import { flush, printError } from './shared/terminal.ts';

const program = new Command('popflow')
  .description('Reproducible population analysis: raw files in, versioned CSV and JSON out.')
  .option('-C, --directory <dir>', "work on this folder's pipelines/ and data/", '.')
  .version(projectOf().installation.manifest.version)
  .showHelpAfterError('"popflow COMMAND --help" shows the options, with an example.')
  .addHelpText(
    'after',
    '\nExamples:\n  popflow run\n  popflow fetch nightly && popflow run nightly',
  )
  .configureOutput({ outputError: (text, write) => write(text.replace(/:\/\/\S*@/g, '://')) })
  .exitOverride();

for (const add of [
  addRun,
  addStatus,
  addFetch,
  addInspect,
  addDiff,
  addLog,
  addTag,
  addVerify,
  addGc,
  addGraph,
  addInit,
  addWorker,
]) {
  add(program);
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (!interruption.exitCode) {
    printError(describeError(error));
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
await flush();
// A user's module or a lost connection may keep the event loop alive.
process.exit(interruption.exitCode ?? process.exitCode);
