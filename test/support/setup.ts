import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildIfStale } from '../../scripts/build.js';

/** Builds popflow, and makes the one temporary folder that holds all that the tests write. */
export default async function setup(project) {
  await buildIfStale();
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'popflow-test-')));
  project.provide('scratch', scratch);
  return () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
}
