// What several commands share in declaring their arguments, options and help.
import { InvalidArgumentError, Option } from 'commander';

export const DEFAULT_PIPELINE = 'sample';

export const VERSION_HELP = 'PIPELINE, or any reference that diff takes (default: the last run)';

export function orDefault(pipelines: readonly string[]): readonly string[] {
  return pipelines.length > 0 ? pipelines : [DEFAULT_PIPELINE];
}

export function examples(...commands: readonly string[]): string {
  const heading = commands.length > 1 ? 'Examples:' : 'Example:';
  return ['', heading, ...commands.map((command) => `  popflow ${command}`)].join('\n');
}

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function commaSeparated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...value.split(',')];
}

export function atLeast(
  least: number,
  kind: 'whole number' | 'number' = 'whole number',
): (text: string) => number {
  const isOfKind = kind === 'number' ? Number.isFinite : Number.isInteger;
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (value >= least && isOfKind(value)) return value;
    throw new InvalidArgumentError(`Give a ${kind} of at least ${least}.`);
  };
}

export function lockWaitOption(): Option {
  return new Option(
    '--lock-wait <seconds>',
    'how long to wait for another popflow in this folder (default: no limit)',
  ).argParser(atLeast(0, 'number'));
}
