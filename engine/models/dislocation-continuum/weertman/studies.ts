/** The runs that measure errors: against the exact solution where there is one, and else against a finer run. */
import type { SolverContext } from '../../../declaration/solver';
import { observedOrder } from '../common';
import { NOTHING, type Procedure } from '../procedure';
import { Core, type Problem } from './core';
import { errorsOf, exactProfile, profileOf, type Profile } from './measures';
import { PaddedBox } from './operators';
import { COMPARED } from './outputs';
import { converge, coreWidth, problemOf, stressesOf, type Setup } from './setup';

export type Refinement = Extract<Setup['study'], { kind: 'convergence' }>;

export function refined(problem: Problem, refine: Refinement['refine'], level: number): Problem {
  const factor = 2 ** level;
  const { settings, halfLength, points } = problem;
  if (refine === 'step') return { ...problem, settings: { ...settings, step: settings.step / factor } };
  if (refine === 'spacing') return { ...problem, points: points * factor };
  return {
    ...problem,
    halfLength: halfLength * factor,
    points: points * factor ** (refine === 'both' ? 2 : 1),
  };
}

async function betterThan(setup: Setup, problem: Problem, context: SolverContext): Promise<Profile> {
  const exact = exactProfile(setup, problem.stress);
  if (exact) return exact;
  const settings = {
    ...setup.solver,
    advectionOrder: 4,
    tails: 'refined',
    scheme: 'preconditioned',
  } as const;
  return profileOf(await converge(new Core({ ...refined(problem, 'both', 1), settings }), context));
}

export async function convergenceStudy(
  setup: Setup,
  { stress, refine, levels }: Refinement,
  context: SolverContext,
): Promise<Procedure> {
  const base = await problemOf(setup, stress, () => coreWidth(setup, stress, context));
  let better: Profile | undefined;
  return {
    steps: levels,
    initial: NOTHING,
    async advance(level, { values: last }) {
      better ??= await betterThan(setup, refined(base, refine, levels - 1), context);
      const core = await converge(new Core(refined(base, refine, level)), context);
      const { halfLength, settings, points } = core.problem;
      const errors = errorsOf(core, better);
      const resolution = [core.spacing, halfLength, settings.step];
      context.append('convergence', [
        ...resolution,
        points,
        ...Object.values(errors),
        core.velocity,
        core.iterations,
      ]);
      const values: Record<string, number> = { ...errors, velocity_parameter: core.velocity };
      if (level > 0) {
        values.slip_order = observedOrder(last.slip_error, errors.slip_error);
        values.velocity_order = observedOrder(last.velocity_error, errors.velocity_error);
        context.append('orders', [...resolution, values.slip_order, values.velocity_order]);
      }
      return { values, arrays: {} };
    },
  };
}

export function schemeComparison(setup: Setup, context: SolverContext): Procedure {
  const stresses = stressesOf(setup);
  const box = new PaddedBox(setup.box.points);
  return {
    steps: stresses.length,
    initial: NOTHING,
    async advance(step) {
      const stress = stresses[step];
      const problem = await problemOf(setup, stress, () => coreWidth(setup, stress, context));
      const better = await betterThan(setup, problem, context);
      const errors = [];
      for (const scheme of COMPARED) {
        const core = new Core({ ...problem, settings: { ...setup.solver, ...scheme } }, box);
        errors.push(errorsOf(await converge(core, context), better));
      }
      context.append('slip-error', [stress, better.velocity, ...errors.map((each) => each.slip_error)]);
      context.append('velocity-error', [
        stress,
        better.velocity,
        ...errors.map((each) => each.velocity_error),
      ]);
      return { values: { limit_stress: setup.law.limits[1] }, arrays: {} };
    },
  };
}
