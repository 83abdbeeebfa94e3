/** Minima of a function of a few variables, which should be scaled so that its curvatures are near 1. */
import { addScaled, apply, identity, inner } from './matrix';

/** The value at `x`. It fills `gradient` if that is given. */
export type Objective = (x: number[], gradient?: number[]) => number;

export interface Minimum {
  x: number[];
  value: number;
}

/** The nearest minimum, by BFGS. No variable moves by more than `reach` in one step. */
export function quasiNewton(f: Objective, start: number[], reach: number, tolerance = 1e-8): Minimum {
  const inverse = identity(start.length);
  let [x, gradient] = [start, start.map(() => 0)];
  let value = f(x, gradient);
  for (let iteration = 0; iteration < 400 && inner(gradient, gradient) > tolerance ** 2; iteration++) {
    const uphill = apply(inverse, gradient);
    const [slope, nextGradient] = [inner(uphill, gradient), x.map(() => 0)];
    let length = Math.min(1, reach / Math.max(...uphill.map(Math.abs)));
    let next = addScaled(x, -length, uphill);
    let nextValue = f(next, nextGradient);
    while (!(nextValue <= value - 1e-4 * length * slope)) {
      if ((length /= 3) < 1e-7) return { x, value };
      nextValue = f((next = addScaled(x, -length, uphill)), nextGradient);
    }
    const [s, y] = [addScaled(next, -1, x), addScaled(nextGradient, -1, gradient)];
    const curvature = inner(s, y);
    if (curvature > 0) {
      const image = apply(inverse, y);
      const factor = 1 + inner(y, image) / curvature;
      for (let i = 0; i < s.length; i++)
        for (let j = 0; j < s.length; j++)
          inverse[i][j] += (factor * s[i] * s[j] - image[i] * s[j] - s[i] * image[j]) / curvature;
    }
    [x, gradient, value] = [next, nextGradient, nextValue];
  }
  return { x, value };
}

/** Simulated annealing: Metropolis moves of one variable at a time, as the temperature falls by four decades. */
export function anneal(
  f: Objective,
  start: number[],
  temperature: number,
  moves: number,
  random: () => number,
): Minimum {
  const x = [...start];
  let best = { x: start, value: f(x) };
  for (let move = 0, value = best.value; move < moves; move++) {
    const now = temperature * 1e-4 ** (move / moves);
    const [index, old] = [move % x.length, x[move % x.length]];
    x[index] += 3 * Math.sqrt(now) * (2 * random() - 1);
    const trial = f(x);
    if (trial < value - now * Math.log(random())) value = trial;
    else x[index] = old;
    if (value < best.value) best = { x: [...x], value };
  }
  return best;
}
