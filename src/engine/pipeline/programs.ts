import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { messageOf, UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import { declareOutputs, loadOwnStage } from '../contract/from-short-form.ts';
import type { StageType } from '../contract/stage.ts';
import { hashOf } from '../hash.ts';
import type { Installation } from '../installation.ts';
import type { Project } from '../project.ts';
import type { TrackedFiles } from '../tracked-files.ts';
import { codeHashes } from './code.ts';
import type { ExpandedStage } from './expand.ts';
import type { Code, Program } from './plan.ts';

/** The stage types under this prefix make a version's files. Pipelines do not name them. */
export const PUBLISHERS = 'report/';

/** The engine's own sources that shape a result, for each way of running a stage. */
const INVOKERS = {
  'built-in': ['src/engine/executors/invoke.ts'],
  module: ['src/engine/executors/invoke.ts', 'src/engine/contract/from-short-form.ts'],
  shell: ['src/engine/executors/shell-tables.ts'],
};

export interface LoadedProgram {
  readonly program: Program;
  readonly type: Pick<StageType, 'params' | 'inputs' | 'sparse' | 'describeBasis' | 'mixesResults'>;
  readonly files: 'required' | 'allowed' | 'refused';
  /** For a user's module, whose inputs have names but no schemas. */
  readonly inputNames?: readonly string[];
}

export function stageTypeNames({ manifest }: Installation): string[] {
  return Object.keys(manifest.stageTypes).filter((name) => !name.startsWith(PUBLISHERS));
}

function moduleUrl({ manifest, dist }: Installation, name: string): string {
  return new URL(manifest.stageTypes[name]?.module ?? name, dist).href;
}

export async function loadStageType(installation: Installation, name: string): Promise<StageType> {
  return (await import(moduleUrl(installation, name))).default;
}

/** Finds out what each stage runs, once for each stage type or module. */
export class Programs {
  readonly #project: Project;
  readonly #tracked: TrackedFiles;
  readonly #loaded = new Map<string, LoadedProgram>();

  constructor(project: Project, tracked: TrackedFiles) {
    this.#project = project;
    this.#tracked = tracked;
  }

  async of(stage: ExpandedStage): Promise<LoadedProgram> {
    const { uses, run, outputs } = stage.entry;
    if (run !== undefined && uses === undefined)
      return this.#withScripts(this.#shell(run, stage), stage);
    if (uses === undefined || run !== undefined) {
      throw new UsageError(`${stage.locate()}: stage "${stage.id}" needs either "uses" or "run".`);
    }
    if (outputs)
      throw new UsageError(
        `${stage.locate(['outputs'])}: only a "run" stage declares outputs here.`,
      );
    const loaded = this.#loaded.get(uses) ?? (await this.#load(uses, stage.locate(['uses'])));
    this.#loaded.set(uses, loaded);
    return this.#withScripts(loaded, stage);
  }

  async builtIn(name: string): Promise<LoadedProgram> {
    const { installation } = this.#project;
    const type = await loadStageType(installation, name);
    const code = this.#ownCode([
      installation.manifest.stageTypes[name]?.source ?? name,
      ...INVOKERS['built-in'],
    ]);
    const action = { kind: 'built-in', url: moduleUrl(installation, name) } as const;
    return {
      type,
      program: { uses: name, action, code, outputs: type.outputs },
      files: type.readsFiles ? 'required' : 'refused',
    };
  }

  async #load(uses: string, where: string): Promise<LoadedProgram> {
    if (/^\.\.?\//.test(uses)) return this.#module(uses, where);
    const names = stageTypeNames(this.#project.installation);
    if (names.includes(uses)) return this.builtIn(uses);
    const cure = /\.[cm]?[jt]s$/.test(uses) ? `Did you mean "./${uses}"?` : didYouMean(uses, names);
    throw new UsageError(`${where}: there is no stage type "${uses}". ${cure}`);
  }

  async #module(uses: string, where: string): Promise<LoadedProgram> {
    const path = this.#existingFile(uses, where);
    const { bundleModule } = await import('./bundle.ts');
    const bundled = await bundleModule(this.#project, uses, this.#tracked);
    const type = await loadOwnStage(bundled.bundle, `${where}: ${uses}`).catch((error: unknown) => {
      throw error instanceof UsageError
        ? error
        : new UsageError(`${where}: ${uses} failed to load: ${messageOf(error)}`);
    });
    const usesLibrary = bundled.imports[bundled.entry]?.includes('popflow');
    const library = usesLibrary ? ['src/index.ts'] : [];
    const code = {
      ...this.#ownCode([...INVOKERS.module, ...library]),
      ...codeHashes(bundled, [bundled.entry], dirname(path), this.#tracked),
    };
    const action = { kind: 'module', bundle: bundled.bundle } as const;
    return {
      type,
      program: { uses, action, code, outputs: type.outputs },
      files: 'allowed',
      inputNames: type.inputNames,
    };
  }

  #shell(command: string, { entry }: ExpandedStage): LoadedProgram {
    const outputs = declareOutputs(entry.outputs ?? {});
    const code = {
      ...this.#ownCode(INVOKERS.shell),
      'the declared outputs': hashOf(JSON.stringify(outputs)),
    };
    return {
      type: { params: z.record(z.string(), z.json()), inputs: 'any' },
      program: { uses: command, action: { kind: 'shell', command, outputs }, code, outputs },
      files: 'allowed',
    };
  }

  #withScripts(loaded: LoadedProgram, { entry, locate }: ExpandedStage): LoadedProgram {
    if (entry.scripts.length === 0) return loaded;
    const code = { ...loaded.program.code };
    for (const [index, script] of entry.scripts.entries()) {
      code[script] = hashOf(
        this.#tracked.read(this.#existingFile(script, locate(['scripts', index]))) ?? '',
      );
    }
    return { ...loaded, program: { ...loaded.program, code } };
  }

  #existingFile(name: string, where: string): string {
    const path = resolve(this.#project.root, name);
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) return path;
    throw new UsageError(
      `${where}: there is no file ${path}. Paths start at the folder that holds pipelines/.`,
    );
  }

  #ownCode(entries: readonly string[]): Code {
    const { manifest, root } = this.#project.installation;
    return codeHashes(manifest, entries, root, this.#tracked);
  }
}
