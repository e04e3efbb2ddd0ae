import { join } from 'node:path';
import type { Project } from '../../engine/project.ts';
import type { PipelineOutcome } from '../../engine/run/build-pipelines.ts';
import type { RunResult } from '../../engine/run/run.ts';
import type { StageDetails } from '../../engine/versions/stage-report.ts';
import type { Invocation } from '../shared/invocation.ts';

import type { Terminal } from '../shared/terminal.ts';
import { aligned, counted, indented } from '../shared/words.ts';

export function statusCounts(stages: readonly StageDetails[]): string {
  const counts = ['ran', 'cached', 'failed', 'skipped'].map(
    (status) => [stages.filter((stage) => stage.status === status).length, status] as const,
  );
  return counts
    .flatMap(([count, status]) => (count > 0 || status === 'ran' ? `${count} ${status}` : []))
    .join(', ');
}

function verdict(
  { version, isNew, previous }: PipelineOutcome,
  stages: readonly StageDetails[],
  result: RunResult,
  isExperiment: boolean,
): string {
  if (version && isExperiment) return `experiment ${version}; latest is left alone`;
  if (version)
    return version === previous
      ? `${version} is up to date`
      : `published ${version}${isNew ? '' : ' again'}`;
  const stays = previous ? `; latest stays ${previous}` : '';
  if (result.outcome === 'interrupted') return `not published, as the run was interrupted${stays}`;
  if (result.outcome === 'failed') return `not published${stays}`;
  const stale = stages.filter(({ status }) => status === 'skipped').map(({ id }) => id);
  return `not published, as other stages are stale (${stale.join(', ')})${stays}`;
}

/** What ran, the headline results, and where they are. */
export function printSummary(
  invocation: Invocation,
  project: Project,
  result: RunResult,
  isExperiment: boolean,
): void {
  const { terminal } = invocation;
  for (const pipeline of result.pipelines) {
    const stages = result.stages.filter((stage) => stage.pipeline === pipeline.name);
    terminal.print(
      [pipeline.name, 'bold'],
      `: ${verdict(pipeline, stages, result, isExperiment)} `,
      [`(${statusCounts(stages)})`, 'dim'],
    );
    if (pipeline.version) {
      if (pipeline.version !== pipeline.previous)
        for (const headline of stages.flatMap(({ headlines = [] }) => headlines))
          terminal.print(`  ${headline}`);
      terminal.print(
        `  Tables and report.html: ${invocation.displayPath(join(project.out, pipeline.name, isExperiment ? pipeline.version : 'latest'))}`,
      );
    }
    for (const [id, folder] of Object.entries(pipeline.results))
      terminal.print(`  Result of ${id}: ${invocation.displayPath(folder)}`);
  }
}

/** Failures once more, together, where the end of a log shows them. */
export function printFailures(
  terminal: Terminal,
  { stages, pipelines, outcome }: RunResult,
  keepGoing: boolean,
): void {
  const failures = [
    ...stages
      .filter(({ status }) => status === 'failed')
      .map(({ pipeline, id, reason }) => [`${pipeline}/${id}`, reason] as const),
    ...pipelines.flatMap(({ name, error }) =>
      error ? [[`publishing ${name}`, error] as const] : [],
    ),
  ];
  if (outcome === 'interrupted')
    terminal.printNotice('Interrupted. Finished stages are kept for the next run.');
  if (failures.length === 0) return;
  terminal.printNotice([`${counted(failures.length, 'failure')}:`, 'red']);
  for (const [label, reason] of failures)
    terminal.printNotice(`  ${label}\n${indented(reason, 4)}`);
  if (!keepGoing && pipelines.length > 1)
    terminal.printNotice(
      'With --keep-going, the pipelines that a failure does not touch are published.',
    );
}

/** What a dry run found. */
export function printStatus(
  terminal: Terminal,
  { stages, pipelines }: RunResult,
  isExperiment: boolean,
): void {
  for (const { name, version, previous } of pipelines) {
    const own = stages.filter(({ pipeline }) => pipeline === name);
    const stale = own.filter(({ status }) => status !== 'cached');
    if (stale.length > 0)
      terminal.print(
        [name, 'bold'],
        `: ${stale.length} of ${counted(own.length, 'stage')} may run`,
      );
    else if (version && (version === previous || isExperiment))
      terminal.print([name, 'bold'], ': ', ['up to date', 'green'], ` (${version})`);
    else
      terminal.print(
        [name, 'bold'],
        `: every stage is cached, and a run would ${version ? `publish ${version}` : 'write the files again'}`,
      );
    for (const line of aligned(
      stale.map(({ id, reason }) => [id, reason.replace(/^would run: /, '')]),
    ))
      terminal.print(`  ${line}`);
  }
}

export function runJson({ stages, versions }: RunResult): string {
  return `${JSON.stringify({ stages: stages.map(({ pipeline, id, status, reason }) => ({ pipeline, id, status, reason })), versions }, null, 2)}\n`;
}
