import { PLACE, YEAR } from '../../tables/harmonized.ts';
import {
  defineSchema,
  integer,
  number,
  optional,
  percent,
  persons,
  text,
} from '../../tables/schema.ts';

export const FIT = text('The name of the fit');
const STATUS = text('`ok`, or [what is wrong with the fit](methods.md#the-status-of-a-fit)');
const CUTOFF = integer('The last year that the fit saw');
const people = (description: string): ReturnType<typeof number> =>
  number(description, { unit: 'persons' });

const FORECAST_BOUNDS = {
  forecast_lower: optional(
    people(
      'Of the 95% forecast interval, built from back-test errors. Empty where there are too few',
    ),
  ),
  forecast_upper: optional(people('Of the 95% forecast interval')),
};
const QUALITY = text('`ok` for fits with that status, `other` for all the rest');

export const FITS = defineSchema({
  name: 'fits',
  description: 'How well each curve fits, and whether to trust it.',
  key: ['place', 'fit'],
  columns: {
    place: PLACE,
    fit: FIT,
    model: text('`hubbert`, `logistic` or `exponential`'),
    method: text('`published`, `half-width`, `three-point` or `least-squares`'),
    status: STATUS,
    n: integer('Observations fitted'),
    r: optional(number('Correlation of fitted with observed')),
    r2: optional(number('Its square')),
    adjusted_q: optional(number('Correlation adjusted for degrees of freedom')),
    nse: optional(number('Nash-Sutcliffe efficiency')),
    pbias_pct: optional(percent('Sum of fitted less observed, over the sum of observed')),
    rmse: optional(people('Root mean square error')),
    aic: optional(number("Akaike's criterion, for fits of the same points")),
    residual_correlation: optional(
      number('Correlation of neighbouring residuals, as the intervals assume it'),
    ),
    first_year: optional(integer('Of the observations fitted')),
    last_year: optional(integer('Of the observations fitted')),
    note: optional(text('Why the status is not `ok`')),
  },
});

export const PARAMETERS = defineSchema({
  name: 'parameters',
  description:
    "Each curve's parameters. Errors and intervals, for least squares only, allow for " +
    'correlated residuals.',
  key: ['place', 'fit', 'parameter'],
  columns: {
    place: PLACE,
    fit: FIT,
    parameter: text(
      '`peak`, `peak_year`, `alpha`; `capacity`, `rate`, `peak_year`, `offset`; ' +
        'or `level`, `rate`, `level_year`',
    ),
    value: number('In persons, per year, or a year'),
    std_error: optional(number('Standard error')),
    lower: optional(number('Of the 95% interval')),
    upper: optional(number('Of the 95% interval')),
  },
});

export const CURVES = defineSchema({
  name: 'curves',
  description: 'Observed and fitted population, and the curve carried on.',
  key: ['place', 'fit', 'year'],
  columns: {
    place: PLACE,
    fit: FIT,
    year: YEAR,
    observed: optional(persons('Also in years that were left out of the fit')),
    fitted: optional(people('On the curve')),
    residual: optional(people('Observed less fitted, in the years that were fitted')),
    lower: optional(
      people(
        "Of the curve's 95% interval, which assumes that the model is right. " +
          'It is no forecast interval',
      ),
    ),
    upper: optional(people("Of the curve's 95% interval")),
    growth_pct: optional(percent("The curve's growth per year; negative for a decline")),
    ...FORECAST_BOUNDS,
  },
});

export const BACK_TEST = defineSchema({
  name: 'back-test',
  description:
    'Each fit made up to a cut-off year, and scored on the years after against a straight line.',
  key: ['place', 'fit', 'cutoff'],
  columns: {
    place: PLACE,
    fit: FIT,
    cutoff: CUTOFF,
    status: STATUS,
    n: integer('Observations after the cut-off'),
    rmse: optional(people('Root mean square error of the curve')),
    error_pct: optional(percent('Mean absolute error of the curve')),
    naive_rmse: optional(people('Root mean square error of the straight line')),
    naive_error_pct: optional(percent('Mean absolute error of the straight line')),
    skill: optional(number('1 − rmse/naive_rmse: above 0, the curve did better')),
  },
});

export const BACK_TEST_CURVES = defineSchema({
  name: 'back-test-curves',
  description: 'The forecasts that the back-test scores.',
  key: ['place', 'fit', 'cutoff', 'year'],
  columns: {
    place: PLACE,
    fit: FIT,
    cutoff: CUTOFF,
    year: YEAR,
    observed: persons('Population'),
    forecast: optional(people('On the curve')),
    naive: optional(people('On the straight line')),
    lower: optional(people("Of the curve's 95% interval")),
    upper: optional(people("Of the curve's 95% interval")),
    ...FORECAST_BOUNDS,
  },
});

export const MARGINS = defineSchema({
  name: 'forecast-margins',
  isAuxiliary: true,
  description:
    'The errors that 95% of past forecasts stayed within. Forecast intervals are built from these.',
  key: ['fit', 'quality', 'known_in', 'years_ahead'],
  columns: {
    fit: FIT,
    quality: QUALITY,
    known_in: integer('Only observations up to this year were used'),
    years_ahead: integer('Years since the last one that the fit saw'),
    factor: number(
      'The interval runs from the forecast divided by this to the forecast times this',
    ),
    forecasts: integer('The past forecasts behind it'),
    model: text('`hubbert`, `logistic` or `exponential`'),
    method: text('The method of the fits'),
  },
});

export const COVERAGE = defineSchema({
  name: 'coverage',
  description:
    'How often the 95% intervals made at a cut-off held the later observations, none of ' +
    'which built them.',
  key: ['fit', 'interval', 'quality', 'cutoff'],
  columns: {
    fit: FIT,
    interval: text('`forecast` for the forecast interval, `curve` for the interval of the curve'),
    quality: QUALITY,
    cutoff: CUTOFF,
    places: integer('Places with such an interval'),
    places_covered: integer('Those whose last observation lies inside it'),
    observations: integer('Later observations of these places'),
    observations_covered: integer('Those inside the interval'),
    coverage_pct: percent('Their share'),
  },
});
