/** Statistics of small samples. */
import { bisect } from './search';

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(mean(values.map((value) => value * value)));
}

/** The sample's standard deviation; NaN for a single value. */
export function deviation(values: readonly number[]): number {
  const centre = mean(values);
  return (
    rootMeanSquare(values.map((value) => value - centre)) * Math.sqrt(values.length / (values.length - 1))
  );
}

/**
 * The t within which Student's distribution holds 95%. With t = √ν tan θ its density is proportional to
 * cos^(ν−1) θ, which Simpson's rule integrates. Beyond ν = 1000 the value changes by 0.1%.
 */
export function student95(degreesOfFreedom: number): number {
  const nu = Math.min(degreesOfFreedom, 1000);
  const intervals = 400;
  const integral = (end: number): number => {
    let total = 0;
    for (let i = 0; i <= intervals; i++)
      total += (i % intervals === 0 ? 1 : 2 + 2 * (i % 2)) * Math.cos((end * i) / intervals) ** (nu - 1);
    return total * end;
  };
  const whole = integral(Math.PI / 2);
  return Math.sqrt(nu) * Math.tan(bisect((angle) => integral(angle) - 0.95 * whole, 0, Math.PI / 2, 40));
}

/** The least-squares line, with the standard error of its slope (NaN for two points). */
export function fitLine(x: number[], y: number[]): { slope: number; intercept: number; slopeError: number } {
  const [x0, y0] = [mean(x), mean(y)];
  const spread = mean(x.map((value) => (value - x0) ** 2));
  const slope = mean(x.map((value, i) => (value - x0) * (y[i] - y0))) / spread;
  const misfit = mean(x.map((value, i) => (y[i] - y0 - slope * (value - x0)) ** 2));
  return {
    slope,
    intercept: y0 - slope * x0,
    slopeError: x.length > 2 ? Math.sqrt(misfit / spread / (x.length - 2)) : NaN,
  };
}
