import { goodnessOfFit } from '../../../src/demography/curves/goodness.ts';
import { valueAt } from '../../../src/demography/curves/models.ts';
import { interpolate } from '../../../src/demography/statistics.ts';
import type { Row } from '../../../src/tables/schema.ts';
import { finite } from '../../lib/figures.ts';
import { estimate } from './estimate.ts';
import type { FitSpec } from './params.ts';
import { inYears, type Observations } from './series.ts';
import type { BACK_TEST, BACK_TEST_CURVES } from './tables.ts';

type Key = 'place' | 'fit' | 'cutoff';

interface BackTest {
  readonly score: Omit<Row<typeof BACK_TEST>, Key>;
  readonly points: Omit<Row<typeof BACK_TEST_CURVES>, Key>[];
}

/** Undefined where there is nothing on one side of the cut-off. Published parameters have seen all years, and are not tested. */
export function backTest(
  spec: FitSpec,
  series: Observations,
  cutoff: number,
  trendYears: number,
): BackTest | undefined {
  const [known, later] = [inYears(series, (year) => year <= cutoff), inYears(series, (year) => year > cutoff)];
  if (spec.method === 'published' || known.years.length < 2 || later.years.length === 0) return undefined;
  const { model, parameters, status } = estimate(spec, known);
  const forecast = later.years.map((year) => (parameters ? valueAt(model, parameters, year) : Number.NaN));
  const [lastYear, last] = [known.years.at(-1) as number, known.values.at(-1) as number];
  const since = Math.max(lastYear - trendYears, known.years[0] as number);
  const slope = (last - interpolate(known.years, known.values, since)) / (lastYear - since);
  const naive = later.years.map((year) => last + slope * (year - lastYear));
  const [curve, line] = [goodnessOfFit(later.values, forecast, 0), goodnessOfFit(later.values, naive, 0)];
  return {
    score: {
      status,
      n: later.years.length,
      rmse: finite(curve.rmse),
      error_pct: finite(100 * curve.meanError),
      naive_rmse: finite(line.rmse),
      naive_error_pct: finite(100 * line.meanError),
      skill: finite(1 - curve.rmse / line.rmse),
    },
    points: Array.from(later.years, (year, point) => ({
      year,
      observed: later.values[point] as number,
      forecast: finite(forecast[point]),
      naive: finite(naive[point]),
    })),
  };
}
