import { z } from 'zod';
import { STEP } from '../../demography/age-groups.ts';

export interface Span {
  readonly 'base-year': number;
  readonly horizon: number;
}

export const spanParams = {
  'base-year': z.int().describe('The year of the base population.'),
  horizon: z.int().describe('The last year: a whole number of five-year steps later.'),
};

export const wholeSteps = [
  (span: Span): boolean =>
    span.horizon > span['base-year'] && (span.horizon - span['base-year']) % STEP === 0,
  {
    message: 'the horizon must be a whole number of five-year steps after the base year.',
    path: ['horizon'] as PropertyKey[],
  },
] as const;

/** The first year of each step. */
export function stepYears(span: Span): number[] {
  return Array.from(
    { length: (span.horizon - span['base-year']) / STEP },
    (_, index) => span['base-year'] + index * STEP,
  );
}

export const lacksPopulation = (year: number): string =>
  `has no population for ${year} by sex and single or five-year ages, from birth to an open group`;

export const describeSpan = (span: Span): string => `base year ${span['base-year']}`;
