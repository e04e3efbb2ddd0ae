import { largestRevisions } from '../../engine/compare/changes.ts';
import type { Comparison } from '../../engine/compare/compare.ts';
import type { Terminal } from '../shared/terminal.ts';
import { counted } from '../shared/words.ts';
import {
  describeChanges,
  describeComparison,
  mostRevised,
  revisionCells,
  tablesByCause,
} from './describe.ts';

/** The lines of a screen that go to revisions, shared among the tables. */
const REVISION_LINES = 14;
const MOST_TABLES = 18;
const MOST_CAUSES = 8;
const MARKDOWN_REVISIONS = 5;

function stagesOf(tables: readonly string[]): string {
  return [...new Set(tables.map((table) => table.replace(/\/.*/, '')))].join(', ');
}

export function printText(terminal: Terminal, comparison: Comparison): void {
  const { tables } = comparison;
  terminal.print(
    [`${comparison.old} → ${comparison.new}`, 'bold'],
    `: ${describeComparison(comparison)}`,
  );
  if (tables.length === 0) return;
  const listed = tables.slice(0, MOST_TABLES);
  terminal.printColumns(listed.map((table) => [table.table, describeChanges(table)]));
  if (tables.length > MOST_TABLES)
    terminal.print(`  and ${counted(tables.length - MOST_TABLES, 'more table')}`);

  const revised = mostRevised(comparison).slice(0, REVISION_LINES / 3);
  if (revised.length > 0) terminal.print(['Largest revisions', 'bold']);
  for (const table of revised) {
    const linesEach = Math.floor(REVISION_LINES / revised.length);
    const largest = largestRevisions(table, linesEach - 1);
    const rows = largest.map((change) => {
      const [label = '', , old, now, percent = ''] = revisionCells(change, comparison);
      return [label, `${old} → ${now}`, percent];
    });
    terminal.print(`  ${table.table}, ${largest[0]?.column}`);
    terminal.printColumns(rows, 4);
  }

  const causes = [...tablesByCause(comparison)];
  if (causes.length > 0) terminal.print(['What differs upstream', 'bold']);
  for (const [cause, affected] of causes.slice(0, MOST_CAUSES))
    terminal.print(`  ${cause} `, [`(${stagesOf(affected)})`, 'dim']);
  if (causes.length > MOST_CAUSES)
    terminal.print(`  and ${counted(causes.length - MOST_CAUSES, 'more cause')}`);
}

/** Keeps a name in the data from being read as markup, a link, a mention or a table cell. */
function escaped(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(
      /[<>&]|[\\`*[\]|~!$#@]|(?<![\p{L}\d])_|_(?![\p{L}\d])|:(?=\/\/)|(?<=www)\./gu,
      (mark) => `&#${mark.charCodeAt(0)};`,
    );
}

function printTable(
  terminal: Terminal,
  header: readonly string[],
  rule: string,
  rows: readonly (readonly string[])[],
): void {
  terminal.print(`\n| ${header.join(' | ')} |\n${rule}`);
  for (const row of rows) terminal.print(`| ${row.map(escaped).join(' | ')} |`);
}

export function printMarkdown(terminal: Terminal, comparison: Comparison): void {
  const { tables } = comparison;
  const asCode = (label: string): string => `\`${label.replace(/[`\n]/g, ' ')}\``;
  terminal.print(`## ${asCode(comparison.old)} → ${asCode(comparison.new)}\n`);
  terminal.print(describeComparison(comparison));
  if (tables.length === 0) return;
  printTable(
    terminal,
    ['table', 'differences', 'what differs upstream'],
    '|---|---|---|',
    tables.map((table) => [table.table, describeChanges(table), table.causes.join('; ')]),
  );
  const rows = tables
    .flatMap((table) => largestRevisions(table, MARKDOWN_REVISIONS))
    .map((change) => [change.table, ...revisionCells(change, comparison)]);
  if (rows.length === 0) return;
  terminal.print('\n### Largest revisions');
  printTable(
    terminal,
    ['table', 'row', 'column', 'old', 'new', 'change'],
    '|---|---|---|--:|--:|--:|',
    rows,
  );
}
