import { encodeTable } from '../../tables/binary.ts';
import { canonical } from '../../tables/canonical.ts';
import { stackAs } from '../../tables/conform.ts';
import type { Schema } from '../../tables/schema.ts';
import { Table } from '../../tables/table.ts';
import type { RunnableStage } from '../contract/full-form.ts';
import { checkedResults } from '../contract/results.ts';
import type { StageResult, Store, StoredOutput } from '../store/store.ts';
import type { Task, TaskInput } from './executor.ts';
import { RecentTables } from './recent-tables.ts';

const recent = new RecentTables();

export function loadInput(store: Store, { hashes }: TaskInput, wanted?: Schema): Table {
  const tables = hashes.map((hash) => recent.get(store, hash));
  return stackAs(wanted ?? (tables[0] as Table).schema, tables);
}

export function storeOutput(store: Store, output: Table | string | Uint8Array): StoredOutput {
  if (!(output instanceof Table)) return store.put(output);
  return { ...store.put(encodeTable(canonical(output))), rows: output.numRows };
}

/** A sparse stage fills only some of its tables, but never none. */
function emptyTableWarnings({ sparse }: RunnableStage, produced: object): string[] {
  const names = Object.keys(produced);
  const empty = Object.entries(produced).flatMap(([name, output]) =>
    output instanceof Table && output.numRows === 0 ? name : [],
  );
  if (!sparse) return empty.map((name) => `The table "${name}" has no rows.`);
  return empty.length === names.length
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
  const produced = checkedResults(type.outputs, returned);
  for (const warning of emptyTableWarnings(type, produced)) warnings.add(warning);
  const outputs = Object.entries(produced).map(([name, output]) => [
    name,
    storeOutput(store, output),
  ]);
  return { outputs: Object.fromEntries(outputs), warnings: [...warnings], headlines };
}
