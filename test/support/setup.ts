import { buildIfStale } from '../../scripts/build.js';
import { hasRealData } from './real-data.ts';

export default async function setup() {
  if (!hasRealData) {
    if (process.env.POPFLOW_TEST_DATA) throw new Error(`No real data in ${process.env.POPFLOW_TEST_DATA}/raw`);
    process.stderr.write('Skipping the tests on real data: POPFLOW_TEST_DATA names no folder.\n');
  }
  await buildIfStale();
}
