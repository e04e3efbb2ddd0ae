import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import type { Project } from '../project.ts';
import type { TrackedFiles } from '../tracked-files.ts';
import { errorOf } from '../yaml/validate.ts';
import { below } from '../yaml/yaml-file.ts';
import { withInheritedBasis } from './basis.ts';
import { readCatalogue } from './catalogue.ts';
import { type Definition, readDefinitions } from './definition.ts';
import { expandStages } from './expand.ts';
import type {
  CatalogueFile,
  Json,
  Plan,
  PlannedPipeline,
  PlannedStage,
  PlanRequest,
} from './plan.ts';
import { Programs, PUBLISHERS } from './programs.ts';
import { parseSettings, type Setting } from './settings.ts';
import { inDependencyOrder, type LoadedStage, wireInputs } from './wiring.ts';

/** Reads and validates pipelines. Throws a `UsageError` with the file and line of each error. */
export async function compilePlan(
  project: Project,
  request: PlanRequest,
  tracked: TrackedFiles,
  signal?: AbortSignal,
): Promise<Plan> {
  const definitions = readDefinitions(project, request.pipelines, tracked);
  const settings = parseSettings(request.settings, definitions);
  const programs = new Programs(project, tracked, signal);
  const catalogue = readCatalogue(project, tracked);
  const pipelines = await mapCollectingErrors(definitions, (definition) =>
    compilePipeline(definition, settings, programs, catalogue),
  );
  const files = new Set(pipelines.flatMap(({ stages }) => stages.flatMap((stage) => stage.files)));
  return {
    pipelines,
    catalogue: Object.fromEntries([...catalogue].filter(([name]) => files.has(name))),
    publishers: {
      table: (await programs.builtIn(`${PUBLISHERS}table`)).program,
      report: (await programs.builtIn(`${PUBLISHERS}html`)).program,
    },
  };
}

/** Goes on after an error, so that the user sees them all at once. */
async function mapCollectingErrors<T, R>(
  items: readonly T[],
  map: (item: T) => R | Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  const errors = new Set<string>();
  for (const item of items) {
    try {
      results.push(await map(item));
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      errors.add(error.message);
    }
  }
  if (errors.size > 0) throw new UsageError([...errors].join('\n'));
  return results;
}

async function compilePipeline(
  definition: Definition,
  settings: readonly Setting[],
  programs: Programs,
  catalogue: ReadonlyMap<string, CatalogueFile>,
): Promise<PlannedPipeline> {
  const { name, title, description } = definition;
  const expanded = expandStages(definition, settings);
  const loaded = await mapCollectingErrors(expanded, async (stage) => ({
    ...stage,
    ...(await programs.of(stage, expanded)),
  }));
  const stages = await mapCollectingErrors(loaded, (stage) => compileStage(name, stage, loaded));
  const locate = (id: string): string =>
    loaded.find((stage) => stage.id === id)?.locate(['inputs']) ?? name;
  const mixing = new Set(loaded.filter(({ type }) => type.mixesResults).map(({ id }) => id));
  const ordered = inDependencyOrder(stages, locate);
  return {
    name,
    title,
    description,
    stages: withInheritedBasis(ordered, catalogue, (id) => mixing.has(id)),
  };
}

function compileStage(
  pipeline: string,
  stage: LoadedStage,
  stages: readonly LoadedStage[],
): PlannedStage {
  const { id, family, entry, type, program, locate } = stage;
  if (stage.files === 'required' && entry.files.length === 0) {
    throw new UsageError(
      `${locate()}: stage "${id}" needs "files": a list of paths below data/raw.`,
    );
  }
  if (stage.files === 'refused' && entry.files.length > 0) {
    throw new UsageError(
      `${locate(['files'])}: ${program.uses} reads no files. Read them in an ingest/auto stage.`,
    );
  }
  const checked = stage.checkParams(stage);
  if ('problems' in checked)
    throw errorOf(checked.problems, below(locate, 'with'), `parameters of "${id}"`);
  return {
    ...program,
    pipeline,
    id,
    family,
    params: checked.params as Json,
    files: entry.files,
    inputs: wireInputs(stage, stages),
    published: publishedOutputs(stage),
    promised: Array.isArray(entry.publish) ? entry.publish : [],
    sparse: type.sparse === true,
    basis: checked.basis,
    timeoutSeconds: entry.timeout,
    retries: entry.retries,
  };
}

function publishedOutputs({ id, entry: { publish }, program, locate }: LoadedStage): string[] {
  const outputs = Object.keys(program.outputs);
  const wanted = Array.isArray(publish) ? publish : publish ? outputs : [];
  const unknown = wanted.find((name) => !outputs.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(
      `${locate(['publish'])}: stage "${id}" has no table "${unknown}". ` +
        `${didYouMean(unknown, outputs)}`,
    );
  }
  const fileNames = Object.entries(program.outputs).flatMap(([name, output]) =>
    'file' in output ? [output.file] : [`${name}.csv`, `${name}.json`],
  );
  const doubled = fileNames.find((name, index) => fileNames.indexOf(name) !== index);
  if (doubled)
    throw new UsageError(
      `${locate(['outputs'])}: two outputs of "${id}" are both ${doubled}. Rename one.`,
    );
  return outputs.filter((name) => wanted.includes(name));
}
