import type { StageResult, Store } from '../store/store.ts';
import type { Outcome, Task } from './executor.ts';

/** A shorter value, such as `1`, would be found in every other line. */
const SHORTEST_HIDDEN = 4;
const MASK = '***';

/** Keeps the values of the variables under `env` out of what popflow stores and shows. */
export class Secrets {
  /** Longest first, since one may hold another. */
  readonly values: readonly string[];

  constructor(names: readonly string[]) {
    this.values = names
      .map((name) => process.env[name]?.trim() ?? '')
      .filter((value) => value.length >= SHORTEST_HIDDEN)
      // As they stand in an address and in JSON, too.
      .flatMap((value) => [value, encodeURIComponent(value), JSON.stringify(value).slice(1, -1)])
      .filter((value, index, all) => all.indexOf(value) === index)
      .sort((a, b) => b.length - a.length);
  }

  hide(text: string): string {
    return this.values.reduce((rest, value) => rest.replaceAll(value, MASK), text);
  }

  /** How many characters at the end of a text may be the start of a value that is cut in two. */
  unfinishedLength(text: string): number {
    let longest = 0;
    for (const value of this.values) {
      for (let length = value.length - 1; length > longest; length--)
        if (text.endsWith(value.slice(0, length))) longest = length;
    }
    return longest;
  }
}

export function withoutSecrets(outcome: Outcome, secrets: Secrets): Outcome {
  const hide = (text: string): string => secrets.hide(text);
  if (!outcome.ok) {
    const message = [hide(outcome.message), outcome.hint].filter(Boolean).join('\n');
    return { ...outcome, message };
  }
  const { warnings, headlines, ...rest } = outcome.result;
  const result = { ...rest, warnings: warnings.map(hide), headlines: headlines.map(hide) };
  return { ...outcome, result };
}

/** An output is never altered, and not every variable is a secret. So the user decides. */
export function leakWarnings({ outputs }: StageResult, store: Store, { env }: Task): string[] {
  const { values } = new Secrets(env);
  if (values.length === 0) return [];
  return Object.entries(outputs).flatMap(([name, output]) => {
    const holdsValue = [output, ...(output.files ?? [])].some(({ hash }) => {
      const content = store.get(hash);
      return values.some((value) => content.includes(value));
    });
    if (!holdsValue) return [];
    return (
      `The output "${name}" holds the value of a variable under "env". If that is a secret, ` +
      'do not write it there: outputs are stored as they are.'
    );
  });
}
