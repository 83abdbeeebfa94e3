/** From parameters to a core: the stresses of a study, the size of the box, and whether the result can be trusted. */
import type { SolverContext } from '../../../declaration/solver';
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import { Core, type Problem } from './core';
import { fittedWidth } from './measures';
import { stiffest, wellsOf, type Potential } from './potential';
import { referenceOf } from './reference';
import type { Parameters } from './schema';

export interface Setup extends Parameters {
  law: Potential;
}

export function stressesOf({ study, law }: Setup): number[] {
  if ('stress' in study) return [study.stress];
  return Array.from({ length: study.count }, (_, index) => {
    const fraction = study.from + ((study.to - study.from) * index) / (study.count - 1);
    return Math.abs(fraction) * law.limits[fraction < 0 ? 0 : 1];
  });
}

export function meanTailLength({ law, solver }: Setup, stress: number): number {
  return referenceOf(wellsOf(law, stress), solver).meanLength;
}

/** The sinusoid's width is its tail length. Any other is found by a short, coarse run, as the paper advises. */
export async function coreWidth(setup: Setup, stress: number, context: SolverContext): Promise<number> {
  const { law, potential, solver } = setup;
  const length = meanTailLength(setup, stress);
  if (potential.kind === 'sinusoid' || solver.operator === 'laplacian') return length;
  const step = 1 / stiffest(law, wellsOf(law, stress));
  const settings = {
    ...solver,
    step,
    scheme: 'preconditioned',
    start: 'reference',
    referenceWidth: 2,
  } as const;
  const core = new Core({ potential: law, settings, stress, halfLength: 25 * length, points: 1024 });
  while (core.iterations < 400 && core.change > 1e-4) {
    await context.pausePoint();
    core.iterate();
  }
  return core.change < 1 ? fittedWidth(core) : length;
}

/** `width` is asked for only if the box is measured in core widths. */
export async function problemOf(
  { law, solver, box }: Setup,
  stress: number,
  width: () => number | Promise<number>,
): Promise<Problem> {
  const halfLength = box.halfLength * (box.measure === 'absolute' ? 1 : await width());
  return { potential: law, settings: solver, stress, halfLength, points: box.points };
}

export async function converge(core: Core, context: SolverContext): Promise<Core> {
  while (!core.converged) {
    await context.pausePoint();
    core.relax(10);
  }
  return core;
}

/** A converged iteration can still be a poor answer to the equation. */
export function judge(core: Core, width: number, context: SolverContext): void {
  const { leftLength, rightLength } = core.reference;
  const { halfLength, points, settings } = core.problem;
  const narrowest = Math.min(leftLength, rightLength);
  const needed = 2 ** Math.ceil(Math.log2((20 * halfLength) / narrowest));
  if (core.spacing > narrowest)
    throw new SolverError(
      `The spacing ${formatNumber(core.spacing, 3)} exceeds the tail length ${formatNumber(narrowest, 3)}, ` +
        `so the core is not resolved. Use at least ${needed} points.`,
    );
  if (points < needed)
    context.warn(
      `The spacing is over a tenth of the tail length. Use at least ${needed} points, or a smaller box.`,
    );
  if (halfLength < (settings.operator === 'elastic' ? 2 : 1) * width)
    context.warn('The core is wide for its box, so the tails affect the result. Use a larger box.');
}
