import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Bench,
  expectSame,
  hasPandas,
  once,
  popflow,
  python,
  type Side,
  sideBySide,
  type Timing,
  target,
  withRealData,
  write,
} from '../measure.ts';

const PIPELINE = 'world-intervals';

/** These runs are long, so each is made once unless ROUNDS asks for more. */
function timed(bench: Bench, ...sides: readonly Side[]): Timing[] {
  return sideBySide({ ...bench, rounds: process.env.ROUNDS ? bench.rounds : 1 }, sides);
}

function cold({ folder }: Bench, name: string, ...options: readonly string[]): Side {
  const before = (): void => {
    for (const part of ['out', 'cache'])
      rmSync(join(folder, 'data', part), { recursive: true, force: true });
  };
  return { name, command: popflow('run', PIPELINE, '--json', ...options), before };
}

/**
 * Both sides start from the schedule and the bounds, and end with the quantiles of all countries
 * and regions. popflow also caches the paths.
 */
export function intervals(bench: Bench): void {
  const { folder, report } = bench;
  if (!withRealData(bench, PIPELINE)) return;
  if (!hasPandas()) {
    report('skipped: no Python with pandas and SciPy.');
    return;
  }
  const inputs = ['world/schedule', 'fertility-bounds', 'other-bounds', 'history', 'place-groups'];
  const only = inputs.flatMap((stage) => ['--only', stage]);
  once(folder, { name: 'the inputs', command: popflow('run', PIPELINE, ...only) });
  const preview = join(folder, 'data', 'cache', 'preview', PIPELINE);
  const [theirs, two, one] = timed(
    bench,
    { name: 'NumPy', command: python('intervals.py', preview, join(folder, 'numpy.csv')) },
    ...['2', '1'].map((jobs) => ({
      name: `popflow --jobs ${jobs}`,
      command: popflow('run', PIPELINE, '--only', 'intervals', '--jobs', jobs),
    })),
  ) as [Timing, Timing, Timing];
  const worldIn = (path: string): number[] =>
    (/^UN-900,2100,(.*)/m.exec(readFileSync(path, 'utf8'))?.[1] ?? '').split(',').map(Number);
  const ours = worldIn(join(preview, 'intervals', 'totals.csv'));
  // The two draw other random numbers, so they agree only within sampling error.
  for (const [index, figure] of worldIn(join(folder, 'numpy.csv')).entries())
    expectSame("the world's quantiles in 2100", Number(ours[index]), figure, 0.04);
  report(target('times as fast as NumPy', theirs.seconds / two.seconds, 'at least', 4));
  report(target('two jobs against one', one.seconds / two.seconds, 'at least', 1.7));
}

/** The whole pipeline, from the raw files on. */
export function intervalsJobs(bench: Bench): void {
  if (!withRealData(bench, PIPELINE)) return;
  const sides = ['1', '2'].map((jobs) => cold(bench, `--jobs ${jobs}`, '--jobs', jobs));
  const [one, two] = timed(bench, ...sides) as [Timing, Timing];
  bench.report(target('two jobs against one', one.seconds / two.seconds, 'at least', 1.7));
  bench.report(target('GB at 1,000 paths', two.megabytes / 1024, 'at most', 1.5));
}

export function intervalsMemory(bench: Bench): void {
  if (!withRealData(bench, PIPELINE)) return;
  const side = cold(bench, '10,000 paths', '--jobs', '2', '--set', 'paths=10000');
  const [many] = timed(bench, side) as [Timing];
  bench.report(target('GB at 10,000 paths', many.megabytes / 1024, 'at most', 1.5));
}

/** Togo's projected fertility and its four bounds, all raised by 1%. */
function correctTogo(folder: string): void {
  for (const variant of ['Med', '95l', '80l', '80u', '95u']) {
    const path = join(folder, 'data', 'raw', 'un', 'wpp2024', `tfrproj${variant}.txt`);
    const corrected = readFileSync(path, 'utf8').replace(/(?<=^768\tTogo\t).*/m, (figures) =>
      figures.replace(/[\d.]+/g, (figure) => (1.01 * Number(figure)).toFixed(6)),
    );
    rmSync(path);
    write(path, corrected);
  }
}

export function intervalsCorrection(bench: Bench): void {
  if (!withRealData(bench, PIPELINE)) return;
  const whole = cold(bench, 'cold', '--jobs', '2');
  const corrected = { ...whole, name: 'Togo corrected', before: () => correctTogo(bench.folder) };
  const [first, again] = timed(bench, whole, corrected) as [Timing, Timing];
  const { stages }: { stages: { id: string; reason: string }[] } = JSON.parse(again.stdout);
  const reason = stages.find(({ id }) => id === 'intervals')?.reason;
  if (!reason?.endsWith('places changed: TGO'))
    throw new Error(`The intervals did not rerun for Togo alone: ${reason}`);
  bench.report(target('share of the cold time', again.seconds / first.seconds, 'at most', 0.2));
}
