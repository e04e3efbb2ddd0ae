import { FEWEST_ERRORS } from '../../demography/curves/forecast-interval.ts';
import { sum } from '../../demography/statistics.ts';
import type { Notes } from '../../engine/contract/stage.ts';
import type { PLACES, POPULATION } from '../../tables/harmonized.ts';
import type { Table } from '../../tables/table.ts';
import { warnOfUnmet } from '../../tables/unmet-requests.ts';
import { PlaceDirectory } from '../common/places.ts';
import { backTest } from './back-test.ts';
import { type FitTables, FitWriter, type PlaceSeries } from './fit-writer.ts';
import { Forecaster } from './forecaster.ts';
import { inYears, type Observations, observationsByPlace } from './observations.ts';
import type { FitSpec, StageSettings } from './params.ts';
import type { MARGINS } from './tables.ts';

interface Settings extends StageSettings {
  readonly fits: Readonly<Record<string, FitSpec>>;
}

type Inputs = {
  readonly population: Table<typeof POPULATION>;
  readonly places?: Table<typeof PLACES>;
  readonly margins?: Table<typeof MARGINS>;
};

function byPeriod(fits: Readonly<Record<string, FitSpec>>): [string, FitSpec][] {
  return Object.entries(fits).flatMap(([name, spec]): [string, FitSpec][] =>
    spec.periods
      ? spec.periods.map((years) => [`${name}-${years.join('-')}`, { ...spec, years }])
      : [[name, spec]],
  );
}

function isWithin(year: number, [from, to]: readonly number[]): boolean {
  return year >= (from ?? year) && year <= (to ?? year);
}

function headlinesOf({ fits, coverage }: FitTables, directory: PlaceDirectory): string[] {
  const rows = fits.rows();
  const places = new Set(rows.map(({ place }) => place)).size;
  const [first] = rows;
  if (places <= 1) {
    // Through a handful of points any curve has a perfect r.
    if (!first?.adjusted_q) return [];
    const subject = `${directory.nameOf(first.place)}, ${first.first_year} to ${first.last_year}`;
    return [
      `${subject}, ${first.model} (${first.fit}): r = ${first.r?.toFixed(4)}, ${first.status}.`,
    ];
  }
  const lastYear = Math.max(...rows.flatMap(({ last_year: year }) => year ?? []));
  const okCount = rows.filter(({ status }) => status === 'ok').length;
  const headlines = [
    `${rows.length} fits for ${places} places, up to ${lastYear}, of which ${okCount} have ` +
      'the status ok.',
  ];
  const tested = coverage.rows().filter(({ interval }) => interval === 'forecast');
  if (tested.length > 0) {
    const share =
      sum(tested.map((row) => row.observations_covered)) /
      sum(tested.map((row) => row.observations));
    headlines.push(
      `In back-tests, the 95% forecast intervals held ${(100 * share).toFixed(1)}% of the ` +
        'later observations.',
    );
  }
  return headlines;
}

function warnOfIdleSettings(
  { fits, curve }: Settings,
  { curves }: FitTables,
  warn: Notes['warn'],
): void {
  for (const [fit, { periods, years }] of Object.entries(fits)) {
    if (periods && years) warn(`The fit "${fit}" has "periods", so its "years" is not used.`);
    if (periods?.length === 0)
      warn(`The fit "${fit}" has an empty list of "periods", so it is not made.`);
  }
  const { from } = curve;
  if (from !== undefined && !curves.numbers('year').includes(from) && curves.numRows > 0) {
    warn(
      `"curve" starts in ${from} and ends before that, so it adds no year. Give it a later "to".`,
    );
  }
}

/** The work of the stage types that fit curves. */
export function fitCurves(
  inputs: Inputs,
  settings: Settings,
  { warn, headline }: Notes,
): FitTables {
  const directory = new PlaceDirectory(inputs.places);
  const observations = observationsByPlace(inputs.population, [settings.variant]);
  const places = directory.select(observations.keys(), settings.places);
  const cutoffs = [...new Set([...settings['back-test'], ...settings['interval-cutoffs']])];
  const testedCutoffs = new Set<number>();
  const writer = new FitWriter(settings);
  for (const [fit, spec] of byPeriod(settings.fits)) {
    const allSeries = places.map((place): PlaceSeries => {
      const shown = inYears(observations.get(place) as Observations, (year) =>
        isWithin(year, spec.years ?? []),
      );
      return {
        place,
        shown,
        fitted: inYears(shown, (year) => !spec.exclude.some((range) => isWithin(year, range))),
      };
    });
    const tests = allSeries.flatMap(({ place, fitted }) =>
      cutoffs.flatMap((cutoff) => backTest(place, spec, fitted, cutoff) ?? []),
    );
    const forecaster = new Forecaster(fit, spec, tests, inputs.margins?.rows() ?? []);
    for (const series of allSeries) writer.addFit(fit, spec, series, forecaster);
    for (const test of tests) {
      writer.addBackTest(fit, test, forecaster);
      testedCutoffs.add(test.cutoff);
    }
    writer.addMargins(forecaster);
  }

  const untestable =
    'a back-test needs a fitted curve, two observations up to that year, and one after it';
  warnOfUnmet('back-test', settings['back-test'], testedCutoffs, untestable, warn);
  warnOfUnmet('interval-cutoffs', settings['interval-cutoffs'], testedCutoffs, untestable, warn);
  const tables = writer.build(directory);
  warnOfIdleSettings(settings, tables, warn);
  const wantsIntervals = settings['interval-cutoffs'].length > 0 || inputs.margins !== undefined;
  if (wantsIntervals && tables.margins.numRows === 0) {
    warn(
      `No fit has a forecast interval: that takes ${FEWEST_ERRORS} back-tests of one model ` +
        'and method. ' +
        'Add "interval-cutoffs", or give the input "margins" from a stage that fits more places.',
    );
  }
  for (const sentence of headlinesOf(tables, directory)) headline(sentence);
  return tables;
}
