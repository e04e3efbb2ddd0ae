import { tallyOfChecks } from '../analysis/checks/tally.ts';
import { inWords, signed, signedPeople } from '../analysis/common/figures.ts';
import type { ReportPayload } from './data/payload.ts';
import type { Published } from './data/published.ts';
import { standardAmong } from './data/standard.ts';
import { type Finding, type Found, largestBy, mainPlace, nameIn, WORLD } from './finding-parts.ts';

const MOST_FINDINGS = 6;
const MOST_OWN_SCENARIOS = 3;
const FEW_PLACES = 3;

const standardOf = <T extends { scenario: string }>(rows: T[]): T[] => {
  const scenario = standardAmong(rows.map((row) => row.scenario));
  return rows.filter((row) => row.scenario === scenario);
};

const against = (baseline: string): string => baseline && ` against ${baseline}`;

const projection: Finding = (published) => {
  const place = mainPlace(published, 'totals');
  const rows = place ? standardOf(published.firstRows('totals', { place })) : [];
  const first = rows[0];
  const last = rows.at(-1);
  if (!first || !last || first === last) return undefined;
  return [
    `In the ${first.scenario} projection, ${nameIn(published, first.place)} goes from ` +
      `${inWords(first.population)} people in ${first.year} to ${inWords(last.population)} in ` +
      `${last.year}.`,
    first.stage,
  ];
};

/** Of the world if the scenario changes many places, and else of the one that it changes most. */
function ownScenario(published: Published, stage: string, scenario: string): Found[] {
  const totals = published.tables.find((each) => each.stage === stage && each.kind === 'totals');
  const standard = standardAmong(totals?.table.labels('scenario') ?? []);
  const year = totals?.table.numbers('year').at(-1);
  const ends = published.rows('totals', { year }).filter((row) => row.stage === stage);
  const usual = new Map(
    ends.filter((row) => row.scenario === standard).map((row) => [row.place, row.population]),
  );
  const gap = (row: (typeof ends)[number]): number =>
    Math.abs(row.population - (usual.get(row.place) ?? row.population));
  const changed = ends.filter((row) => row.scenario === scenario && gap(row) > 0);
  const single = changed.filter(({ place }) => published.place(place).kind !== 'aggregate');
  const world = single.length > FEW_PLACES && changed.find(({ place }) => place === WORLD);
  const row = world || largestBy(single, gap);
  if (!row) return [];
  const sentence =
    `In your scenario ${scenario}, ${nameIn(published, row.place)} has ` +
    `${inWords(row.population)} people in ${year}, against ` +
    `${inWords(usual.get(row.place) ?? 0)} in the ${standard} projection.`;
  return [[sentence, stage]];
}

const intervals: Finding = (published) => {
  const place = mainPlace(published, 'interval-totals');
  const row =
    place && largestBy(published.firstRows('interval-totals', { place }), ({ year }) => year);
  if (!row) return undefined;
  const peak = published.rows('interval-peaks', { place }).find(({ stage }) => stage === row.stage);
  const chance = peak
    ? ` It peaks by then in ${peak.peak_by_last_year_pct.toFixed(0)}% of the simulated paths.`
    : '';
  return [
    `In ${row.year}, ${nameIn(published, row.place)} has a median of ` +
      `${inWords(row.median)} people, ` +
      `with an 80% interval from ${inWords(row.lower_80)} to ${inWords(row.upper_80)} and a 95% ` +
      `interval from ${inWords(row.lower_95)} to ${inWords(row.upper_95)}.${chance}`,
    row.stage,
  ];
};

const factors: Finding = (published) => {
  const place = mainPlace(published, 'contributions');
  const row =
    place &&
    largestBy(standardOf(published.firstRows('contributions', { place })), ({ year }) => year);
  if (!row) return undefined;
  const migrants = Number.isNaN(row.net_migrants)
    ? ''
    : ` (${signedPeople(row.net_migrants)} net ` +
      `migrants${row.place === WORLD ? ', which is an error of rounding or inferring them' : ''})`;
  return [
    `Of the growth of ${nameIn(published, row.place)} to ${row.year}, ` +
      `${signed(row.growth_pct)}%, the age structure of ${row.base_year} accounts for ` +
      `${signed(row.age_structure_pct)} points, ` +
      `mortality for ${signed(row.mortality_pct)}${against(row.mortality_against)}, ` +
      `fertility for ${signed(row.fertility_pct)}${against(row.fertility_against)}, ` +
      `and migration for ${signed(row.migration_pct)}${migrants}.`,
    row.stage,
  ];
};

const medians: Finding = (published) => {
  const rows = standardOf(published.firstRows('medians'));
  const ofMethod = rows.filter(
    ({ method }) => method === (rows.find((row) => row.method === 'kamata') ?? rows[0])?.method,
  );
  const all = ofMethod.findLast(({ size_class }) => size_class === 'all');
  const classes = ofMethod
    .filter(({ size_class, year }) => size_class !== 'all' && year === all?.year)
    .sort((a, b) => a.size_from - b.size_from);
  if (!all) return undefined;
  return [
    `The median of ${inWords(all.count)} places changes by ${signed(all.growth_pct)}% to ` +
      `${all.year}: by ${signed(classes[0]?.growth_pct ?? 0)}% among the smallest and ` +
      `${signed(classes.at(-1)?.growth_pct ?? 0)}% among the largest. ` +
      `The median contribution of the age structure is ${signed(all.age_structure_pct)} ` +
      `points, of migration ${signed(all.migration_pct)}, and of fertility ` +
      `${signed(all.fertility_pct)}${against(all.fertility_against)} (method ${all.method}).`,
    all.stage,
  ];
};

const momentum: Finding = (published) => {
  const rows = published
    .firstRows('momentum', { method: 'projection' })
    .filter((row) => published.place(row.place).kind !== 'aggregate' && row.momentum >= 0);
  const lowest = largestBy(rows, (row) => -row.momentum);
  const highest = largestBy(rows, (row) => row.momentum);
  if (!lowest || !highest || lowest === highest) return undefined;
  const females = Number.isNaN(lowest.momentum_female)
    ? ''
    : ` (females alone: ${signed(100 * lowest.momentum_female - 100, 0)}%)`;
  return [
    `With fertility at replacement from ${lowest.year}, ` +
      `${rows.filter((row) => row.momentum > 1).length} of ${rows.length} places would still ` +
      `grow: ${nameIn(published, highest.place)} most, by ` +
      `${signed(100 * highest.momentum - 100, 0)}%, while ${nameIn(published, lowest.place)} ` +
      `would change by ${signed(100 * lowest.momentum - 100, 0)}%${females}.`,
    lowest.stage,
  ];
};

const stationary: Finding = (published) => {
  const rows = published
    .firstRows('stationary')
    .filter(({ place }) => published.place(place).kind !== 'prefecture');
  return (
    rows.length > 1 && [
      `Projected far ahead, ${rows.filter((row) => row.momentum > 1).length} of ` +
        `${inWords(rows.length)} places would end larger than they are.`,
      rows[0]?.stage,
    ]
  );
};

function curves(published: Published): Found[] {
  const fits = published.rows('fits');
  return [...new Set(fits.map(({ stage }) => stage))].flatMap((stage): Found[] => {
    const own = fits.filter((fit) => fit.stage === stage);
    const first =
      own.find(({ fit }) => fit === 'half-width') ??
      own.find(({ fit }) => fit === 'least-squares') ??
      own[0];
    if (!first || !published.tables.some((each) => each.stage === stage && each.kind === 'curves'))
      return [];
    if (own.every(({ place }) => place === first.place)) {
      const doubt = first.note && ` ${first.note}`;
      const curve =
        { hubbert: 'A Hubbert', logistic: 'A logistic' }[first.model] ?? 'An exponential';
      return Number.isNaN(first.r)
        ? []
        : [
            [
              `${curve} curve (${first.fit}) follows ${nameIn(published, first.place)} from ` +
                `${first.first_year} to ${first.last_year} with r = ` +
                `${first.r.toFixed(4)}.${doubt}`,
              stage,
            ],
          ];
    }
    const tests = published
      .rows('back-test')
      .filter((test) => test.stage === stage && !Number.isNaN(test.skill));
    return tests.length === 0
      ? []
      : [
          [
            `Fitted up to ${[...new Set(tests.map(({ cutoff }) => cutoff))].join(' or ')}, a ` +
              'curve forecast the later years better than a straight line in ' +
              `${tests.filter(({ skill }) => skill > 0).length} of ${tests.length} tests.`,
            stage,
          ],
        ];
  });
}

const peaks: Finding = (published) => {
  const rows = published
    .firstRows('peaks')
    .filter(({ place }) => published.place(place).kind !== 'aggregate');
  const largest = rows
    .filter(({ status }) => status === 'peak')
    .sort((a, b) => b.peak_population - a.peak_population)
    .slice(0, 2);
  const named = largest
    .map(
      (row) =>
        `${nameIn(published, row.place)} in ${row.peak_year} at ${inWords(row.peak_population)}`,
    )
    .join(', and ');
  return (
    rows.length > 1 && [
      `${rows[0]?.base_year ? `In the projection from the base year ${rows[0].base_year}, ` : ''}${rows.filter(({ status }) => status !== 'still-growing').length} ` +
        `of ${rows.length} places peak before ${rows[0]?.last_year}${named && `: ${named}`}.`,
      rows[0]?.stage,
    ]
  );
};

const loss: Finding = (published) => {
  const rows = published.firstRows('potential-change', { weights: 'us-1991' });
  const worst =
    rows.every(({ place }) => place === rows[0]?.place) &&
    largestBy(
      rows.filter((row) => row.potential_pct < 0),
      (row) => -row.potential_pct / (row.to - row.from),
    );
  if (!worst) return undefined;
  return [
    `From ${worst.from} to ${worst.to}, ${nameIn(published, worst.place)} lost ` +
      `${(-worst.potential_pct).toFixed(1)}% of its demographic potential: ` +
      `${signed(worst.potential_male_pct)}% for males and ` +
      `${signed(worst.potential_female_pct)}% for females.`,
    worst.stage,
  ];
};

const scenarios: Finding = (published) => {
  const rows = published.firstRows('paths');
  const year = largestBy(rows, (row) => row.year)?.year;
  const ends = rows.filter((row) => row.year === year).sort((a, b) => a.population - b.population);
  const lowest = ends[0];
  const highest = ends.at(-1);
  if (!lowest || !highest || lowest === highest) return undefined;
  const startOf = (name: string): number | undefined =>
    rows.find(({ scenario }) => scenario === name)?.year;
  return [
    `The ${ends.length} scenarios for ${nameIn(published, lowest.place)} end in ${year} ` +
      `between ${inWords(lowest.population)} people (${lowest.scenario}, base year ` +
      `${startOf(lowest.scenario)}) and ${inWords(highest.population)} (${highest.scenario}, ` +
      `base year ${startOf(highest.scenario)}).`,
    lowest.stage,
  ];
};

const checks: Finding = (published) => {
  const rows = published.rows('checks').filter(({ basis }) => basis !== '');
  return rows.length > 0 && [tallyOfChecks(rows), rows[0]?.stage];
};

/**
 * A few plain sentences, each computed from the version's tables, with the sources and base year
 * behind it.
 */
export function findings(
  published: Published,
  projections: ReportPayload['projections'] = {},
): { sentence: string; basis: string }[] {
  const find = (group: readonly Finding[]): Found[] =>
    group.map((finding) => finding(published)).filter((found) => !!found);
  const results = [
    ...find([projection, intervals, factors, medians, momentum, stationary]),
    ...curves(published),
    ...find([peaks, loss, scenarios]),
  ];
  const own = Object.entries(projections)
    .flatMap(([stage, { own }]) => own.map(({ name }) => ({ stage, name })))
    .slice(0, MOST_OWN_SCENARIOS)
    .flatMap(({ stage, name }) => ownScenario(published, stage, name));
  return [...own, ...results.slice(0, MOST_FINDINGS), ...find([checks])].map(
    ([sentence, stage = '']) => ({
      sentence,
      basis: published.basis[stage] ?? '',
    }),
  );
}
