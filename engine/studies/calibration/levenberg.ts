/** Levenberg's method within bounds, for residuals that cost a simulation each and can be asked for side by side. */
import { addScaled, apply, inner, invert, matrixOf, type Matrix } from '../../numerics/matrix';
import { maxNorm } from '../../numerics/search';

export interface Problem {
  /** The variables are logarithms or the like, so that one scale suits them all. */
  low: number[];
  high: number[];
  /** For each point; undefined where the simulation failed. */
  residuals(points: number[][]): Promise<(number[] | undefined)[]>;
}

export interface Iterate {
  point: number[];
  residuals: number[];
}

/** Far above the solvers' tolerances, which would otherwise drown the differences. */
const DIFFERENCE = 0.01;
const LONGEST_STEP = 1;
const MAX_REJECTIONS = 5;

export const misfitOf = (residuals: number[]): number => Math.sqrt(inner(residuals, residuals));

/** One row for each variable. A variable that cannot move either way has no effect. */
export async function sensitivities(
  { low, high, residuals }: Problem,
  at: Iterate,
  central: boolean,
): Promise<Matrix> {
  const moved = (index: number, sense: number): number[] =>
    at.point.with(index, Math.min(high[index], Math.max(low[index], at.point[index] + sense * DIFFERENCE)));
  const sides = async (senses: number[]): Promise<Iterate[]> => {
    const points = senses.map((sense, index) => moved(index % low.length, sense));
    const found = await residuals(points);
    return points.map((point, index) => (found[index] ? { point, residuals: found[index] } : at));
  };
  const inwards = at.point.map((value, index) =>
    high[index] - value >= Math.min(DIFFERENCE, value - low[index]) ? 1 : -1,
  );
  const ahead = await sides(central ? [...inwards, ...inwards.map((sense) => -sense)] : inwards);
  const behind = central
    ? ahead.slice(low.length)
    : await sides(inwards.map((sense, index) => (ahead[index] === at ? -sense : 0)));
  return low.map((_, index) => {
    const width = ahead[index].point[index] - behind[index].point[index];
    return addScaled(ahead[index].residuals, -1, behind[index].residuals).map((change) =>
      width ? change / width : 0,
    );
  });
}

/** (JᵀJ + λI) Δ = −Jᵀr. A variable that would cross its bound stops there, and the others are solved again. */
function dampedStep(
  { low, high }: Problem,
  { point, residuals }: Iterate,
  rows: Matrix,
  damping: number,
): number[] {
  const step = point.map(() => 0);
  for (let free = [...point.keys()], rest = residuals; free.length > 0;) {
    const normal = matrixOf(
      free.length,
      (i, j) => inner(rows[free[i]], rows[free[j]]) + (i === j ? damping : 0),
    );
    const wanted = apply(
      invert(normal),
      free.map((index) => -inner(rows[index], rest)),
    );
    const shrink = Math.min(1, LONGEST_STEP / maxNorm(wanted));
    free.forEach(
      (index, place) =>
        (step[index] = Math.min(
          high[index] - point[index],
          Math.max(low[index] - point[index], shrink * wanted[place]),
        )),
    );
    const stopped = free.filter((index, place) => step[index] !== shrink * wanted[place]);
    if (stopped.length === 0) break;
    rest = stopped.reduce((sum, index) => addScaled(sum, step[index], rows[index]), rest);
    free = free.filter((index) => !stopped.includes(index));
  }
  return addScaled(point, 1, step);
}

/** `accept` hears of each improvement. Two dampings are tried at a time, whatever the number of cores. */
export async function levenberg(
  problem: Problem,
  start: Iterate,
  { iterations, firstDamping }: { iterations: number; firstDamping: number },
  accept: (iterate: Iterate) => void = () => undefined,
): Promise<Iterate & { converged: boolean }> {
  let current = start;
  let damping = firstDamping;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const rows = await sensitivities(problem, current, false);
    const scale = Math.max(...rows.map((row) => inner(row, row)));
    const before = current;
    for (let rejections = 0; scale > 0 && current === before && rejections < MAX_REJECTIONS; rejections++) {
      const dampings = [damping, damping / 30];
      const points = dampings.map((own) => dampedStep(problem, before, rows, own * scale));
      const trials = await problem.residuals(points);
      damping *= 300;
      trials.forEach((residuals, trial) => {
        if (!residuals || misfitOf(residuals) >= misfitOf(current.residuals)) return;
        current = { point: points[trial], residuals };
        damping = Math.max(dampings[trial], 1e-8);
      });
    }
    if (current !== before) accept(current);
    const gain = 1 - misfitOf(current.residuals) / misfitOf(before.residuals);
    if (!(gain > 2e-3) || maxNorm(addScaled(current.point, -1, before.point)) < 2e-4)
      return { ...current, converged: true };
  }
  return { ...current, converged: false };
}
