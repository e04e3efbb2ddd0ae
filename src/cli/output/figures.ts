import type { Terminal } from '../shared/terminal.ts';

/** Chinese, Japanese and Korean characters take two columns of a terminal. */
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;

const widthOf = (text: string): number => text.length + (text.match(WIDE)?.length ?? 0);

/** Rows in columns. Text stands at the left, in the first columns or in those that are named. */
export function printFigures(
  terminal: Terminal,
  rows: readonly (readonly string[])[],
  textColumns: number | readonly boolean[],
): void {
  const widths: number[] = [];
  for (const row of rows)
    for (const [index, cell] of row.entries())
      widths[index] = Math.max(widthOf(cell), widths[index] ?? 0);
  for (const row of rows) {
    const cells = row.map((cell, index) => {
      const blanks = ' '.repeat(Number(widths[index]) - widthOf(cell));
      const isText = typeof textColumns === 'number' ? index < textColumns : textColumns[index];
      return isText ? cell + blanks : blanks + cell;
    });
    terminal.print(`  ${cells.join('  ')}`.trimEnd());
  }
}
