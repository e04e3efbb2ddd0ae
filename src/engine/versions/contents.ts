import type { PackageSource, VersionFile } from './data-package.ts';

/** What the report is told besides the tables, which reach it as inputs named `STAGE/TABLE`. */
export interface ReportFacts {
  readonly pipeline: string;
  readonly title: string;
  readonly description: string;
  readonly sources: readonly PackageSource[];
  /** The published files that are not tables. */
  readonly attachments: readonly string[];
  /** What the stages warned of, each after its stage's id. */
  readonly warnings: readonly string[];
  /** For each stage, the sources and base year that its results rest on. */
  readonly basis: Readonly<Record<string, string>>;
}

/** A version before it is on disk. */
export interface Contents {
  readonly version: string;
  /** Held in the store. */
  readonly files: readonly VersionFile[];
  /** Made here, `SHA256SUMS` last. */
  readonly texts: ReadonlyMap<string, string>;
  readonly fingerprints: readonly string[];
}
