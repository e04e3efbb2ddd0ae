import { type Command, Option } from 'commander';
import { loadPlan } from '../../engine/pipeline/load-plan.ts';
import {
  type PlannedPipeline,
  type PlannedStage,
  upstreamIds,
} from '../../engine/pipeline/plan.ts';
import { DEFAULT_PIPELINE, examples, orDefault, projectOf } from '../shared/context.ts';
import { print } from '../shared/terminal.ts';
import { aligned, counted } from '../shared/words.ts';

const typeOf = ({ action, uses }: PlannedStage): string =>
  action.kind === 'shell' ? 'shell command' : uses;

function printText({ name, stages }: PlannedPipeline): void {
  print([name, 'bold']);
  const rows = stages.map((stage) => {
    const files = stage.files.length > 1 ? [counted(stage.files.length, 'file')] : stage.files;
    const sources = [...upstreamIds(stage), ...files];
    return [stage.id, typeOf(stage), sources.length > 0 ? `← ${sources.join(', ')}` : ''];
  });
  for (const line of aligned(rows)) print(`  ${line}`);
}

/** Nodes are numbered, since a stage may be called `end` or another of Mermaid's own words. */
function printMermaid({ name, stages }: PlannedPipeline, number: number): void {
  const node = (id: string): string => `p${number}s${stages.findIndex((stage) => stage.id === id)}`;
  print(`  subgraph p${number}["${name}"]`);
  for (const stage of stages)
    print(`    ${node(stage.id)}["${stage.id}<br>${typeOf(stage).replace(/[^\w ./-]/g, '_')}"]`);
  for (const stage of stages)
    for (const id of upstreamIds(stage)) print(`    ${node(id)} --> ${node(stage.id)}`);
  print('  end');
}

export function addGraph(program: Command): void {
  program
    .command('graph')
    .description('Show the stages and what each reads from')
    .argument('[pipeline...]', `pipelines or groups (default: ${DEFAULT_PIPELINE})`)
    .addOption(
      new Option('--format <format>', 'how to draw it')
        .choices(['text', 'mermaid'])
        .default('text'),
    )
    .addHelpText('after', examples('graph japan --format mermaid'))
    .action(async (names: string[], { format }: { format: string }, command: Command) => {
      const { plan } = await loadPlan(projectOf(command), {
        pipelines: orDefault(names),
        settings: [],
      });
      if (format === 'mermaid') print('flowchart LR');
      plan.pipelines.forEach(format === 'mermaid' ? printMermaid : printText);
    });
}
