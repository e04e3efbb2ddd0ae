import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import { type Plan, type PlannedStage, upstreamIds } from '../pipeline/plan.ts';

export interface SelectionOptions {
  readonly only?: readonly string[];
  readonly from?: readonly string[];
  readonly force?: boolean;
}

export interface Selection {
  /** The stages that `--only` names. */
  readonly targets: ReadonlySet<PlannedStage>;
  mayRun(stage: PlannedStage): boolean;
  /** The flag that makes a stage run although it is cached. */
  forcedBy(stage: PlannedStage): string | undefined;
}

function named(plan: Plan, flag: string, names: readonly string[]): Set<PlannedStage> {
  const stages = plan.pipelines.flatMap((pipeline) => pipeline.stages);
  const namesOf = ({ pipeline, id, family }: PlannedStage): string[] => [
    family,
    id,
    `${pipeline}/${family}`,
    `${pipeline}/${id}`,
  ];
  return new Set(
    names.flatMap((name) => {
      const matches = stages.filter((stage) => namesOf(stage).includes(name));
      if (matches.length > 0) return matches;
      const known = stages.map(({ pipeline, family }) =>
        name.includes('/') ? `${pipeline}/${family}` : family,
      );
      const pipelines = plan.pipelines.map((pipeline) => pipeline.name).join(', ');
      throw new UsageError(
        `${flag} ${name}: there is no such stage in ${pipelines}. ${didYouMean(name, known)}`,
      );
    }),
  );
}

export function selectStages(
  plan: Plan,
  { only = [], from = [], force }: SelectionOptions,
): Selection {
  const targets = named(plan, '--only', only);
  const needed = new Set(targets);
  const following = named(plan, '--from', from);
  for (const { stages } of plan.pipelines) {
    const byId = new Map(stages.map((stage) => [stage.id, stage]));
    const upstream = (stage: PlannedStage): PlannedStage[] =>
      upstreamIds(stage).flatMap((id) => byId.get(id) ?? []);
    for (const stage of stages)
      if (upstream(stage).some((each) => following.has(each))) following.add(stage);
    for (const stage of stages.toReversed())
      if (needed.has(stage)) for (const each of upstream(stage)) needed.add(each);
  }
  const mayRun = (stage: PlannedStage): boolean => only.length === 0 || needed.has(stage);
  return {
    targets,
    mayRun,
    forcedBy(stage) {
      if (targets.has(stage)) return '--only';
      if (following.has(stage)) return '--from';
      return force && mayRun(stage) ? '--force' : undefined;
    },
  };
}
