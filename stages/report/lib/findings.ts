import { inWords, signed } from '../../lib/figures.ts';
import type { Published } from './published.ts';

type Finding = (published: Published) => string | undefined | false;

const MOST_FINDINGS = 6;
const WORLD = 'UN-900';

const largestBy = <T>(rows: readonly T[], size: (row: T) => number): T | undefined =>
  rows.reduce<T | undefined>((best, row) => (best !== undefined && !(size(row) > size(best)) ? best : row), undefined);

/** The world if it is there, or else the first place. */
function mainPlace(published: Published, kind: 'totals' | 'contributions'): string | undefined {
  const places = published.tables.find((each) => each.kind === kind)?.table.text('place').levels ?? [];
  return places.includes(WORLD) ? WORLD : places.length === 1 ? (places[0] as string) : undefined;
}

function nameIn(published: Published, place: string): string {
  const { name } = published.place(place);
  return name === 'World' ? 'the world' : /^United |(Federation|Republic|Islands)$/.test(name) ? `the ${name}` : name;
}

const standardOf = <T extends { scenario: string }>(rows: T[]): T[] => {
  const scenario = rows.find((row) => /^(medium|published)$/.test(row.scenario))?.scenario ?? rows[0]?.scenario;
  return rows.filter((row) => row.scenario === scenario);
};

const projection: Finding = (published) => {
  const place = mainPlace(published, 'totals');
  const rows = place ? standardOf(published.rows('totals', { place })) : [];
  const [first, last] = [rows[0], rows.at(-1)];
  if (!first || !last || first === last) return undefined;
  return `In the ${first.scenario} projection, ${nameIn(published, first.place)} goes from ${inWords(first.population)} people in ${first.year} to ${inWords(last.population)} in ${last.year}.`;
};

const factors: Finding = (published) => {
  const place = mainPlace(published, 'contributions');
  const row = place && largestBy(standardOf(published.rows('contributions', { place })), ({ year }) => year);
  if (!row) return undefined;
  return `Of that growth of ${signed(row.growth_pct)}%, the present age structure accounts for ${signed(row.age_structure_pct)} points, mortality for ${signed(row.mortality_pct)}, fertility for ${signed(row.fertility_pct)} and migration for ${signed(row.migration_pct)}.`;
};

const medians: Finding = (published) => {
  const rows = standardOf(published.rows('medians'));
  const ofMethod = rows.filter(
    ({ method }) => method === (rows.find((row) => row.method === 'kamata') ?? rows[0])?.method,
  );
  const all = ofMethod.findLast(({ size_class }) => size_class === 'all');
  const classes = ofMethod
    .filter(({ size_class, year }) => size_class !== 'all' && year === all?.year)
    .sort((a, b) => a.size_from - b.size_from);
  if (!all) return undefined;
  return (
    `The median of ${inWords(all.count)} places changes by ${signed(all.growth_pct)}% to ${all.year}: by ${signed(classes[0]?.growth_pct ?? 0)}% among the smallest and ${signed(classes.at(-1)?.growth_pct ?? 0)}% among the largest. ` +
    `The median contribution of the age structure is ${signed(all.age_structure_pct)} points, of migration ${signed(all.migration_pct)}, and of fertility ${signed(all.fertility_pct)} (method ${all.method}).`
  );
};

const momentum: Finding = (published) => {
  const rows = published
    .rows('momentum', { method: 'projection' })
    .filter((row) => published.place(row.place).kind !== 'aggregate' && row.momentum >= 0);
  const [lowest, highest] = [largestBy(rows, (row) => -row.momentum), largestBy(rows, (row) => row.momentum)];
  if (!lowest || !highest || lowest === highest) return undefined;
  return `With fertility at replacement from ${lowest.year}, ${rows.filter((row) => row.momentum > 1).length} of ${rows.length} places would still grow: ${nameIn(published, highest.place)} most, by ${signed(100 * highest.momentum - 100, 0)}%, while ${nameIn(published, lowest.place)} would change by ${signed(100 * lowest.momentum - 100, 0)}%.`;
};

const stationary: Finding = (published) => {
  const rows = published.rows('stationary').filter(({ place }) => published.place(place).kind !== 'prefecture');
  return (
    rows.length > 1 &&
    `With replacement fertility and no migration, ${rows.filter((row) => row.momentum > 1).length} of ${inWords(rows.length)} places would end larger than they are.`
  );
};

function curves(published: Published): string[] {
  const fits = published.rows('fits');
  return [...new Set(fits.map(({ stage }) => stage))].flatMap((stage) => {
    const own = fits.filter((fit) => fit.stage === stage);
    const first =
      own.find(({ fit }) => fit === 'half-width') ?? own.find(({ fit }) => fit === 'least-squares') ?? own[0];
    if (!first || !published.tables.some((each) => each.stage === stage && each.kind === 'curves')) return [];
    if (own.every(({ place }) => place === first.place)) {
      const doubt = first.note && ` ${first.note}`;
      const curve = { hubbert: 'A Hubbert', logistic: 'A logistic' }[first.model] ?? 'An exponential';
      return Number.isNaN(first.r)
        ? []
        : `${curve} curve (${first.fit}) follows ${nameIn(published, first.place)} from ${first.first_year} to ${first.last_year} with r = ${first.r.toFixed(4)}.${doubt}`;
    }
    const tests = published.rows('back-test').filter((test) => test.stage === stage && !Number.isNaN(test.skill));
    return tests.length === 0
      ? []
      : `Fitted up to a cut-off year, a curve forecast the later years better than a straight line in ${tests.filter(({ skill }) => skill > 0).length} of ${tests.length} tests.`;
  });
}

const peaks: Finding = (published) => {
  const rows = published.rows('peaks');
  const largest = rows
    .filter(({ status }) => status === 'peak')
    .sort((a, b) => b.peak_population - a.peak_population)
    .slice(0, 2);
  const named = largest
    .map((row) => `${nameIn(published, row.place)} in ${row.peak_year} at ${inWords(row.peak_population)}`)
    .join(', and ');
  return (
    rows.length > 1 &&
    `${rows.filter(({ status }) => status !== 'still-growing').length} of ${rows.length} places peak before ${rows[0]?.last_year}${named && `: ${named}`}.`
  );
};

const loss: Finding = (published) => {
  const rows = published.rows('potential-change', { weights: 'us-1991' });
  const worst =
    rows.every(({ place }) => place === rows[0]?.place) &&
    largestBy(
      rows.filter((row) => row.potential_pct < 0),
      (row) => -row.potential_pct / (row.to - row.from),
    );
  if (!worst) return undefined;
  return `From ${worst.from} to ${worst.to}, ${nameIn(published, worst.place)} lost ${(-worst.potential_pct).toFixed(1)}% of its demographic potential: ${signed(worst.potential_male_pct)}% for males and ${signed(worst.potential_female_pct)}% for females.`;
};

const scenarios: Finding = (published) => {
  const rows = published.rows('paths');
  const year = largestBy(rows, (row) => row.year)?.year;
  const ends = rows.filter((row) => row.year === year).sort((a, b) => a.population - b.population);
  const [lowest, highest] = [ends[0], ends.at(-1)];
  if (!lowest || !highest || lowest === highest) return undefined;
  return `The ${ends.length} scenarios for ${nameIn(published, lowest.place)} end in ${year} between ${inWords(lowest.population)} people (${lowest.scenario}) and ${inWords(highest.population)} (${highest.scenario}).`;
};

const checks: Finding = (published) => {
  const rows = published.rows('checks').filter(({ status }) => status !== 'invariant' && status !== 'not-checkable');
  const count = (status: string): number => rows.filter((row) => row.status === status).length;
  return (
    rows.length > 0 &&
    `Against ${rows.length} published figures: ${count('reproduced')} reproduced, ${count('calibrated')} in agreement after a choice or an assumption, and ${count('differing')} differing.`
  );
};

/** A few plain sentences, each computed from the version's tables. */
export function findings(published: Published): string[] {
  const [lead, rest] = [
    [projection, factors, medians, momentum, stationary],
    [peaks, loss, scenarios],
  ].map((group) => group.map((finding) => finding(published)));
  const results = [...(lead ?? []), ...curves(published), ...(rest ?? [])].filter(Boolean).slice(0, MOST_FINDINGS);
  return [...results, checks(published)].filter((sentence) => typeof sentence === 'string');
}
