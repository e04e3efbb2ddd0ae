import { fitByLeastSquares } from './fit.ts';
import {
  EXPONENTIAL,
  HUBBERT,
  LOGISTIC,
  LOGISTIC_WITH_OFFSET,
  type Series,
  valueAt,
} from './models.ts';

const MODELS = {
  hubbert: HUBBERT,
  logistic: LOGISTIC,
  'logistic-with-offset': LOGISTIC_WITH_OFFSET,
  exponential: EXPONENTIAL,
};

export interface FittedCurve {
  /** Named as in `parameters.csv`. */
  readonly parameters: Readonly<Record<string, number>>;
  /** False also where the best curve lies ever higher and later, because the data show no bend. */
  readonly converged: boolean;
  at(year: number): number;
}

/**
 * Fits a growth curve by least squares, from starting values of its own. Undefined where no curve
 * fits.
 */
export function fitCurve(model: keyof typeof MODELS, series: Series): FittedCurve | undefined {
  const curve = MODELS[model];
  const fit = fitByLeastSquares(curve, series);
  return (
    fit && {
      parameters: Object.fromEntries(
        curve.names.map((name, index) => [name, fit.parameters[index]]),
      ),
      converged: fit.converged && !fit.isUnbounded,
      at: (year) => valueAt(curve, fit.parameters, year),
    }
  );
}
