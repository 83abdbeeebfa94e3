import { intervalOf } from './search';

export interface Spline {
  value(x: number): number;
  slope(x: number): number;
}

/**
 * The cubic spline through points with increasing `x`. A periodic one repeats from the first point to the last,
 * whose values must be equal. Otherwise the end intervals are parabolas, which also continue it.
 */
export function cubicSpline(x: number[], y: number[], periodic: boolean): Spline {
  const last = x.length - 1;
  const width = (i: number): number => x[i + 1] - x[i];
  const chord = (i: number): number => (y[i + 1] - y[i]) / width(i);

  // The equations for the second derivatives are diagonally dominant by 2, so each sweep halves the error.
  const bend = new Float64Array(x.length);
  for (let sweep = 0; sweep < 64; sweep++) {
    for (let i = periodic ? 0 : 1; i < last; i++) {
      const before = (i + last - 1) % last;
      const neighbours = width(before) * bend[before] + width(i) * bend[i + 1];
      bend[i] = (6 * (chord(i) - chord(before)) - neighbours) / (2 * (width(before) + width(i)));
    }
    if (!periodic) bend[0] = bend[1];
    bend[last] = bend[periodic ? 0 : last - 1];
  }

  const period = x[last] - x[0];
  const evaluate = (at: number, derivative: boolean): number => {
    if (periodic) at -= period * Math.floor((at - x[0]) / period);
    const i = intervalOf(x, at);
    const t = at - x[i];
    const linear = chord(i) - (width(i) * (2 * bend[i] + bend[i + 1])) / 6;
    const cubic = (bend[i + 1] - bend[i]) / (6 * width(i));
    if (derivative) return linear + t * (bend[i] + 3 * t * cubic);
    return y[i] + t * (linear + t * (bend[i] / 2 + t * cubic));
  };
  return { value: (at) => evaluate(at, false), slope: (at) => evaluate(at, true) };
}
