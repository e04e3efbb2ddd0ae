export type StageStatus = 'ran' | 'cached' | 'failed' | 'skipped';

export interface StageReport {
  readonly pipeline: string;
  readonly id: string;
  readonly status: StageStatus;
  /** Why it ran, failed or was skipped. */
  readonly reason: string;
}

export interface StageDetails extends StageReport {
  readonly fingerprint?: string;
  readonly seconds?: number;
  /** What the stage printed. */
  readonly output?: string;
  readonly warnings?: readonly string[];
  /** The warnings among what it printed. */
  readonly printedWarnings?: readonly string[];
  readonly headlines?: readonly string[];
}
