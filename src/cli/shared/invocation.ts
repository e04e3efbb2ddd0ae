import { statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import type { Command } from 'commander';
import { refuseBrokenLink } from '../../engine/files.ts';
import { openProject, type Project } from '../../engine/project.ts';
import type { RunOptions } from '../../engine/run/run.ts';
import { findWorkingFolder } from '../../engine/working-folder.ts';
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

function namedDirectory(command: Command): string | undefined {
  return command.optsWithGlobals<{ directory?: string }>().directory;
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

  /** The folder that `-C` names, or else the current one. It need not exist. */
  directory(command: Command): string {
    return resolve(this.host.cwd, namedDirectory(command) ?? '.');
  }

  /** The working folder: the one that `-C` names, or else the nearest from here upwards. */
  project(command: Command): Project {
    const start = this.directory(command);
    const isNamed = namedDirectory(command) !== undefined;
    const directory = isNamed ? start : findWorkingFolder(start, this.host.env.PWD);
    if (directory !== start) this.terminal.printNotice([`Working in ${directory}`, 'dim']);
    refuseBrokenLink(join(directory, 'data', 'out', '.popflow'));
    const exists = statSync(directory, { throwIfNoEntry: false })?.isDirectory();
    if (exists) return openProject(directory, this.host.dist);
    throw new UsageError(
      `There is no folder ${directory}. "popflow init" with its path makes one.`,
    );
  }

  /** The address that `--queue` gives, or else the one in the environment. */
  queueAddress(flag: string | true | undefined): string {
    const address = typeof flag === 'string' ? flag : this.host.env.POPFLOW_QUEUE;
    if (address) return address;
    throw new UsageError('Give the address of Redis after --queue, or in POPFLOW_QUEUE.');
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
