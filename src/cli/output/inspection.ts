import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Project } from '../../engine/project.ts';
import { validate } from '../../engine/yaml/validate.ts';
import { PopflowError, UsageError } from '../../errors.ts';
import { type ReadSettings, readSettings } from '../../ingest/figures/settings.ts';
import { harmonize } from '../../ingest/harmonize/harmonize.ts';
import { HARMONIZED } from '../../ingest/harmonize/tables.ts';
import { readFile } from '../../ingest/read-file.ts';
import { warningOfUnusedSettings } from '../../ingest/unused-settings.ts';
import { didYouMean } from '../../suggest.ts';
import { cellAt, type Table } from '../../tables/table.ts';
import { rounded, toCsv } from '../../tables/text-write.ts';
import type { Invocation } from '../shared/invocation.ts';
import type { Terminal } from '../shared/terminal.ts';
import { counted } from '../shared/words.ts';

export interface InspectFlags {
  readonly table?: string;
  readonly csv?: boolean;
  readonly set?: readonly string[];
}

const ROWS_SHOWN = 10;
const ROWS_PER_WRITE = 100_000;
const MOST_VARIANTS = 3;

async function settingsOf(texts: readonly string[]): Promise<ReadSettings> {
  let written: unknown = {};
  for (const text of texts) {
    const { parseSetting, withValueAt } = await import('../../engine/pipeline/settings.ts');
    const { head, path, value } = parseSetting(text);
    written = withValueAt(written, [head, ...path], value);
  }
  return validate(readSettings, written, () => '--set', '');
}

function contentsOf(table: Table): string {
  if (!('year' in table.columns)) return '';
  const years = table.numbers('year');
  let first = Number.POSITIVE_INFINITY;
  let last = Number.NEGATIVE_INFINITY;
  for (const year of years) {
    first = Math.min(first, year);
    last = Math.max(last, year);
  }
  const variants = table.text('variant').levels;
  const named =
    variants.length > MOST_VARIANTS ? counted(variants.length, 'variant') : variants.join(', ');
  const places = counted(table.text('place').levels.length, 'place');
  const period = first === last ? first : `${first} to ${last}`;
  return `${places}; ${period}; ${named}`;
}

function printHead(terminal: Terminal, table: Table): void {
  const columns = Object.keys(table.schema.columns);
  const show = (name: string, row: number): string => {
    const cell = cellAt(table.column(name), row);
    return String(typeof cell === 'number' ? rounded(cell) : (cell ?? ''))
      .slice(0, 40)
      .replaceAll('\n', ' ');
  };
  const rows = Array.from({ length: Math.min(table.numRows, ROWS_SHOWN) }, (_, row) =>
    columns.map((name) => show(name, row)),
  );
  terminal.printColumns([columns, ...rows], 0);
  if (table.numRows > ROWS_SHOWN)
    terminal.print([`${counted(table.numRows, 'row')} in all. --csv prints them.`, 'dim']);
}

async function printCsv(terminal: Terminal, table: Table): Promise<void> {
  for (let start = 0; start < table.numRows; start += ROWS_PER_WRITE) {
    const csv = toCsv(table.slice(start, start + ROWS_PER_WRITE), 'published');
    if (!(await terminal.printData(start === 0 ? csv : csv.subarray(csv.indexOf('\n') + 1))))
      return;
  }
}

export async function inspect(
  { terminal, host }: Invocation,
  project: Project,
  file: string,
  { table: name, csv, set = [] }: InspectFlags,
): Promise<void> {
  if (csv && name === undefined)
    throw new UsageError('--csv needs --table NAME. Without either, inspect lists the tables.');
  if (name !== undefined && !Object.hasOwn(HARMONIZED, name))
    throw new UsageError(
      `There is no table "${name}". ${didYouMean(name, Object.keys(HARMONIZED))}`,
    );
  const folders = [
    host.cwd,
    project.root,
    project.raw,
    join(project.installation.root, 'data', 'raw'),
  ];
  const path = folders
    .map((folder) => resolve(folder, file))
    .find((each) => statSync(each, { throwIfNoEntry: false })?.isFile());
  if (!path)
    throw new UsageError(`There is no file ${file}, neither here nor below ${project.raw}.`);
  const warn = (message: string): void => terminal.printNotice(['warning: ', 'yellow'], message);
  const { reading, tables } = await warningOfUnusedSettings(
    await settingsOf(set),
    warn,
    async (settings) => {
      const reading = await readFile({ name: file, path }, file, { settings, warn });
      return { reading, tables: harmonize([reading], { settings, warn }) };
    },
  );
  const held = Object.entries<Table>(tables).filter(([, table]) => table.numRows > 0);
  if (name === undefined) {
    for (const { id, title } of reading.layouts) terminal.print([id, 'bold'], `: ${title}`);
    terminal.printColumns(
      held.map(([each, table]) => [each, counted(table.numRows, 'row'), contentsOf(table)]),
    );
    return;
  }
  const table = held.find(([each]) => each === name)?.[1];
  if (!table)
    throw new PopflowError(
      `${file} holds no ${name}. It has: ${held.map(([each]) => each).join(', ')}.`,
    );
  if (csv) await printCsv(terminal, table);
  else printHead(terminal, table);
}
