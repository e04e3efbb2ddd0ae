const WARNING = /\bwarn(ing)?\b|\wWarning:/i;
/** R puts the text of a warning on the line after this heading. */
const HEADING = /(Warning messages?:)\s*\n\s*/g;
const MOST_LINES = 5;
const LONGEST_LINE = 300;

function linesOf(text: string): string[] {
  return text.split(/[\r\n]+/).filter((line) => line.trim() !== '');
}

/** Picks from a stage's output the few lines that the user should see even if it succeeds. */
export class PrintedWarnings {
  readonly #warnings = new Set<string>();
  readonly #unfinished = { stdout: '', stderr: '' };
  #lastErrors = '';

  read(stream: 'stdout' | 'stderr', text: string): void {
    if (stream === 'stderr')
      this.#lastErrors = (this.#lastErrors + text).slice(-MOST_LINES * LONGEST_LINE);
    if (this.#warnings.size >= MOST_LINES) return;
    const joined = (this.#unfinished[stream] + text).replace(HEADING, '$1 ');
    const end = joined.lastIndexOf('\n') + 1;
    this.#unfinished[stream] = joined.slice(end, end + LONGEST_LINE);
    if (!/warn/i.test(joined)) return;
    for (const line of linesOf(joined.slice(0, end)))
      if (WARNING.test(line)) this.#warnings.add(line.slice(0, LONGEST_LINE));
  }

  /** The lines that call themselves warnings, or else the last lines of standard error. */
  lines(): string[] {
    this.read('stdout', '\n');
    this.read('stderr', '\n');
    const lines =
      this.#warnings.size > 0
        ? [...this.#warnings].slice(0, MOST_LINES)
        : linesOf(this.#lastErrors).slice(-MOST_LINES);
    return lines.map((line) => line.trim().slice(0, LONGEST_LINE));
  }
}
