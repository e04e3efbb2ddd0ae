import type { Comparison } from '../../engine/compare/compare.ts';
import type { Terminal } from '../shared/terminal.ts';
import { counted } from '../shared/words.ts';
import { foldedCauses } from './causes.ts';
import {
  describeChanges,
  describeComparison,
  explainCommand,
  largestOf,
  mainFirst,
  mostRevised,
  revisionCells,
} from './describe.ts';
import { asCode, escaped, printTable } from './markdown.ts';

/** The lines of a screen that go to revisions, shared among the tables. */
const REVISION_LINES = 14;
const MOST_REVISED_TABLES = 4;
const MOST_TABLES = 8;
const MARKDOWN_REVISIONS = 5;

function printLargest(terminal: Terminal, comparison: Comparison): void {
  const all = mostRevised(comparison);
  const main = all.filter((table) => table.main);
  const revised = (main.length > 0 ? main : all).slice(0, MOST_REVISED_TABLES);
  if (revised.length > 0) terminal.print(['Largest revisions', 'bold']);
  for (const table of revised) {
    const linesEach = Math.floor(REVISION_LINES / revised.length);
    const largest = largestOf(comparison, table, linesEach - 1);
    const rows = largest.map((change) => {
      const [label = '', , old, now, percent = ''] = revisionCells(change, comparison);
      return [label, `${old} → ${now}`, percent];
    });
    terminal.print(`  ${table.table}, ${largest[0]?.column}`);
    terminal.printColumns(rows, 4);
  }
}

export function printText(terminal: Terminal, comparison: Comparison): void {
  const tables = mainFirst(comparison);
  terminal.print(
    [`${comparison.old} → ${comparison.new}`, 'bold'],
    `: ${describeComparison(comparison)}`,
  );
  if (tables.length === 0) return;
  printLargest(terminal, comparison);

  terminal.print(['Tables that differ', 'bold']);
  const listed = tables.slice(0, MOST_TABLES);
  terminal.printColumns(listed.map((table) => [table.table, describeChanges(table)]));
  if (tables.length > MOST_TABLES) {
    const more = counted(tables.length - MOST_TABLES, 'more table');
    terminal.print(`  and ${more}, which --format markdown lists`);
  }

  const causes = foldedCauses(comparison);
  if (causes.length > 0) terminal.print(['What differs upstream', 'bold']);
  for (const cause of causes) terminal.print(`  ${cause}`);
  const command = explainCommand(comparison);
  if (command) terminal.print([`Why the projection changed: ${command}`, 'dim']);
}

export function printMarkdown(terminal: Terminal, comparison: Comparison): void {
  const tables = mainFirst(comparison);
  terminal.print(`## ${asCode(comparison.old)} → ${asCode(comparison.new)}\n`);
  terminal.print(describeComparison(comparison));
  if (tables.length === 0) return;
  const rows = tables
    .flatMap((table) => largestOf(comparison, table, MARKDOWN_REVISIONS))
    .map((change) => [change.table, ...revisionCells(change, comparison)]);
  if (rows.length > 0) {
    terminal.print('\n### Largest revisions');
    const header = ['table', 'row', 'column', 'old', 'new', 'change'];
    printTable(terminal, header, '|---|---|---|--:|--:|--:|', rows);
  }
  terminal.print('\n### Tables that differ');
  const counts = tables.map((table) => [table.table, describeChanges(table)]);
  printTable(terminal, ['table', 'differences'], '|---|---|', counts);
  const causes = foldedCauses(comparison);
  if (causes.length > 0) terminal.print('\n### What differs upstream\n');
  for (const cause of causes) terminal.print(`- ${escaped(cause)}`);
}
