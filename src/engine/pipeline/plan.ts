import type { OutputDeclarations } from '../contract/stage.ts';
import type { LinkedModule } from '../modules/linked-module.ts';

export type Json =
  null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

export interface ModuleAction {
  readonly kind: 'module';
  readonly module: LinkedModule;
  /** By real path, the hashes that the user's files had when they were fingerprinted. */
  readonly hashes: Readonly<Record<string, string>>;
}

export type Action =
  | { readonly kind: 'built-in'; readonly url: string }
  | ModuleAction
  | { readonly kind: 'shell'; readonly command: string; readonly outputs: OutputDeclarations };

/** Source files by their hashes, and packages (as `package:NAME`) by their versions. */
export type Code = Readonly<Record<string, string>>;

/** What a stage does, apart from any pipeline. */
export interface Program {
  /** The stage type, the module's path, or the shell command. */
  readonly uses: string;
  readonly action: Action;
  readonly code: Code;
  readonly outputs: OutputDeclarations;
}

export interface OutputReference {
  readonly stage: string;
  readonly output: string;
}

export interface PlannedStage extends Program {
  readonly pipeline: string;
  readonly id: string;
  /** The id in the pipeline file, which differs from `id` for the stages of a matrix. */
  readonly family: string;
  readonly params: Json;
  readonly files: readonly string[];
  readonly inputs: Readonly<Record<string, readonly OutputReference[]>>;
  readonly published: readonly string[];
  /** The outputs that `publish` lists by name. One of them that is empty is warned of. */
  readonly promised: readonly string[];
  readonly sparse: boolean;
  /**
   * What its results rest on, such as `UN 2019 revision; base year 2020`. Shown with its headlines
   * and charts.
   */
  readonly basis: string;
  readonly timeoutSeconds?: number;
  readonly retries: number;
}

export interface PlannedPipeline {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  /** Each after the stages that it reads from. */
  readonly stages: readonly PlannedStage[];
}

export interface Source {
  readonly id: string;
  readonly title: string;
  /**
   * Its short name, shown beside results. Empty for a source of names or outlines. Default: the
   * title.
   */
  readonly label?: string;
  readonly citation: string;
  readonly licence: string;
  readonly referenceDate?: string;
  readonly synthetic: boolean;
}

export interface CatalogueFile {
  readonly source: Source;
  /** None for the files that come with popflow. */
  readonly url?: string;
  readonly sha256?: string;
}

/** Pipelines that have been validated. Plain data, so that it can be cached. */
export interface Plan {
  readonly pipelines: readonly PlannedPipeline[];
  /** The catalogue's entries for the files that these pipelines read, by path below `data/raw`. */
  readonly catalogue: Readonly<Record<string, CatalogueFile>>;
  /**
   * The programs that turn a table into its published files, and a version's tables into its
   * report.
   */
  readonly publishers: { readonly table: Program; readonly report: Program };
}

export interface PlanRequest {
  readonly pipelines: readonly string[];
  /** Each as `KEY=VALUE`. */
  readonly settings: readonly string[];
}

export function upstreamIds(stage: Pick<PlannedStage, 'inputs'>): string[] {
  return [
    ...new Set(
      Object.values(stage.inputs).flatMap((references) => references.map(({ stage }) => stage)),
    ),
  ];
}

export function referenceName({ stage, output }: OutputReference): string {
  return `${stage}.${output}`;
}
