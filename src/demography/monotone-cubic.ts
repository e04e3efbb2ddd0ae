import { floats, mapFloats } from './floats.ts';

/**
 * The curve through points with rising `xs` that never overshoots them: cubic pieces with the
 * slopes of parabolas through three points, limited as Hyman (1983) does. Straight beyond the ends.
 */
export function monotoneCubic(xs: ArrayLike<number>, ys: ArrayLike<number>): (x: number) => number {
  const last = xs.length - 1;
  const widths = mapFloats(floats(last), (_, at) => xs[at + 1] - xs[at]);
  const chords = mapFloats(widths, (width, at) => (ys[at + 1] - ys[at]) / width);
  const slopes = mapFloats(xs, (_, at) => {
    if (at === 0 || at === last) return chords[Math.min(at, last - 1)] ?? 0;
    const left = chords[at - 1];
    const right = chords[at];
    if (left * right <= 0) return 0;
    const slope = (left * widths[at] + right * widths[at - 1]) / (widths[at - 1] + widths[at]);
    return Math.sign(left) * Math.min(Math.abs(slope), 3 * Math.abs(left), 3 * Math.abs(right));
  });
  return (x) => {
    if (x <= xs[0]) return ys[0] + slopes[0] * (x - xs[0]);
    if (x >= xs[last]) return ys[last] + slopes[last] * (x - xs[last]);
    let at = 0;
    while (xs[at + 1] <= x) at++;
    const t = (x - xs[at]) / widths[at];
    const bend = (1 - t) * (slopes[at] - chords[at]) - t * (slopes[at + 1] - chords[at]);
    return ys[at] + widths[at] * t * (chords[at] + (1 - t) * bend);
  };
}
