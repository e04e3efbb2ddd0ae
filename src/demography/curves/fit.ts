import { copyOf, floats } from '../floats.ts';
import { type Minimum, minimizeSquares, type Objective, type Stopping } from '../least-squares.ts';
import { dot } from '../statistics.ts';
import { fitByHalfWidth, indexOfLargest } from './direct-methods.ts';
import { EXPONENTIAL, HUBBERT, LOGISTIC_WITH_OFFSET, type Model, type Series } from './models.ts';

const EXACT: Stopping = { iterations: 600, gain: 1e-14 };
const STARTS_TRIED = 2;
/** A curve this many times higher than the data is an exponential in all but name. */
const RUNAWAY = 1000;

export interface CurveFit extends Minimum {
  /** The best curve lies ever higher and later: the data show no bend. */
  readonly isUnbounded: boolean;
}

function objectiveOf(
  model: Model,
  { years, values }: Series,
  anchor: number,
  ceiling: number,
): Objective {
  const slopes = floats(4);
  const parameters = floats(4);
  const residuals = floats(years.length);
  const byHeight = floats(years.length);
  const byRate = floats(years.length);
  const byYear = floats(years.length);
  const jacobian = [byHeight, byRate, byYear, floats(years.length).fill(1)];
  parameters[2] = anchor;
  return (free, normal, gradient) => {
    for (let index = 1; index < free.length; index++) parameters[index] = free[index];
    // The height is fitted as its logarithm: that keeps it positive, and straightens the valley in
    // which it trades against the year.
    const height = Math.exp(free[0]);
    if (height > ceiling) return Number.NaN;
    parameters[0] = height;
    for (let point = 0; point < years.length; point++) {
      model.slopesAt(parameters, years[point], slopes);
      byHeight[point] = slopes[0] * height;
      byRate[point] = slopes[1];
      byYear[point] = slopes[2];
      residuals[point] = values[point] - byHeight[point] - parameters[3];
    }
    for (let row = 0; row < model.free; row++) {
      gradient[row] = dot(jacobian[row], residuals);
      for (let column = 0; column <= row; column++)
        normal[row * model.free + column] = dot(jacobian[row], jacobian[column]);
    }
    return dot(residuals, residuals);
  };
}

/** Least squares from the given parameters. */
export function refine(
  model: Model,
  series: Series,
  start: ArrayLike<number>,
  stopping: Stopping = EXACT,
): CurveFit {
  const highest = series.values[indexOfLargest(series.values)];
  const free = copyOf(start).subarray(0, model.free);
  free[0] = Math.log(free[0]);
  const hasRunAway = (found: Float64Array): boolean => Math.exp(found[0]) > (highest * RUNAWAY) / 2;
  const minimum = minimizeSquares(objectiveOf(model, series, start[2], highest * RUNAWAY), free, {
    ...stopping,
    hasRunAway,
  });
  const parameters = copyOf(start);
  parameters.set(minimum.parameters);
  parameters[0] = Math.exp(parameters[0]);
  if (model === HUBBERT) parameters[1] = Math.abs(parameters[1]);
  return { ...minimum, parameters, isUnbounded: hasRunAway(minimum.parameters) };
}

/** For one rate and year, the height (and offset) follow by linear regression. */
function bestHeight(
  model: Model,
  { years, values }: Series,
  rate: number,
  year: number,
): { parameters: number[]; squares: number } {
  const unit = Float64Array.of(1, rate, year, 0);
  const slopes = new Float64Array(4);
  let x = 0;
  let y = 0;
  let xx = 0;
  let xy = 0;
  let yy = 0;
  for (let point = 0; point < years.length; point++) {
    model.slopesAt(unit, years[point], slopes);
    const shape = slopes[0];
    const value = values[point];
    x += shape;
    y += value;
    xx += shape * shape;
    xy += shape * value;
    yy += value * value;
  }
  const share = model === LOGISTIC_WITH_OFFSET ? 1 / years.length : 0;
  const height = (xy - share * x * y) / (xx - share * x * x);
  const offset = share * (y - height * x);
  return {
    parameters: [height, rate, year, offset].slice(0, model.names.length),
    squares: yy - height * xy - offset * y,
  };
}

/**
 * The best few points of a coarse grid of rates and years, laid over the stretch in which most
 * observations lie.
 */
function startingValues(model: Model, series: Series): number[][] {
  const { years, values } = series;
  const last = years[years.length - 1];
  const span = last - years[Math.floor(years.length / 10)];
  const ceiling = RUNAWAY * values[indexOfLargest(values)];
  const anchors =
    model === EXPONENTIAL
      ? [last]
      : [-1.3, -1, -0.75, -0.5, -0.35, -0.2, -0.1, 0, 0.15, 0.4].map(
          (share) => last + share * span,
        );
  const signs =
    model === HUBBERT || (model !== EXPONENTIAL && indexOfLargest(values) > years.length / 2)
      ? [1]
      : [1, -1];
  const rates = signs.flatMap((sign) =>
    [0.7, 2, 4, 8, 16, 40].map((steepness) => (sign * steepness) / span),
  );
  return rates
    .flatMap((rate) => anchors.map((year) => bestHeight(model, series, rate, year)))
    .filter(
      ({ parameters: [height = 0], squares }) =>
        height > 0 && height < ceiling && Number.isFinite(squares),
    )
    .sort((a, b) => a.squares - b.squares)
    .slice(0, STARTS_TRIED)
    .map(({ parameters }) => parameters);
}

/**
 * Least squares from starting values of its own. Undefined where there are too few points, or no
 * curve fits at all.
 */
export function fitByLeastSquares(model: Model, series: Series): CurveFit | undefined {
  if (series.years.length <= model.free) return undefined;
  // Starting from the half-width curve too means never ending worse than it.
  const halfWidth = model === HUBBERT ? fitByHalfWidth(series) : undefined;
  const fits = [...startingValues(model, series), ...(halfWidth ? [halfWidth] : [])].map((start) =>
    refine(model, series, start),
  );
  return fits
    .filter(({ squares }) => Number.isFinite(squares))
    .sort((a, b) => a.squares - b.squares)[0];
}
