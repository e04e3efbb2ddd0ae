import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sampleFiles } from '../../scripts/sample-files.ts';
import figures from '../../stages/check/figures.ts';
import curves from '../../stages/fit/curves.ts';
import peaks from '../../stages/fit/peaks.ts';
import periods from '../../stages/harmonize/periods.ts';
import splice from '../../stages/harmonize/splice.ts';
import aggregate from '../../stages/potential/aggregate.ts';
import potential from '../../stages/potential/potential.ts';
import { Folder, ROOT } from '../support/folder.ts';
import { ingest } from '../support/ingest.ts';
import { runStage } from '../support/run-stage.ts';

const csv = (header, rows) => `${[header, ...rows].join('\n')}\n`;
const range = (from, to, step = 1) =>
  Array.from({ length: (to - from) / step + 1 }, (_, index) => from + index * step);

test('the committed sample is what its generator writes', () => {
  for (const [name, text] of Object.entries(sampleFiles()))
    expect(readFileSync(`${ROOT}/data/raw/sample/${name}`, 'utf8')).toBe(text);
});

describe('fits', () => {
  const shapes = {
    hill: (year) => 1e6 / Math.cosh((year - 1980) / 40) ** 2 + (year % 7),
    rising: (year) => 1000 * 1.02 ** (year - 1900),
    flat: () => 5,
    nobody: () => 0,
  };
  const file = csv('place,year,population', [
    ...Object.entries(shapes).flatMap(([place, at]) =>
      range(1900, 2000).map((year) => [place, year, at(year)]),
    ),
    'single,2000,7',
  ]);
  const fit = async (params) =>
    (await runStage(curves, { params, inputs: (await ingest(file)).outputs })).outputs;

  test('a place that cannot be fitted gets a status, and fails nothing', async () => {
    const { fits } = await fit({
      fits: {
        a: { model: 'hubbert' },
        b: { model: 'hubbert', method: 'half-width' },
        c: { model: 'logistic', offset: true },
      },
      'back-test': [1990],
    });
    const status = Object.fromEntries(
      fits.rows().map((row) => [`${row.place} ${row.fit}`, row.status]),
    );
    expect(status).toMatchObject({
      'hill a': 'ok',
      'hill b': 'ok',
      'rising a': 'no-peak-yet',
      'rising b': 'no-peak-yet',
      'rising c': 'poorly-identified',
      'flat b': 'no-solution',
      'nobody a': 'no-solution',
      'single a': 'no-solution',
    });
  });

  test('years can be left out, fits made by period, and intervals follow the seed', async () => {
    const params = {
      places: ['hill'],
      fits: {
        all: { model: 'hubbert', exclude: [[1940, 1949]] },
        part: { model: 'exponential', periods: [[1900, 1919]] },
      },
    };
    const [first, again, other] = [
      await fit(params),
      await fit(params),
      await fit({ ...params, seed: 2 }),
    ];
    expect(first.fits.rows().map(({ fit: name, n }) => [name, n])).toEqual([
      ['all', 91],
      ['part-1900-1919', 20],
    ]);
    expect(first.curves.where({ fit: 'all', year: 1945 }).rows()).toMatchObject([
      { observed: expect.any(Number), residual: null },
    ]);
    expect(again.parameters.rows()).toEqual(first.parameters.rows());
    expect(other.parameters.rows()).not.toEqual(first.parameters.rows());
  });

  test('the back-test sees nothing after its cut-off', async () => {
    const params = {
      places: ['kinked'],
      fits: { a: { model: 'exponential' } },
      'back-test': [1950],
    };
    const kinked = csv(
      'place,year,population',
      range(1900, 2000).map((year) => ['kinked', year, shapes.rising(Math.min(year, 1950))]),
    );
    const { outputs } = await runStage(curves, { params, inputs: (await ingest(kinked)).outputs });
    const last = outputs['back-test-curves'].rows().at(-1);
    expect([last.forecast, last.naive]).toEqual(
      [
        shapes.rising(2000),
        shapes.rising(1950) + 2.5 * (shapes.rising(1950) - shapes.rising(1930)),
      ].map((value) => expect.closeTo(value, 3)),
    );
    expect(outputs['back-test'].row(0).skill).toBeLessThan(0);
  });

  test('a true peak is told from still growing and already falling', async () => {
    const paths = { a: [3, 2, 1], b: [1, 3, 2], c: [1, 2, 3] };
    const rows = Object.entries(paths).flatMap(([place, path]) =>
      path.map((people, step) => [place, step ? 'medium' : 'estimate', 2020 + 5 * step, people]),
    );
    const { outputs } = await runStage(peaks, {
      inputs: (await ingest(csv('place,variant,year,population', rows))).outputs,
    });
    expect(outputs.peaks.rows().map(({ status, peak_year }) => [status, peak_year])).toEqual([
      ['already-falling', 2020],
      ['peak', 2025],
      ['still-growing', null],
    ]);
  });
});

test('splicing leaves one row a year, which keeps its source', async () => {
  const { population } = (
    await ingest(
      csv('source,place,year,population', ['old,JPN,1990,1', 'old,JPN,2000,2', 'new,JPN,2000,3']),
    )
  ).outputs;
  const { outputs } = await runStage(splice, {
    params: { sources: ['new', 'old'] },
    inputs: { population },
  });
  expect(outputs.population.rows().map(({ source, year }) => [source, year])).toEqual([
    ['new', 2000],
    ['old', 1990],
  ]);
  await expect(
    runStage(splice, { params: { sources: ['new'] }, inputs: { population } }),
  ).rejects.toThrow(/"old" is not under "sources"/);
  await expect(runStage(curves, { params: { fits: {} }, inputs: { population } })).rejects.toThrow(
    /both give population for JPN in 2000.*harmonize\/splice/,
  );
});

test('yearly rates are averaged from mid-year to mid-year, and migrants summed', async () => {
  const years = range(2020, 2027);
  const { outputs } = await ingest({
    a: csv(
      'place,year,sex_ratio',
      years.map((year) => ['JPN', year, year - 2020]),
    ),
    b: csv(
      'place,year,net_migrants',
      years.map((year) => ['JPN', year, 10]),
    ),
  });
  const inputs = { 'sex-ratio': outputs['sex-ratio'], migration: outputs.migration };
  const [july, january] = [
    await runStage(periods, { inputs }),
    await runStage(periods, { inputs, params: { start: '1-january' } }),
  ];
  expect(july.outputs['sex-ratio'].rows()).toMatchObject([
    { year: 2020, year_span: 5, sex_ratio: 2.5 },
  ]);
  expect([
    january.outputs['sex-ratio'].row(0).sex_ratio,
    july.outputs.migration.row(0).net_migrants,
  ]).toEqual([2, 50]);
});

test("a projection can be fed from the UN's yearly bulk files alone", async () => {
  const yearly = (text) =>
    text.replace(/^(.*,)(\d{4})-\d{4}(,.*)\n/gm, (_, before, first, after) =>
      range(0, first === '2095' ? 5 : 4)
        .map((offset) => `${before}${Number(first) + offset}${after}\n`)
        .join(''),
    );
  const names = [
    'un-population.csv',
    'un-life-tables.csv',
    'un-fertility.csv',
    'un-indicators.csv',
  ];
  const folder = new Folder({
    ...Object.fromEntries(names.map((name) => [`data/raw/${name}`, yearly(sampleFiles()[name])])),
    'pipelines/bulk.yaml': `stages:
  un: { uses: ingest/auto, files: [${names}] }
  five: { uses: harmonize/periods, with: { start: 1-january }, inputs: { mortality: un.mortality, fertility: un.fertility, sex-ratio: un.sex-ratio } }
  schedule:
    uses: project/rates
    inputs: { population: un.population-by-age, mortality: five.mortality, fertility: five.fertility, sex-ratio: five.sex-ratio }
    with: { base-year: 2020, horizon: 2100 }
  project: { uses: project/cohort-component, inputs: { schedule: schedule.schedule }, with: { scenarios: { zero-migration: { migration: { scale: 0 } } } }, publish: true }`,
  });
  await folder.ok('run', 'bulk', 'sample');
  const closed = (pipeline) =>
    folder
      .table(pipeline, 'project/totals')
      .filter(({ scenario }) => scenario === 'zero-migration')
      .map(({ population }) => population);
  expect(closed('bulk')).toHaveLength(4 * 17);
  expect(closed('bulk')).toEqual(closed('sample').map((people) => expect.closeTo(people, 1)));
});

test("a user's scenario is projected and decomposed like the built-in ones", async () => {
  const folder = new Folder({
    'pipelines/mine.yaml':
      'include: [sample]\nparams:\n  scenarios:\n    boom: { fertility: { scale: 1.2, from: 2030, until: 2050 } }',
  });
  await folder.ok('run', 'mine');
  const at = (scenario, year) =>
    folder
      .table('mine', 'project/totals')
      .find((row) => row.scenario === scenario && row.year === year).population;
  expect([at('boom', 2030) === at('medium', 2030), at('boom', 2035) > at('medium', 2035)]).toEqual([
    true,
    true,
  ]);
  const [boom, medium] = ['boom', 'medium'].map((scenario) =>
    folder.table('mine', 'decompose/contributions').find((row) => row.scenario === scenario),
  );
  expect([boom.fertility_pct > medium.fertility_pct, boom.age_structure_pct]).toEqual([
    true,
    expect.closeTo(medium.age_structure_pct, 9),
  ]);
  expect(
    (await folder.run('mine', '--set', 'scenarios={ old: { mortality: { hold: 1990 } } }')).stderr,
  ).toContain('Choose a year from 2015 to 2100');
});

describe('the aggregate model', () => {
  const ages = range(0, 60, 5).flatMap((age) =>
    ['female', 'male'].map((sex) => ['A', 2000, sex, age, 1000]),
  );
  const run = async (scenario) => {
    const population = (await ingest(csv('place,year,sex,age,population', ages))).outputs[
      'population-by-age'
    ];
    const { outputs: inputs } = await runStage(potential, { inputs: { population } });
    return runStage(aggregate, {
      inputs,
      params: {
        place: 'A',
        until: 2600,
        scenarios: { one: { start: { year: 2000 }, e0: [[2000, 80]], ...scenario } },
      },
    });
  };

  test('potential grows by r and by 1.2 times the migration, and the path reaches the final level', async () => {
    const { outputs, warnings } = await run({
      'r-pct': [
        [2010, 1, 'stated'],
        [2011, 0],
      ],
      'migration-pct': [
        [2010, 0.5],
        [2011, 0],
      ],
    });
    const path = outputs.paths.rows();
    expect(path[10].potential / path[0].potential).toBeCloseTo(Math.exp(0.1) * 1.006 ** 10, 10);
    expect(path.at(-1).population).toBeCloseTo(outputs.levels.row(0).final_population, 3);
    expect([outputs.levels.row(0).assumed, warnings]).toEqual([
      'r-pct 2011, e0 2000, migration-pct 2010, migration-pct 2011',
      [],
    ]);
  });

  test('outside its range it warns', async () => {
    expect(
      (
        await run({
          'r-pct': [
            [2000, 3.5],
            [2010, 0],
          ],
        })
      ).warnings,
    ).toEqual([expect.stringContaining("leaves the model's range in 2000")]);
  });
});

describe('checks', () => {
  const check = async (own) => {
    const { population } = (
      await ingest(csv('place,year,population', ['JPN,2000,10', 'JPN,2001,14']))
    ).outputs;
    const checks = [
      {
        citation: 'Synthetic',
        table: 'population',
        column: 'population',
        take: 'median',
        published: 13,
        tolerance: 0.5,
        figures: { one: own },
      },
    ];
    return (
      await runStage(figures, {
        params: { checks, facts: { horizon: 2050 } },
        inputs: { population },
      })
    ).outputs.checks.row(0);
  };

  test.each([
    [{}, 'differing'],
    [{ tolerance: 1 }, 'near'],
    [{ published: 12.1 }, 'reproduced'],
    [{ published: 12.2 }, 'near'],
    [{ published: 10, precision: 5, tolerance: 2 }, 'reproduced'],
    [{ published: 0, tolerance: 12 }, 'reproduced'],
    [{ column: 'year', published: 2002, tolerance: 2 }, 'near'],
    [{ published: 12, basis: 'row-count' }, 'consistent'],
    [{ formula: ['potential-share', 100, 13] }, 'consistent'],
    [{ tolerance: 1, basis: 'assumed' }, 'calibrated'],
    [{ tolerance: 1, basis: 'calibrated' }, 'calibrated'],
    [{ basis: 'by-construction' }, 'differing'],
    [{ tolerance: 1, rows: 3 }, 'not-checkable'],
    [{ where: { year: 1900 } }, 'not-checkable'],
    [{ tolerance: 1, given: { horizon: 2045 } }, 'not-checkable'],
  ])('%j is %s', async (own, status) => expect((await check(own)).status).toBe(status));

  test('a broken invariant stops publishing', async () => {
    const folder = new Folder();
    const { code, reason } = await folder.run(
      '--set',
      'checks.checks.0.figures.contributions-sum-to-growth.column=[fertility_pct]',
    );
    expect([code, reason('checks'), folder.has('data/out/sample')]).toEqual([
      1,
      expect.stringContaining('The invariant "contributions-sum-to-growth" is broken'),
      false,
    ]);
  });
});
