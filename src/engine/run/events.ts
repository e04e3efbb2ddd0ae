import type { StageDetails } from '../versions/stage-report.ts';

export type RunEvent =
  | { readonly type: 'planned'; readonly stages: number }
  | { readonly type: 'started' | 'ended'; readonly label: string }
  | { readonly type: 'settled'; readonly stage: StageDetails }
  | { readonly type: 'notice'; readonly message: string };
