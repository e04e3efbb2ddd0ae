import {
  fitByHalfWidth,
  fitThreePoints,
  halfWidthAlpha,
} from '../../demography/curves/direct-methods.ts';
import { fitByLeastSquares } from '../../demography/curves/fit.ts';
import {
  EXPONENTIAL,
  HUBBERT,
  LOGISTIC,
  LOGISTIC_WITH_OFFSET,
  type Model,
  type Series,
} from '../../demography/curves/models.ts';
import {
  type ResidualProcess,
  residualProcess,
  standardErrors,
} from '../../demography/curves/uncertainty.ts';
import { type Objection, objectionTo } from './judge.ts';
import type { FitSpec } from './params.ts';

export interface Estimate {
  readonly model: Model;
  readonly status:
    | 'ok'
    | 'no-peak-yet'
    | 'poorly-identified'
    | 'not-converged'
    | 'no-solution'
    | Objection['status'];
  readonly note?: string;
  readonly parameters?: Float64Array;
  /** Where least squares found a true minimum. */
  readonly errors?: { readonly process: ResidualProcess; readonly standard: readonly number[] };
}

/**
 * Beyond this share of the height, two standard errors reach from half of it to half as much again.
 */
const LARGEST_RELATIVE_ERROR = 0.25;

export function modelOf({ model, offset, parameters }: FitSpec): Model {
  if (model === 'logistic')
    return offset || parameters?.offset !== undefined ? LOGISTIC_WITH_OFFSET : LOGISTIC;
  return model === 'hubbert' ? HUBBERT : EXPONENTIAL;
}

function byLeastSquares(model: Model, series: Series): Estimate {
  const fit = fitByLeastSquares(model, series);
  if (!fit)
    return {
      model,
      status: 'no-solution',
      note:
        series.years.length > model.free
          ? 'No such curve comes near the data.'
          : 'There are too few observations.',
    };
  const { parameters } = fit;
  if (fit.isUnbounded) {
    const note =
      'The data show no slowing, so the best curve lies ever higher and later. ' +
      'Its height and year mean nothing.';
    return {
      model,
      parameters,
      status: model === HUBBERT ? 'no-peak-yet' : 'poorly-identified',
      note,
    };
  }
  if (!fit.converged)
    return {
      model,
      parameters,
      status: 'not-converged',
      note: 'The search was still improving when it stopped.',
    };
  const process = residualProcess(model, parameters, series);
  const standard = standardErrors(model, parameters, series.years, process);
  const found = { model, parameters, errors: { process, standard } };
  if (
    model === HUBBERT &&
    (parameters[2] as number) > (series.years[series.years.length - 1] as number)
  ) {
    return {
      ...found,
      status: 'no-peak-yet',
      note: 'The curve peaks after the last observation, so it is an extrapolation.',
    };
  }
  const relative = (standard[0] as number) / (parameters[0] as number);
  if (relative <= LARGEST_RELATIVE_ERROR) return { ...found, status: 'ok' };
  const size = Number.isFinite(relative)
    ? `its standard error is ${Math.round(100 * relative)}% of it`
    : 'other values fit as well';
  return {
    ...found,
    status: 'poorly-identified',
    note: `The data do not pin the ${model.names[0]} down: ${size}.`,
  };
}

function byMethod(spec: FitSpec, series: Series): Estimate {
  const model = modelOf(spec);
  const unsolved = (note: string): Estimate => ({ model, status: 'no-solution', note });
  if (spec.method === 'least-squares') return byLeastSquares(model, series);
  if (spec.method === 'published') {
    const { half_year: halfYear, ...given } = spec.parameters ?? {};
    if (halfYear !== undefined)
      given.alpha = halfWidthAlpha((given.peak_year as number) - halfYear);
    const parameters = Float64Array.from(model.names, (name) => given[name] ?? 0);
    return parameters.every(Number.isFinite)
      ? { model, status: 'ok', parameters }
      : unsolved('The half year is the peak year.');
  }
  if (spec.method === 'half-width') {
    const parameters = fitByHalfWidth(series);
    if (!parameters)
      return unsolved('Before its highest point, the series never stands at half of it.');
    if (parameters[2] !== series.years[series.years.length - 1])
      return { model, status: 'ok', parameters };
    return {
      model,
      parameters,
      status: 'no-peak-yet',
      note: 'The last observation is the highest, and is taken for the peak.',
    };
  }
  const points = spec.points ?? [0, 0, 0];
  const values = points.map(
    (year) => series.values[Array.prototype.indexOf.call(series.years, year)],
  );
  const lacking = points.find((_, index) => values[index] === undefined);
  if (lacking !== undefined) return unsolved(`There is no observation for ${lacking}.`);
  const parameters = fitThreePoints(
    points[0],
    points[1] - points[0],
    values as [number, number, number],
  );
  return parameters
    ? { model, status: 'ok', parameters }
    : unsolved('No logistic passes through the three points: growth does not slow between them.');
}

/**
 * One place's curve by one method, judged against the data. It never throws: what cannot be fitted
 * gets a status.
 */
export function estimate(spec: FitSpec, series: Series): Estimate {
  const found = byMethod(spec, series);
  if (found.status !== 'ok' || !found.parameters) return found;
  return { ...found, ...objectionTo(found.model, found.parameters, series) };
}
