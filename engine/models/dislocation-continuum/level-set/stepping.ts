/** The step rules, and the march in time. */
import type { SolverContext } from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import { within } from '../common';
import { spacingOf } from './box';
import { redistance } from './distance';
import type { SlipPlane } from './plane';
import type { Box, Parameters } from './schema';

export interface Clock {
  time: number;
  steps: number;
}

/** The paper's bound, under which the scheme is monotone for speeds up to `speed`. */
export function monotoneStep(box: Box, speed: number): number {
  return Math.min(...spacingOf(box)) / (2 * Math.SQRT2 * speed);
}

/** The Courant limit of upwind differences, for a front of any direction. */
export function stableStep(box: Box, speed: number): number {
  return 1 / (speed * Math.hypot(...spacingOf(box).map((spacing) => 1 / spacing)));
}

/** A constant step is shortened to divide the end time. A fixed one shrinks with the grid of a study. */
export function stepOf({ solver: { step }, loading, box }: Parameters, plane: SlipPlane): number {
  if (step.rule === 'adaptive') return Math.min(loading.time, monotoneStep(plane.box, plane.speed));
  const longest =
    step.rule === 'fixed'
      ? (step.size * box.nodes[0]) / plane.box.nodes[0]
      : monotoneStep(plane.box, plane.norms[step.rule] + Math.abs(loading.stress));
  return loading.time / Math.max(1, Math.ceil((loading.time / longest) * (1 - 1e-12)));
}

/** Takes at least one step, and goes on until `target` is reached or passed. The last step of a run ends on its end time. */
export async function march(
  parameters: Parameters,
  plane: SlipPlane,
  { time, steps }: Clock,
  target: number,
  context: SolverContext,
): Promise<Clock> {
  const { loading, solver } = parameters;
  const rounding = 1e-6;
  for (let step = 0; step === 0 || time < target - rounding * step;) {
    await context.pausePoint();
    step = stepOf(parameters, plane);
    const limit = stableStep(plane.box, plane.speed);
    if (!(step <= limit))
      throw new SolverError(
        `At t = ${formatNumber(time)} the speed has reached ${formatNumber(plane.speed, 3)}, and the step ${formatNumber(step, 3)} is no longer ` +
          `stable. Use one below ${within(limit)}, or a step rule.`,
      );
    const last = time + step * (1 + rounding) >= loading.time;
    plane.step(last ? loading.time - time : step);
    time = last ? loading.time : time + step;
    if (++steps % solver.reinitialiseEvery === 0) plane.load(redistance(plane.level(), plane.box));
  }
  return { time, steps };
}
