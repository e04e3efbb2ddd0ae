import { type PlannedStage, upstreamIds } from '../pipeline/plan.ts';
import type { RawFiles } from '../sources/raw-files.ts';

const GUESSED_SECONDS = 0.3;
const GUESSED_SECONDS_PER_BYTE = 4e-7;

/**
 * For each stage, the seconds from its start to the end of the longest chain that waits for it. A
 * stage is expected to take as long as last time, and a new one as long as its files are large.
 */
export function chainLengths(
  stages: readonly PlannedStage[],
  files: RawFiles,
  lastSeconds: (stage: PlannedStage) => number | undefined,
): Map<string, number> {
  const lengths = new Map<string, number>();
  for (const stage of stages.toReversed()) {
    const bytes = files.of(stage).reduce((sum, file) => sum + file.bytes, 0);
    const length =
      (lengths.get(stage.id) ?? 0) +
      (lastSeconds(stage) ?? GUESSED_SECONDS + bytes * GUESSED_SECONDS_PER_BYTE);
    lengths.set(stage.id, length);
    for (const id of upstreamIds(stage)) lengths.set(id, Math.max(lengths.get(id) ?? 0, length));
  }
  return lengths;
}
