import { statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import type { Command } from 'commander';
import { openProject, type Project } from '../../engine/project.ts';
import type { RunOptions } from '../../engine/run/run.ts';
import { UsageError } from '../../errors.ts';
import { Terminal, type TerminalStreams } from './terminal.ts';

/** What the command line takes from its surroundings: the real process, or a test. */
export interface Host extends TerminalStreams, Pick<RunOptions, 'openLocal'> {
  /** Where relative paths in the arguments start. */
  readonly cwd: string;
  /** The folder of the built popflow. */
  readonly dist: URL;
  /** Aborts when the user interrupts the command. */
  readonly signal?: AbortSignal;
  /** Called by commands that stop in good order on `signal`. Ctrl-C ends the others at once. */
  readonly catchInterrupts?: () => void;
  /** Called by `run` before it loads anything. */
  readonly beforeRun?: () => void;
}

/** The state of one call of the command line. */
export class Invocation {
  readonly host: Host;
  readonly terminal: Terminal;
  exitCode = 0;

  constructor(host: Host) {
    this.host = host;
    this.terminal = new Terminal(host);
  }

  /** The folder that `-C` names. It need not exist. */
  directory(command: Command): string {
    return resolve(this.host.cwd, command.optsWithGlobals<{ directory: string }>().directory);
  }

  project(command: Command): Project {
    const directory = this.directory(command);
    const exists = statSync(directory, { throwIfNoEntry: false })?.isDirectory();
    if (exists) return openProject(directory, this.host.dist);
    throw new UsageError(
      `There is no folder ${directory}. "popflow init" with its path makes one.`,
    );
  }

  /** A path as the user would type it from the current folder. */
  displayPath(path: string): string {
    const fromHere = relative(this.host.cwd, path) || '.';
    return fromHere.startsWith('..') ? path : fromHere;
  }

  interruptSignal(): AbortSignal {
    this.host.catchInterrupts?.();
    return this.host.signal ?? new AbortController().signal;
  }
}
