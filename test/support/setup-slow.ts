import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const isInstalled = (...names) => names.some((name) => spawnSync(name, ['--version']).status === 0);

/** Says what will be skipped. With POPFLOW_TEST_ALL, as in CI, nothing may be. */
export default function setup() {
  const data = process.env.POPFLOW_TEST_DATA;
  const lacking = [
    !(data && existsSync(`${data}/raw`)) &&
      'on real data: POPFLOW_TEST_DATA names no folder with raw/ in it',
    !isInstalled('redis-server') && 'of the queue: redis-server is not installed',
    !process.env.CHROMIUM &&
      !isInstalled('chromium', 'chromium-browser', 'google-chrome') &&
      'in a browser: Chromium is not installed',
  ].filter(Boolean);
  if (lacking.length > 0 && process.env.POPFLOW_TEST_ALL)
    throw new Error(`Cannot run the tests ${lacking.join('; ')}.`);
  for (const what of lacking) process.stderr.write(`Skipping the tests ${what}.\n`);
}
