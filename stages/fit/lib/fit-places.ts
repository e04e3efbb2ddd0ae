import { goodnessOfFit } from '../../../src/demography/curves/goodness.ts';
import { growthAt, valueAt } from '../../../src/demography/curves/models.ts';
import { resampledFits } from '../../../src/demography/curves/uncertainty.ts';
import { quantileOfSorted } from '../../../src/demography/statistics.ts';
import type { InputsOf, Notes, OutputsOf } from '../../../src/engine/stage.ts';
import { TableBuilder } from '../../../src/tables/builder.ts';
import { POPULATION } from '../../../src/tables/harmonized.ts';
import type { Row } from '../../../src/tables/schema.ts';
import { finite } from '../../lib/figures.ts';
import { Gazetteer, PLACES_INPUT } from '../../lib/places.ts';
import { backTest } from './back-test.ts';
import { type Estimate, estimate } from './estimate.ts';
import type { FitSpec, StageSettings } from './params.ts';
import { inYears, type Observations, observationsByPlace } from './series.ts';
import { BACK_TEST, BACK_TEST_CURVES, CURVES, FITS, PARAMETERS } from './tables.ts';

/** What the stages that fit curves have in common. */
export const FITTING = {
  inputs: { population: POPULATION, places: PLACES_INPUT },
  outputs: {
    fits: FITS,
    parameters: PARAMETERS,
    curves: CURVES,
    'back-test': BACK_TEST,
    'back-test-curves': BACK_TEST_CURVES,
  },
  sparse: true,
} as const;

function byPeriod(fits: Readonly<Record<string, FitSpec>>): [string, FitSpec][] {
  return Object.entries(fits).flatMap(([name, spec]): [string, FitSpec][] =>
    spec.periods ? spec.periods.map((years) => [`${name}-${years.join('-')}`, { ...spec, years }]) : [[name, spec]],
  );
}

/** The 95% interval of a figure over the resampled fits. */
function intervalOver(
  resampled: readonly Float64Array[],
): (figure: (parameters: Float64Array) => number) => { lower: number | null; upper: number | null } {
  const figures = new Float64Array(resampled.length);
  return (figure) => {
    if (figures.length === 0) return { lower: null, upper: null };
    for (let replicate = 0; replicate < figures.length; replicate++)
      figures[replicate] = figure(resampled[replicate] as Float64Array);
    figures.sort();
    return { lower: finite(quantileOfSorted(figures, 0.025)), upper: finite(quantileOfSorted(figures, 0.975)) };
  };
}

function fitRow(
  { model, method }: FitSpec,
  found: Estimate,
  { years, values }: Observations,
): Omit<Row<typeof FITS>, 'place' | 'fit'> {
  const { parameters } = found;
  const fitted = years.map((year) => (parameters ? valueAt(found.model, parameters, year) : Number.NaN));
  const { r, r2, adjustedQ, nse, bias, rmse, aic } = goodnessOfFit(values, fitted, found.model.free);
  return {
    model,
    method,
    status: found.status,
    n: years.length,
    r: finite(r),
    r2: finite(r2),
    adjusted_q: finite(adjustedQ),
    nse: finite(nse),
    pbias_pct: finite(100 * bias),
    rmse: finite(rmse),
    aic: finite(aic),
    residual_correlation: finite(found.errors?.process.correlation),
    first_year: years[0] ?? null,
    last_year: years.at(-1) ?? null,
    note: found.note ?? null,
  };
}

function curveYears({ years }: Observations, { from, to, every }: StageSettings['curve']): Set<number> {
  const all = new Set(years);
  const start = from ?? Math.ceil((years.at(-1) ?? Number.POSITIVE_INFINITY) / every) * every;
  for (let year = start; year <= (to ?? years.at(-1) ?? 0); year += every) all.add(year);
  return all;
}

export function fitPlaces(
  specs: Readonly<Record<string, FitSpec>>,
  settings: StageSettings,
  inputs: InputsOf<typeof FITTING.inputs>,
  { headline }: Notes,
): OutputsOf<typeof FITTING.outputs> {
  const [fits, values, curves] = [new TableBuilder(FITS), new TableBuilder(PARAMETERS), new TableBuilder(CURVES)];
  const [scores, forecasts] = [new TableBuilder(BACK_TEST), new TableBuilder(BACK_TEST_CURVES)];
  const gazetteer = new Gazetteer(inputs.places);
  const observations = observationsByPlace(inputs.population, [settings.variant]);
  const places = gazetteer.select(observations.keys(), settings.places);
  for (const place of places) {
    for (const [fit, spec] of byPeriod(specs)) {
      const within = (year: number, [from, to]: readonly number[]): boolean =>
        year >= (from ?? year) && year <= (to ?? year);
      const shown = inYears(observations.get(place) as Observations, (year) => within(year, spec.years ?? []));
      const isFitted = (year: number): boolean => !spec.exclude.some((range) => within(year, range));
      const series = inYears(shown, isFitted);
      const found = estimate(spec, series);
      fits.add({ place, fit, ...fitRow(spec, found, series) });
      for (const cutoff of new Set(settings['back-test'])) {
        const tested = backTest(spec, series, cutoff, settings['trend-years']);
        if (tested) scores.add({ place, fit, cutoff, ...tested.score });
        for (const point of tested?.points ?? []) forecasts.add({ place, fit, cutoff, ...point });
      }

      const { model, parameters, errors } = found;
      if (!parameters) continue;
      const interval = intervalOver(
        errors ? resampledFits(model, parameters, series.years, errors.process, settings) : [],
      );
      for (const [index, parameter] of model.names.entries()) {
        const bounds =
          index < model.free ? interval((resampled) => resampled[index] as number) : { lower: null, upper: null };
        values.add({
          place,
          fit,
          parameter,
          value: parameters[index] as number,
          std_error: finite(errors?.standard[index]),
          ...bounds,
        });
      }
      for (const year of curveYears(shown, settings.curve)) {
        const [observed, fitted] = [shown.values[shown.years.indexOf(year)], valueAt(model, parameters, year)];
        const residual = observed !== undefined && isFitted(year) ? finite(observed - fitted) : null;
        const { lower, upper } = interval((resampled) => valueAt(model, resampled, year));
        curves.add({
          place,
          fit,
          year,
          observed: observed ?? null,
          fitted: finite(fitted),
          residual,
          lower,
          upper,
          growth_pct: finite(100 * growthAt(model, parameters, year)),
        });
      }
    }
  }
  const table = fits.build();
  const rows = table.rows();
  const [first] = rows;
  if (places.length > 1)
    headline(
      `${rows.length} fits for ${places.length} places, of which ${rows.filter(({ status }) => status === 'ok').length} have the status ok.`,
    );
  // Through a handful of points any curve has a perfect r.
  else if (first?.adjusted_q)
    headline(
      `${gazetteer.nameOf(first.place)}, ${first.model} (${first.fit}): r = ${first.r?.toFixed(4)}, ${first.status}.`,
    );
  return {
    fits: table,
    parameters: values.build(),
    curves: curves.build(),
    'back-test': scores.build(),
    'back-test-curves': forecasts.build(),
  };
}
