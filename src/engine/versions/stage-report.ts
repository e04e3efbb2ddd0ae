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
  /** For a stage that splits by place: how many it computed, and in how many tasks. */
  readonly parts?: { readonly places: number; readonly computed: number; readonly tasks: number };
  /** What the stage printed. */
  readonly output?: string;
  readonly warnings?: readonly string[];
  /** The warnings among what it printed. */
  readonly printedWarnings?: readonly string[];
  readonly headlines?: readonly string[];
}
