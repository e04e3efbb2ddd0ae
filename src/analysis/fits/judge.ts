import { indexOfLargest } from '../../demography/curves/direct-methods.ts';
import { goodnessOfFit } from '../../demography/curves/goodness.ts';
import {
  growthAt,
  HUBBERT,
  type Model,
  type Series,
  valueAt,
} from '../../demography/curves/models.ts';

/** A curve must explain this share of the variation in the data. */
const LEAST_EFFICIENCY = 0.9;
/** A gap of this share of the population is more than a wobble in the data. */
const LARGEST_GAP = 0.05;

export interface Objection {
  readonly status: 'false-peak' | 'missed-decline' | 'poor-fit' | 'misses-latest';
  readonly note: string;
}

const percent = (share: number): string => `${Math.abs(100 * share).toFixed(0)}%`;

/** The first way in which the data contradict a curve, if there is one. */
export function objectionTo(
  model: Model,
  parameters: Float64Array,
  { years, values }: Series,
): Objection | undefined {
  const last = years.length - 1;
  if (last < 1) return undefined;
  const lastYear = years[last] as number;
  const latest = values[last] as number;
  const top = indexOfLargest(values);
  const highest = values[top] as number;
  const peakYear = parameters[2] as number;
  if (model === HUBBERT && peakYear < lastYear && latest === highest) {
    const note = `The curve peaks in ${Math.round(peakYear)}, but the last observation, of ${lastYear}, is the highest.`;
    return { status: 'false-peak', note };
  }
  if (
    model !== HUBBERT &&
    latest < (1 - LARGEST_GAP) * highest &&
    growthAt(model, parameters, lastYear) >= 0
  ) {
    const note = `The population has fallen by ${percent(1 - latest / highest)} since ${years[top]}, and this curve cannot fall.`;
    return { status: 'missed-decline', note };
  }
  const fitted = Array.from(years, (year) => valueAt(model, parameters, year));
  const { nse } = goodnessOfFit(values, fitted, model.free);
  if (nse < LEAST_EFFICIENCY) {
    return {
      status: 'poor-fit',
      note: `The curve explains only ${percent(Math.max(nse, 0))} of the variation in the data.`,
    };
  }
  const gap = (fitted[last] as number) / latest - 1;
  if (Math.abs(gap) > LARGEST_GAP) {
    const note = `The curve lies ${percent(gap)} ${gap > 0 ? 'above' : 'below'} the last observation, of ${lastYear}.`;
    return { status: 'misses-latest', note };
  }
  return undefined;
}
