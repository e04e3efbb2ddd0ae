import { encodeTable } from '../../tables/binary.ts';
import { canonical } from '../../tables/canonical.ts';
import { stackAs, stackedSchema } from '../../tables/conform.ts';
import type { Schema } from '../../tables/schema.ts';
import { Table } from '../../tables/table.ts';
import { declareOutputs, type RunnableStage } from '../contract/full-form.ts';
import { checkedResults, type Output } from '../contract/results.ts';
import { storeFolder } from '../store/folders.ts';
import type { StageResult, Store, StoredOutput } from '../store/store.ts';
import type { Task, TaskInput } from './executor.ts';
import { RecentTables } from './recent-tables.ts';

const recent = new RecentTables();

export function loadInput(store: Store, { hashes }: TaskInput, wanted?: Schema): Table {
  const tables = hashes.map((hash) => recent.get(store, hash));
  return stackAs(wanted ?? stackedSchema(tables.map(({ schema }) => schema)), tables);
}

export function storeOutput(store: Store, name: string, output: Output): StoredOutput {
  if (output instanceof Table)
    return { ...store.put(encodeTable(canonical(output))), rows: output.numRows };
  if (typeof output === 'string' || output instanceof Uint8Array) return store.put(output);
  return storeFolder(store, name, Object.keys(output), (file) => output[file] ?? '');
}

/** A sparse stage fills only some of its tables, but never none. */
export function emptyOutputWarnings(outputs: StageResult['outputs'], sparse = false): string[] {
  const warnings = Object.entries(outputs).flatMap(([name, { rows, files }]) => {
    if (rows === 0) return `The table "${name}" has no rows.`;
    return files?.length === 0 ? `The folder "${name}" has no files.` : [];
  });
  if (!sparse) return warnings;
  return warnings.length === Object.keys(outputs).length
    ? ['Every table of this stage has no rows. Check its parameters and inputs.']
    : [];
}

/** Runs a stage type on tables from the store, and puts what it makes there. */
export async function invoke(type: RunnableStage, task: Task, store: Store): Promise<StageResult> {
  const inputs: Record<string, Table> = {};
  for (const [name, input] of Object.entries(task.inputs)) {
    const declared = type.inputs === 'any' ? undefined : type.inputs[name];
    inputs[name] = loadInput(
      store,
      input,
      declared && 'optional' in declared ? declared.optional : declared,
    );
  }
  const warnings = new Set<string>();
  const headlines: string[] = [];
  const returned = await type.run({
    params: task.params,
    inputs,
    files: task.files.map(({ name, path, source }) => ({ name, path, source })),
    warn: (message) => warnings.add(String(message)),
    headline: (message) => headlines.push(String(message)),
  });
  const chosen = type.outputsFor && declareOutputs(type.outputsFor(task.params));
  const produced = checkedResults(chosen ?? type.outputs, returned);
  const outputs: Record<string, StoredOutput> = {};
  for (const [name, output] of Object.entries(produced))
    outputs[name] = storeOutput(store, name, output);
  for (const warning of emptyOutputWarnings(outputs, type.sparse)) warnings.add(warning);
  return { outputs, warnings: [...warnings], headlines };
}
