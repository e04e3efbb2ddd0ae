import { join } from 'node:path';
import { readCachedJson, writeAtomically } from '../files.ts';
import { hashOf } from '../hash.ts';
import type { Project } from '../project.ts';
import type { Plan, PlanRequest } from './plan.ts';
import { stillHolds, type Testimony, Witness } from './witness.ts';

interface CachedPlan {
  /** Of `json`. A plan holds commands and parameters, so a damaged one must never be used. */
  readonly hash: string;
  readonly json: string;
}

export interface LoadedPlan {
  readonly plan: Plan;
  /** Keeps the plan for the next time. Commands that only look do not call it. */
  remember(): void;
}

/**
 * Validating needs the YAML parser, zod and every stage type in use, which take longer to load than a run with
 * nothing to do. So a plan is kept, and used again while every file that went into it has the same bytes.
 */
export async function loadPlan(project: Project, { pipelines, settings }: PlanRequest): Promise<LoadedPlan> {
  const { root, manifest } = project.installation;
  const key = JSON.stringify([manifest.id, root, project.root, process.version, pipelines, settings]);
  const path = join(project.cache, 'plans', hashOf(key));
  const cached = readCachedJson(path) as Partial<CachedPlan> | null | undefined;
  if (typeof cached?.json === 'string' && hashOf(cached.json) === cached.hash) {
    const { plan, testimony }: { plan: Plan; testimony: Testimony } = JSON.parse(cached.json);
    if (stillHolds(testimony)) return { plan, remember() {} };
  }
  const { compilePlan } = await import('./compile.ts');
  const witness = new Witness();
  const plan = await compilePlan(project, { pipelines, settings }, witness);
  const json = JSON.stringify({ plan, testimony: witness.testimony });
  return {
    // Through JSON here too, so that a fresh plan and a kept one cannot differ.
    plan: JSON.parse(json).plan,
    remember: () => writeAtomically(path, JSON.stringify({ hash: hashOf(json), json } satisfies CachedPlan)),
  };
}
