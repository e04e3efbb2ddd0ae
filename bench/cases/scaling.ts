import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Bench, popflow, sideBySide, type Timing, target, write } from '../measure.ts';
import { writeBulkFile } from './bulk.ts';

const pipeline = (file: string): string => `include: [shared/un-variants]
stages:
  data: { uses: ingest/auto, files: [${file}] }
  rates: { uses: ingest/auto, files: [sample/un-life-tables.csv, sample/un-fertility.csv, sample/un-indicators.csv] }
  schedule:
    uses: project/rates
    inputs: { population: data.population-by-age, places: data.places, mortality: rates.mortality, fertility: rates.fertility, sex-ratio: rates.sex-ratio }
    with: { base-year: 2020, horizon: 2100, rates-of: XAA }
  project: { uses: project/cohort-component, inputs: &schedule { schedule: schedule.schedule }, with: { scenarios: $variants }, publish: true }
  decompose: { uses: decompose/factors, inputs: *schedule, with: { scenarios: $variants, methods: [shapley] }, publish: true }
  momentum: { uses: momentum/methods, inputs: *schedule, publish: true }
`;

/** A whole pipeline from the raw file on, at 200 synthetic places and at 2,000: 0.6 and 6.3 million rows. */
export function scaling(bench: Bench): void {
  const { folder, report } = bench;
  const before = (): void =>
    rmSync(join(folder, 'data', 'cache'), { recursive: true, force: true });
  const sides = [200, 2000].map((places) => {
    writeBulkFile(join(folder, 'data', 'raw', `${places}.csv`), places);
    write(join(folder, 'pipelines', `${places}.yaml`), pipeline(`${places}.csv`));
    return { name: `${places} places`, command: popflow('run', String(places)), before };
  });
  const [small, large] = sideBySide(bench, sides) as [Timing, Timing];
  report(target('times the time', large.seconds / small.seconds, 'at most', 10));
  report(target('times the memory', large.megabytes / small.megabytes, 'at most', 10));
}
