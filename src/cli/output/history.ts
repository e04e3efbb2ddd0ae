import type { StageLogFile } from '../../engine/stage-logs.ts';
import type { RunRecord } from '../../engine/versions/records.ts';
import type { Terminal } from '../shared/terminal.ts';
import { indented } from '../shared/words.ts';
import { statusCounts } from './run-summary.ts';

export interface ListedVersion {
  readonly pipeline: string;
  readonly version: string;
  readonly time: string;
  /** Its tags, and whether it is the latest, an experiment or removed. */
  readonly names: readonly string[];
}

const timeOf = (iso: string): string => `${iso.slice(0, 10)} ${iso.slice(11, 19)}Z`;

function versionCells({ pipeline, version, time, names }: ListedVersion): string[] {
  return [`${pipeline}@${version}`, timeOf(time), names.join(', ')];
}

function runCells(run: RunRecord): string[] {
  const { id, outcome, seconds, commit, versions } = run;
  const published = run.pipelines.map((name) =>
    versions[name] ? `${name}@${versions[name]}` : name,
  );
  return [
    id,
    outcome,
    seconds === undefined ? '' : `${seconds.toFixed(1)} s`,
    statusCounts(run.stages),
    commit ? `git:${commit.slice(0, 8)}` : '',
    published.join(' '),
  ];
}

export function printHistory(
  terminal: Terminal,
  versions: readonly ListedVersion[],
  runs: readonly RunRecord[],
): void {
  if (runs.length + versions.length === 0) {
    terminal.print('Nothing has run here yet.');
    return;
  }
  terminal.print(['Versions', 'bold']);
  terminal.printColumns(versions.map(versionCells));
  terminal.print(['Runs', 'bold']);
  terminal.printColumns(runs.map(runCells));
}

/** One run in full, with what each stage printed. */
export function printRun(terminal: Terminal, run: RunRecord, logs: readonly StageLogFile[]): void {
  const software = `popflow ${run.popflow} on Node ${run.node}`;
  const settings = run.settings.map((each) => ` --set ${each}`).join('');
  terminal.print([runCells(run).filter(Boolean).join('  '), 'bold']);
  terminal.print(`Started ${timeOf(run.started)} with ${software}${settings}`);
  for (const { pipeline, id, status, reason, seconds, output, warnings = [] } of run.stages) {
    const duration = seconds === undefined ? '' : `${seconds.toFixed(1)} s, `;
    terminal.print(`${status.padEnd(8)}${pipeline}/${id}`, [`  ${duration}${reason}`, 'dim']);
    for (const warning of warnings) terminal.print(indented(`warning: ${warning}`, 10));
    if (output) terminal.print(indented(output, 10));
  }
  for (const { stage, path, output } of logs) {
    terminal.print(`Output of ${stage}: ${path}`);
    // A run that is still going, or was killed, has not recorded its stages.
    const recorded = run.stages.find(({ pipeline, id }) => `${pipeline}/${id}` === stage);
    if (!recorded?.output) terminal.print(indented(output, 10));
  }
}
