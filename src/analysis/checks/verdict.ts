/** What an agreement would show. */
export const BASES = [
  'reproduced',
  'calibrated',
  'assumed',
  'arithmetic',
  'row-count',
  'invariant',
  'by-construction',
  'not-checkable',
] as const;

export type Basis = (typeof BASES)[number];

/** The status on agreement, for every basis but `reproduced`. */
const STATUS_ON_AGREEMENT = {
  calibrated: 'calibrated',
  assumed: 'calibrated',
  arithmetic: 'consistent',
  'row-count': 'consistent',
  invariant: 'invariant',
  'by-construction': 'invariant',
  'not-checkable': 'not-checkable',
};

const CLOSE_SHARE = 0.01;

export interface Comparison {
  readonly published: number;
  readonly distance: number;
  readonly tolerance: number;
  /** The unit of the last digit that the source prints. Default: that of `published`. */
  readonly precision?: number;
  /** A calendar year has no natural zero, so 1% of it means nothing. */
  readonly isYear: boolean;
}

function lastDigitOf(figure: number): number {
  const [digits = '', exponent = '0'] = figure.toExponential().split('e');
  const decimals = digits.split('.')[1]?.length ?? 0;
  return Math.min(Number(`1e${Number(exponent) - decimals}`), 1);
}

export function statusOf(
  basis: Basis,
  { published, distance, tolerance, precision, isYear }: Comparison,
): string {
  const gap = Math.abs(distance);
  if (gap > tolerance) return 'differing';
  if (basis !== 'reproduced') return STATUS_ON_AGREEMENT[basis];
  // A 0 that no source prints is an error against an answer key, and the tolerance is its stated
  // bound.
  if (published === 0 && precision === undefined) return 'reproduced';
  const isAsPrinted = gap <= (precision ?? lastDigitOf(published)) / 2;
  return isAsPrinted || (!isYear && gap <= CLOSE_SHARE * Math.abs(published))
    ? 'reproduced'
    : 'near';
}
