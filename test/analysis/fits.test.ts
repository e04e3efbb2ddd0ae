import { describe, expect, test } from 'vitest';
import { objectionTo } from '../../src/analysis/fits/judge.ts';
import { marginCurve, marginsKnownIn } from '../../src/demography/curves/forecast-interval.ts';
import { HUBBERT, LOGISTIC } from '../../src/demography/curves/models.ts';

describe('curves', () => {
  const years = [1980, 1990, 2000, 2010, 2020];
  // At these years the bell is 42, 79, 100, 79 and 42, and the S is 12, 27, 50, 73 and 88.
  const bell = [HUBBERT, Float64Array.of(100, 0.1, 2000)];
  const sCurve = [LOGISTIC, Float64Array.of(100, 0.1, 2000)];

  test.each([
    [undefined, bell, [42, 79, 100, 79, 42]],
    ['false-peak', bell, [42, 79, 100, 90, 101]],
    ['missed-decline', sCurve, [12, 27, 50, 95, 88]],
    ['poor-fit', sCurve, [45, 46, 50, 55, 88]],
    ['misses-latest', sCurve, [12, 27, 50, 73, 95]],
  ])('the objection %s', (status, [model, parameters], values) => {
    expect(objectionTo(model, parameters, { years, values })?.status).toBe(status);
  });

  test('a margin is the error of rank 0.95·(n + 1), of those known by then', () => {
    const forecasts = Array.from({ length: 39 }, (_, index) => ({
      from: 2000,
      years: [2001, 2002],
      errors: [index + 1, 100],
    }));
    const margins = marginsKnownIn(2001, forecasts);
    expect(margins).toEqual([{ yearsAhead: 1, error: 38, forecasts: 39 }]);
    expect([marginCurve(margins)(3), marginsKnownIn(2002, forecasts.slice(0, 18))]).toEqual([
      114,
      [],
    ]);
  });
});
