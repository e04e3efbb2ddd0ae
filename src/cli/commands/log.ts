import type { Command } from 'commander';
import type { Project } from '../../engine/project.ts';
import { latestVersion } from '../../engine/versions/publish.ts';
import { Records, type RunRecord } from '../../engine/versions/records.ts';
import { versionsOf } from '../../engine/versions/reference.ts';
import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import { statusCounts } from '../output/run-summary.ts';
import type { Invocation } from '../shared/invocation.ts';
import { atLeast, examples } from '../shared/options.ts';
import type { Terminal } from '../shared/terminal.ts';
import { aligned, indented } from '../shared/words.ts';

const timeOf = (iso: string): string => `${iso.slice(0, 10)} ${iso.slice(11, 19)}Z`;

function versionsIn(
  project: Project,
  records: Records,
  pipeline: string,
): { pipeline: string; version: string; time: string; names: string[] }[] {
  const { publications, tags } = records.of(pipeline);
  const [present, latest] = [versionsOf(project, pipeline), latestVersion(project, pipeline)];
  return publications
    .filter(
      (each, index) =>
        index === publications.findLastIndex(({ version }) => version === each.version),
    )
    .reverse()
    .map(({ version, time, settings }) => {
      const names = [
        ...(version === latest ? ['latest'] : []),
        ...Object.keys(tags).filter((tag) => tags[tag] === version),
        ...(settings ? [`experiment: ${settings.join(' ')}`] : []),
        ...(present.includes(version) ? [] : ['removed']),
      ];
      return { pipeline, version, time, names };
    });
}

function runCells({
  id,
  outcome,
  seconds,
  stages,
  commit,
  versions,
  pipelines,
}: RunRecord): string[] {
  const published = pipelines
    .map((name) => (versions[name] ? `${name}@${versions[name]}` : name))
    .join(' ');
  return [
    id,
    outcome,
    seconds === undefined ? '' : `${seconds.toFixed(1)} s`,
    statusCounts(stages),
    commit ? `git:${commit.slice(0, 8)}` : '',
    published,
  ];
}

function printRun(terminal: Terminal, run: RunRecord): void {
  terminal.print([runCells(run).filter(Boolean).join('  '), 'bold']);
  terminal.print(
    `Started ${timeOf(run.started)} with popflow ${run.popflow} on Node ${run.node}${run.settings.map((each) => ` --set ${each}`).join('')}`,
  );
  for (const { pipeline, id, status, reason, seconds, output, warnings = [] } of run.stages) {
    terminal.print(`${status.padEnd(8)}${pipeline}/${id}`, [
      `  ${seconds === undefined ? '' : `${seconds.toFixed(1)} s, `}${reason}`,
      'dim',
    ]);
    for (const text of [
      ...warnings.map((warning) => `warning: ${warning}`),
      ...(output ? [output] : []),
    ])
      terminal.print(indented(text, 10));
  }
}

export function addLog(program: Command, invocation: Invocation): void {
  const { terminal } = invocation;
  program
    .command('log')
    .description('List versions and runs, newest first')
    .argument('[pipeline]', 'only this pipeline')
    .option('--run <id>', 'one run in full, with what each stage printed: its id, or "last"')
    .option('-n, --limit <n>', 'how many runs, and versions of each pipeline', atLeast(1), 10)
    .option('--json', 'print JSON')
    .addHelpText('after', examples('log curves', 'log --run last'))
    .action(
      async (
        pipeline: string | undefined,
        flags: { run?: string; limit: number; json?: boolean },
        command: Command,
      ) => {
        const project = invocation.project(command);
        const records = new Records(project);
        const runs: RunRecord[] = [];
        for (const run of records.runs()) {
          const isAsked = flags.run === undefined || flags.run === 'last' || run.id === flags.run;
          if (isAsked && (pipeline === undefined || run.pipelines.includes(pipeline)))
            runs.push(run);
          if (runs.length === (flags.run === undefined ? flags.limit : 1)) break;
        }
        const known = records.pipelines();
        if (pipeline !== undefined && runs.length === 0 && !known.includes(pipeline)) {
          throw new UsageError(
            `No pipeline "${pipeline}" has run here. ${didYouMean(pipeline, known)}`,
          );
        }
        if (flags.run !== undefined) {
          if (!runs[0])
            throw new UsageError(`There is no run "${flags.run}". "popflow log" lists them.`);
          return flags.json
            ? void (await terminal.printData(`${JSON.stringify(runs[0], null, 2)}\n`))
            : printRun(terminal, runs[0]);
        }
        const versions = known
          .filter((name) => name === (pipeline ?? name))
          .flatMap((name) => versionsIn(project, records, name).slice(0, flags.limit));
        if (flags.json)
          return void (await terminal.printData(
            `${JSON.stringify({ versions, runs }, null, 2)}\n`,
          ));
        if (runs.length + versions.length === 0) return terminal.print('Nothing has run here yet.');
        terminal.print(['Versions', 'bold']);
        for (const line of aligned(
          versions.map((each) => [
            `${each.pipeline}@${each.version}`,
            timeOf(each.time),
            each.names.join(', '),
          ]),
        ))
          terminal.print(`  ${line}`);
        terminal.print(['Runs', 'bold']);
        for (const line of aligned(runs.map(runCells))) terminal.print(`  ${line}`);
      },
    );
}
