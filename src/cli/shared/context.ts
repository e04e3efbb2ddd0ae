import { statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { openProject, type Project } from '../../engine/project.ts';
import { UsageError } from '../../errors.ts';

export const DEFAULT_PIPELINE = 'sample';

export function directoryOf(command?: Command): string {
  return resolve(command?.optsWithGlobals<{ directory: string }>().directory ?? '.');
}

export function projectOf(command?: Command): Project {
  const directory = directoryOf(command);
  if (statSync(directory, { throwIfNoEntry: false })?.isDirectory()) return openProject(directory);
  throw new UsageError(`There is no folder ${directory}. "popflow init" with its path makes one.`);
}

export function orDefault(pipelines: readonly string[]): readonly string[] {
  return pipelines.length > 0 ? pipelines : [DEFAULT_PIPELINE];
}

/** A path as the user would type it from here. */
export function shown(path: string): string {
  const near = relative('.', path) || '.';
  return near.startsWith('..') ? path : near;
}

export function examples(...commands: readonly string[]): string {
  return `\nExample${commands.length > 1 ? 's' : ''}:\n${commands.map((command) => `  popflow ${command}`).join('\n')}`;
}

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function commaSeparated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...value.split(',')];
}

export function numberFrom(
  least: number,
  kind: 'whole number' | 'number' = 'whole number',
): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (value >= least && (kind === 'number' ? Number.isFinite(value) : Number.isInteger(value)))
      return value;
    throw new InvalidArgumentError(`Give a ${kind} of at least ${least}.`);
  };
}

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

const ECHO_MS = 500;

export const interruption: { exitCode?: number } = {};

/** For a command that has something to stop. A second Ctrl-C ends the process at once. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  let firstAt: number | undefined;
  for (const [name, exitCode] of Object.entries(EXIT_CODES)) {
    process.on(name, () => {
      firstAt ??= Date.now();
      // npm passes on a signal that the terminal has already sent, so one press can arrive twice.
      if (Date.now() - firstAt > ECHO_MS) process.exit(exitCode);
      interruption.exitCode ??= exitCode;
      controller.abort();
    });
  }
  return controller.signal;
}
