import { nextChange } from '../../engine/run/watch.ts';
import { TrackedFiles } from '../../engine/tracked-files.ts';
import { describeError } from '../../errors.ts';
import type { Invocation } from './invocation.ts';

/** Runs, and runs again each time a file that the last run looked at changes, until the signal. */
export async function runOnEveryChange(
  invocation: Invocation,
  signal: AbortSignal,
  run: (tracked: TrackedFiles, isFirst: boolean) => Promise<void>,
): Promise<void> {
  const { terminal } = invocation;
  for (let isFirst = true; ; isFirst = false) {
    const tracked = new TrackedFiles();
    try {
      await run(tracked, isFirst);
    } catch (error) {
      const hasFiles = Object.keys(tracked.states.hashes).length > 0;
      if (signal.aborted || !hasFiles) throw error;
      terminal.printError(describeError(error));
      invocation.exitCode = 1;
    }
    if (signal.aborted) return;
    terminal.printNotice('Watching for changes. Ctrl-C stops.');
    const change = await nextChange(tracked.states, signal);
    if (!change) return;
    terminal.printNotice(`${invocation.displayPath(change.path)} ${change.verb}.`);
  }
}
