import { resolve } from 'node:path';
import type { Plan } from '../../engine/pipeline/plan.ts';
import type { Project } from '../../engine/project.ts';
import type { FetchOptions, FetchOutcome } from '../../engine/sources/fetch.ts';
import type { Invocation } from './invocation.ts';
import { megabytes } from './words.ts';

export interface FetchFlags extends Pick<FetchOptions, 'mirror' | 'retries' | 'lockWait'> {
  readonly update?: boolean;
  readonly force?: boolean;
  readonly timeout: number;
}

export const FETCH_DEFAULTS = { timeout: 30, retries: 4 };

const REDRAW_MS = 100;
const COLOURS = { fetched: 'green', updated: 'green', kept: 'yellow', failed: 'red' } as const;

/** A mirror is a URL, or a folder that may be named from the current one. */
function locateMirror(mirror: string, cwd: string): string {
  return /^https?:\/\//i.test(mirror) ? mirror : resolve(cwd, mirror);
}

/** Fetches the files of a plan's catalogue, and prints a line for each. */
export async function fetchWithProgress(
  invocation: Invocation,
  project: Project,
  plan: Plan,
  { update = false, force = false, timeout, ...flags }: FetchFlags,
): Promise<FetchOutcome[]> {
  const { terminal } = invocation;
  const { fetchFiles } = await import('../../engine/sources/fetch.ts');
  const active = new Map<string, string>();
  const timer = setInterval(() => terminal.showProgress([...active.values()]), REDRAW_MS).unref();
  const outcomes = await fetchFiles(project, plan, {
    ...flags,
    mirror: flags.mirror && locateMirror(flags.mirror, invocation.host.cwd),
    env: invocation.host.env,
    update,
    force,
    timeoutSeconds: timeout,
    signal: invocation.interruptSignal(),
    onProgress: (name, bytes, total) =>
      active.set(name, `${name}  ${megabytes(bytes)}${total ? ` of ${megabytes(total)}` : ''}`),
    onNotice: (message) => terminal.printNotice(['note: ', 'yellow'], message),
    onOutcome({ name, status, detail }) {
      active.delete(name);
      if (status === 'present') return;
      const label = [status.padEnd(8), COLOURS[status]] as const;
      const text = detail ? `${name}: ${detail}` : name;
      if (status === 'updated') terminal.print(label, text);
      else terminal.printNotice(label, text);
    },
  });
  clearInterval(timer);
  terminal.showProgress([]);
  return outcomes;
}
