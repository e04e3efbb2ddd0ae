const GENERATED = '<!-- Written by `npm run docs`. Edit the source, not this file. -->';

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [line(header), `|${'---|'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}

export function page(...blocks: readonly (string | false | readonly (string | false)[])[]): string {
  return `${[GENERATED, ...blocks.flat()].filter(Boolean).join('\n\n')}\n`;
}

export const code = (text: string): string => `\`${text}\``;
