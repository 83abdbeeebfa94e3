/** Algorithm 2 with its relaxed variants. A step makes a new state, and leaves the old one as it was. */
import { once } from '../../../declaration/check';
import { SolverError } from '../../../errors';
import { formatNumber } from '../../../format';
import { inner } from '../../../numerics/matrix';
import type { Coupling } from './coupling';
import { dynamicRelaxation, spectrumOf, type Spectrum } from './relaxation';
import type { Response } from './response';
import type { Method } from './schema';

export interface Progress {
  /** Atomistic solves so far. */
  iterations: number;
  evaluations: number;
  /** The tolerance of the present stage. The atoms are relaxed a hundred times further. */
  stage: number;
  /** The last step's α. */
  relaxation: number;
  /** ‖f_inh‖₂ after each iteration. */
  residuals: number[];
  atomicForce: number;
  converged: boolean;
}

export interface Iterate {
  progress: Progress;
  /** Of the atoms and the pad. */
  u: Float64Array;
  /** The sum of −α f_inh so far, from which the far field follows. */
  applied: Float64Array;
}

const INNER_FACTOR = 0.01;
/** A residual that has grown so much will not come back. */
const DIVERGED = 1e6;

export class Iteration {
  private readonly response: Response;
  private readonly frozen = once(() => this.coupling.linearise(this.coupling.initialGuess()));

  constructor(
    private readonly coupling: Coupling,
    readonly method: Method,
  ) {
    this.response = coupling.responseFor(method);
  }

  start(): Iterate {
    const { crystal, solver } = this.coupling.setup;
    // This is the paper's 1 for its potential, and scales with the unit of force.
    const loosest = 10 ** Math.floor(Math.log10(0.1 * crystal.stiffness * crystal.spacing));
    const stage = solver.staged ? Math.max(loosest, solver.tolerance) : solver.tolerance;
    return {
      progress: {
        iterations: 0,
        evaluations: 0,
        stage,
        relaxation: 1,
        residuals: [],
        atomicForce: 0,
        converged: false,
      },
      u: this.coupling.initialGuess(),
      applied: new Float64Array(this.response.columns.length),
    };
  }

  async step({ progress, ...last }: Iterate): Promise<Iterate> {
    const { coupling } = this;
    const { tolerance, start } = coupling.setup.solver;
    this.requireHope(progress);
    const [u, applied] = [last.u.slice(), last.applied.slice()];
    const relaxation = progress.iterations === 0 ? 1 : this.moveContinuum(u, applied, progress);
    const { evaluations, gradientNorm } = await coupling.problem.relax(u, INNER_FACTOR * progress.stage);
    const force = coupling.inhomogeneousForce(u);
    const residual = Math.sqrt(inner(force, force));
    // A zero start has not felt the outer displacement yet, so its first residual says nothing.
    const loaded = start === 'harmonic' || progress.iterations > 0;
    let { stage } = progress;
    while (loaded && Math.max(residual, gradientNorm) < stage && stage > tolerance)
      stage = Math.max(stage / 10, tolerance);
    return {
      u,
      applied,
      progress: {
        iterations: progress.iterations + 1,
        evaluations: progress.evaluations + evaluations,
        stage,
        relaxation,
        residuals: [...progress.residuals, residual],
        atomicForce: gradientNorm,
        converged: loaded && residual < tolerance && gradientNorm < tolerance,
      },
    };
  }

  spectrumAt(u: Float64Array): Spectrum {
    return spectrumOf(this.coupling.linearise(u), this.response);
  }

  private requireHope({ iterations, residuals }: Progress): void {
    const { maxIterations, tolerance } = this.coupling.setup.solver;
    const residual = residuals.at(-1) ?? 0;
    if (residual > DIVERGED * Math.max(tolerance, ...residuals.slice(0, 2)))
      throw new SolverError(
        `The iteration diverges: the interface force has grown to ${formatNumber(residual, 3)}. The defect may be unstable under this load; if not, use more atoms or a relaxed method.`,
      );
    if (iterations >= maxIterations)
      throw new SolverError(
        `The interface force is still ${formatNumber(residual, 3)} at the limit of ${maxIterations} iterations.`,
      );
  }

  /** u^c ← u^c + DBEM(ū − u^o, −α f_inh). Returns α. */
  private moveContinuum(u: Float64Array, applied: Float64Array, progress: Progress): number {
    const { coupling } = this;
    const counterforce = coupling.inhomogeneousForce(u).map((force) => -force);
    const step = this.response.apply(counterforce);
    const alpha = this.relaxationFor(u, step, progress);
    const pad = u.subarray(coupling.problem.size);
    counterforce.forEach((force, at) => (applied[at] += alpha * force));
    step.forEach((d, at) => (pad[at] += alpha * d));
    // Only a zero start ever misses ū and the loads on the continuum. They are applied once, and are not relaxed.
    if (progress.iterations === 1 && coupling.setup.solver.start === 'zero')
      coupling
        .backgroundAt(coupling.regions.cluster.sites.sites)
        .forEach((background, at) => (u[at] += background));
    return alpha;
  }

  private relaxationFor(u: Float64Array, step: Float64Array, { iterations, relaxation }: Progress): number {
    switch (this.method) {
      case 'static-relaxation':
        return iterations === 1 ? this.spectrumAt(u).optimalRelaxation : relaxation;
      case 'dynamic-frozen':
        return dynamicRelaxation(this.frozen(), this.response, step);
      case 'dynamic-updated':
        return dynamicRelaxation(this.coupling.linearise(u), this.response, step);
      default:
        return 1;
    }
  }
}
