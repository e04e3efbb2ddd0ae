import { spawnSync } from 'node:child_process';

/** Windows has no process groups, and would open a console for a detached process. */
export const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** Signals a process that leads a group, and all that it started. Windows can only kill them. */
export function killWithChildren(leader: number, signal: NodeJS.Signals = 'SIGKILL'): void {
  if (!HAS_PROCESS_GROUPS)
    spawnSync('taskkill', ['/pid', String(leader), '/t', '/f'], { windowsHide: true });
  try {
    process.kill(HAS_PROCESS_GROUPS ? -leader : leader, signal);
  } catch {
    // It has ended already.
  }
}
