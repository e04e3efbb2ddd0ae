import { realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Project } from '../project.ts';

/** Of the files that a module's process loaded, those that are not popflow's. */
export function withoutPopflow({ installation }: Project, paths: readonly string[]): string[] {
  const dist = realpathSync(fileURLToPath(installation.dist)) + sep;
  return paths.filter((path) => !path.startsWith(dist));
}
