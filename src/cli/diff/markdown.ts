import type { Terminal } from '../shared/terminal.ts';

/** Keeps a name in the data from being read as markup, a link, a mention or a table cell. */
export function escaped(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(
      /[<>&]|[\\`*[\]|~!$#@]|(?<![\p{L}\d])_|_(?![\p{L}\d])|:(?=\/\/)|(?<=www)\./gu,
      (mark) => `&#${mark.charCodeAt(0)};`,
    );
}

export function printTable(
  terminal: Terminal,
  header: readonly string[],
  rule: string,
  rows: readonly (readonly string[])[],
): void {
  terminal.print(`\n| ${header.join(' | ')} |\n${rule}`);
  for (const row of rows) terminal.print(`| ${row.map(escaped).join(' | ')} |`);
}

export function asCode(text: string): string {
  return `\`${text.replace(/[`\n]/g, ' ')}\``;
}
