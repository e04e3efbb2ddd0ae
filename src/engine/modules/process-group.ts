/** Windows has no process groups, and would open a console for a detached process. */
export const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** Kills a process that leads a group, and all that it started. On Windows, the process alone. */
export function killWithChildren(leader: number): void {
  try {
    process.kill(HAS_PROCESS_GROUPS ? -leader : leader, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}
