import { setFlagsFromString } from 'node:v8';

/**
 * V8's defaults suit long-running code and idle cores. With them, a third of a cold `run nightly`
 * goes to optimizing functions that have already finished. The flags change no result. They are
 * set only on the Node where they were measured, since their names change between releases.
 */
export function tuneForShortStages(): void {
  if (!process.versions.node.startsWith('20.')) return;
  setFlagsFromString('--interrupt-budget=400000');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=250');
  setFlagsFromString('--no-turbo-loop-peeling');
  setFlagsFromString('--no-parallel-scavenge');
  setFlagsFromString('--min-semi-space-size=32');
}
