import { table } from 'arquero';
import { messageOf } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';

const QUOTED = `'[^']*'|"[^"]*"`;

/** The names that an expression reads from `d`, the row, or from `$`, the values. */
export function namesIn(expression: string, owner: 'd' | '$'): string[] {
  const reference = new RegExp(
    String.raw`${QUOTED}|(?<![\w.$])[${owner}](?:\.([\p{L}_][\p{L}\d_]*)|\[\s*(${QUOTED})\s*\])`,
    'gu',
  );
  const matches = [...expression.matchAll(reference)];
  return [...new Set(matches.flatMap(([, name, quoted]) => name ?? quoted?.slice(1, -1) ?? []))];
}

/** Arquero parses this text itself, and allows no calls but those of `op`. */
export function asFunction(expression: string): string {
  return `(d, $) => (${expression}\n)`;
}

/** What is wrong with an expression, found by running its verb on a table without rows. */
export function expressionProblem(
  verb: 'filter' | 'derive' | 'rollup',
  expression: string,
  values: Readonly<Record<string, unknown>>,
): string | undefined {
  const unknown = namesIn(expression, '$').find((name) => !Object.hasOwn(values, name));
  if (unknown !== undefined)
    return `"values" has no "${unknown}". ${didYouMean(unknown, Object.keys(values))}`;
  if (/(?<![=!<>])=(?![=>])/.test(expression.replace(new RegExp(QUOTED, 'g'), '')))
    return `"${expression}" assigns with =. Compare with ==.`;
  const empty = table(Object.fromEntries(namesIn(expression, 'd').map((name) => [name, []])));
  empty.params(values);
  try {
    if (verb === 'filter') empty.filter(asFunction(expression));
    else empty[verb]({ result: asFunction(expression) });
    return undefined;
  } catch (error) {
    const problem = messageOf(error)
      .replace(/ \(\d+:\d+\)$|:? ?"?\(d, \$\) =>.*/s, '')
      .split('\n')[0];
    return (
      `"${expression}" is not a valid expression (${problem?.trim()}). ` +
      'Write a column as d.name, an ' +
      'entry of "values" as $.name, text in \'quotes\', and a function as op.name().'
    );
  }
}
