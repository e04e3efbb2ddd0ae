import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describeError } from '../../errors.ts';
import type { Plan, PlannedPipeline } from '../pipeline/plan.ts';
import type { Project } from '../project.ts';
import { DamagedObjectError } from '../store/store.ts';
import type { Contents } from '../versions/contents.ts';
import { copyOut, latestVersion, recordPublication, writeVersion } from '../versions/publish.ts';
import type { Records } from '../versions/records.ts';
import type { StageDetails } from '../versions/stage-report.ts';
import { Scheduler, type SchedulerOptions, type Settled } from './scheduler.ts';
import { VersionFileMaker } from './version-files.ts';

export interface PassOptions extends SchedulerOptions {
  readonly project: Project;
  readonly plan: Plan;
  readonly settings: readonly string[];
}

export interface PipelineOutcome {
  readonly name: string;
  /** What was published. In a dry run: what would be, if all of it is in the cache. */
  readonly version?: string;
  readonly isNew?: boolean;
  /** What `latest` was before. */
  readonly previous?: string;
  /** Why publishing failed, where no stage did. */
  readonly fault?: string;
  /** For each stage that `--only` names, the folder with its result. */
  readonly results: Readonly<Record<string, string>>;
}

export interface Pass {
  readonly stages: readonly StageDetails[];
  readonly pipelines: readonly PipelineOutcome[];
  readonly metDamage: boolean;
}

interface Built {
  readonly pipeline: PlannedPipeline;
  readonly settled: readonly Settled[];
  readonly contents?: Contents;
  readonly fault?: string;
}

function rememberStages(
  records: Records,
  { pipeline, settled }: Built,
  isExperiment: boolean,
): void {
  const before = records.of(pipeline.name).stages;
  const stages: Record<string, (typeof before)[string]> = {};
  for (const { details, parts } of settled) {
    const { id, fingerprint, seconds = before[id]?.seconds } = details;
    if (fingerprint && parts) records.saveParts(fingerprint, parts);
    const last = fingerprint ? { fingerprint, seconds } : before[id];
    if (last) stages[id] = last;
  }
  if (!isExperiment) records.update(pipeline.name, { stages });
}

async function publish(
  options: PassOptions,
  { pipeline, settled }: Built,
  contents: Contents,
): Promise<boolean> {
  const { project, store, records, settings, onEvent } = options;
  const isNew = await writeVersion(project, store, pipeline.name, contents, (message) =>
    onEvent({ type: 'notice', message }),
  );
  const stages = Object.fromEntries(
    settled.map(({ details }) => [details.id, details.fingerprint ?? '']),
  );
  recordPublication(project, records, pipeline.name, {
    version: contents.version,
    build: { stages, files: contents.fingerprints },
    settings,
  });
  return isNew;
}

/** A result of `--only` is in the version if that holds it, and is written out beside the cache if not. */
async function locateResults(
  { project, store, selection }: PassOptions,
  fileMaker: VersionFileMaker,
  { pipeline, settled }: Built,
  version?: string,
): Promise<Record<string, string>> {
  const results: Record<string, string> = {};
  for (const target of settled.filter(({ stage }) => selection.targets.has(stage))) {
    const { id, outputs, published } = target.stage;
    if (version && published.length > 0) {
      results[id] = join(project.out, pipeline.name, version, id);
      continue;
    }
    const rendered = await fileMaker.outputs(
      target,
      published.length > 0 ? published : Object.keys(outputs),
    );
    if (!rendered?.files.length) continue;
    const folder = join(project.cache, 'preview', pipeline.name);
    results[id] = join(folder, id);
    rmSync(join(folder, id), { recursive: true, force: true });
    await copyOut(store, rendered.files, folder);
  }
  return results;
}

function giveNotices({ plan, files, onEvent }: PassOptions): void {
  for (const { name, stages } of plan.pipelines) {
    if (stages.some(({ published }) => published.length > 0)) continue;
    onEvent({
      type: 'notice',
      message: `No stage of ${name} has "publish", so its version holds no table.`,
    });
  }
  for (const { name, origin } of files.of({ files: Object.keys(plan.catalogue) })) {
    if (origin !== 'modified') continue;
    onEvent({
      type: 'notice',
      message: `data/raw/${name} is not the catalogue's file. It is used, and the package says so.`,
    });
  }
}

/** Goes once through all stages of all pipelines, and then publishes those that are whole. */
export async function runPass(options: PassOptions): Promise<Pass> {
  const { project, plan, records, settings, lanes, onEvent } = options;
  const scheduler = new Scheduler(options);
  const fileMaker = new VersionFileMaker(plan, scheduler, options.files);
  onEvent({
    type: 'planned',
    stages: plan.pipelines.reduce((count, { stages }) => count + stages.length, 0),
  });
  giveNotices(options);
  const built = await Promise.all(
    plan.pipelines.map(async (pipeline): Promise<Built> => {
      const pending = [...scheduler.start(pipeline).values()];
      const made = await fileMaker.version(pipeline, pending).then(
        (contents) => ({ contents }),
        (error: unknown) => ({ fault: describeError(error) }),
      );
      return { pipeline, settled: await Promise.all(pending), ...made };
    }),
  );

  let metDamage = scheduler.metDamage;
  const pipelines: PipelineOutcome[] = [];
  for (const each of built) {
    const { pipeline, contents, fault } = each;
    let outcome: PipelineOutcome = {
      name: pipeline.name,
      previous: latestVersion(project, pipeline.name),
      fault,
      results: {},
    };
    try {
      if (lanes) rememberStages(records, each, settings.length > 0);
      if (contents && !scheduler.stopping && !scheduler.metDamage) {
        outcome = {
          ...outcome,
          version: contents.version,
          isNew: lanes && (await publish(options, each, contents)),
        };
      }
      if (lanes)
        outcome = {
          ...outcome,
          results: await locateResults(options, fileMaker, each, outcome.version),
        };
    } catch (error) {
      metDamage ||= error instanceof DamagedObjectError || scheduler.metDamage;
      outcome = { ...outcome, fault: describeError(error) };
    }
    pipelines.push(outcome);
  }
  return {
    stages: built.flatMap(({ settled }) => settled.map(({ details }) => details)),
    pipelines,
    metDamage,
  };
}
