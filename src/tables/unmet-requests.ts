import { didYouMean, listed } from '../suggest.ts';
import type { Table } from './table.ts';

type Warn = (message: string) => void;

/** Warns of the values of a parameter for which there is no result. `why` ends the sentence. */
export function warnOfUnmet<Value extends string | number>(
  parameter: string,
  asked: readonly Value[] | undefined,
  met: Iterable<Value>,
  why: string,
  warn: Warn,
): void {
  const known = new Set(met);
  const unmet = [...new Set(asked)].filter((value) => !known.has(value));
  if (unmet.length > 0)
    warn(`"${parameter}" asks for ${listed(unmet.map(String))}, which gives nothing: ${why}.`);
}

/** Warns where a variant was asked for that no input has, so that only the estimates are used. */
export function warnOfAbsentVariant(
  variant: string,
  inputs: Readonly<Record<string, Table | undefined>>,
  warn: Warn,
): void {
  const held = Object.values(inputs).flatMap((table) =>
    table && 'variant' in table.columns ? table.text('variant').levels.map(String) : [],
  );
  warnOfVariantNotAmong(variant, held, warn);
}

export function warnOfVariantNotAmong(variant: string, held: readonly string[], warn: Warn): void {
  // Medium is the default, so with nothing but estimates it was not asked for.
  if (held.includes(variant) || (variant === 'medium' && held.every((name) => name === 'estimate')))
    return;
  warn(
    `No input has the variant "${variant}", so only estimates are used. ${didYouMean(variant, held)}`,
  );
}
