/** Observations, with the years rising. */
export interface Series {
  readonly years: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/**
 * A curve whose first parameter is its height, second its rate per year, and third the year in
 * which it is anchored. A fourth is an offset.
 */
export interface Model {
  readonly names: readonly string[];
  /** How many of the parameters are fitted: the exponential's anchor is chosen. */
  readonly free: number;
  /**
   * Writes the curve's slope for each parameter into `slopes`. The first is its shape: the curve at
   * a height of 1.
   */
  slopesAt(parameters: Float64Array, year: number, slopes: Float64Array): void;
}

/** h(t) = 4P·z/(1 + z)² with z = exp(−α(t − t0)): the derivative of a logistic. */
export const HUBBERT: Model = {
  names: ['peak', 'alpha', 'peak_year'],
  free: 3,
  slopesAt(parameters, year, slopes) {
    const alpha = parameters[1];
    const elapsed = year - parameters[2];
    // The curve is even, so z can be kept below 1, where it cannot overflow.
    const z = Math.exp(-Math.abs(alpha * elapsed));
    const shape = (4 * z) / ((1 + z) * (1 + z));
    const fall = parameters[0] * shape * ((1 - z) / (1 + z)) * Math.sign(alpha * elapsed);
    slopes[0] = shape;
    slopes[1] = -fall * elapsed;
    slopes[2] = fall * alpha;
  },
};

/** Q(t) = K/(1 + exp(r(t_peak − t))). */
export const LOGISTIC: Model = {
  names: ['capacity', 'rate', 'peak_year'],
  free: 3,
  slopesAt(parameters, year, slopes) {
    const rate = parameters[1];
    const elapsed = year - parameters[2];
    const share = 1 / (1 + Math.exp(-rate * elapsed));
    const rise = parameters[0] * share * (1 - share);
    slopes[0] = share;
    slopes[1] = rise * elapsed;
    slopes[2] = -rise * rate;
  },
};

export const LOGISTIC_WITH_OFFSET: Model = {
  ...LOGISTIC,
  names: [...LOGISTIC.names, 'offset'],
  free: 4,
};

/** N(t) = N0·exp(r(t − t0)). */
export const EXPONENTIAL: Model = {
  names: ['level', 'rate', 'level_year'],
  free: 2,
  slopesAt(parameters, year, slopes) {
    const elapsed = year - parameters[2];
    const growth = Math.exp(parameters[1] * elapsed);
    slopes[0] = growth;
    slopes[1] = parameters[0] * growth * elapsed;
    slopes[2] = -parameters[0] * growth * parameters[1];
  },
};

/** `model.slopesAt`, with a call for each formula, so that the compiler can inline them all. */
export function writeSlopes(
  model: Model,
  parameters: Float64Array,
  year: number,
  slopes: Float64Array,
): void {
  if (model === HUBBERT) HUBBERT.slopesAt(parameters, year, slopes);
  else if (model.slopesAt === LOGISTIC.slopesAt) LOGISTIC.slopesAt(parameters, year, slopes);
  else model.slopesAt(parameters, year, slopes);
}

const slopes = new Float64Array(4);

export function valueAt(model: Model, parameters: Float64Array, year: number): number {
  writeSlopes(model, parameters, year, slopes);
  return parameters[0] * slopes[0] + (model === LOGISTIC_WITH_OFFSET ? parameters[3] : 0);
}

/** The curve's own growth per year. For Hubbert's it is −α·tanh(α(t − t0)/2). */
export function growthAt(model: Model, parameters: Float64Array, year: number): number {
  const value = valueAt(model, parameters, year);
  // Moving the anchor on is moving time back.
  return -slopes[2] / value;
}
