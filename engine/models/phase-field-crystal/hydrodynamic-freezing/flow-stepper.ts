/** The hydrodynamic scheme: multigrid where its smoother converges, and a Fourier iteration for longer steps. */
import type { Heap } from '../../../compute/heap';
import type { ThreadPool } from '../../../compute/thread-pool';
import { AndersonMixer } from '../../../numerics/anderson';
import type { Spectra } from './box';
import type { FreeEnergy } from './free-energy';
import * as H from './layout';
import { Multigrid, type Level } from './multigrid';
import type { Parameters } from './schema';
import { iterate, type Convergence, type FluidState, type Outcome, type Stepper } from './stepper';

type Method = { levels: number; damping: number } | 'fourier';

/**
 * A level needs a coarser one while viscosity, 2sγ/h² on the diagonal, outweighs inertia. Damping halves the rate of
 * convergence, and coarse grids mislead once peaks are sharp, so each is tried in turn.
 */
function automaticMethods({ step, viscosity, meanDensity }: FlowSetup, spacing: number): Method[] {
  const stiffness = (2 * step * viscosity) / spacing ** 2 / meanDensity;
  const depths = [...new Set([1 + Math.max(0, Math.ceil(Math.log2(stiffness) / 2)), 2])];
  return [...[0, 0.5].flatMap((damping) => depths.map((levels) => ({ levels, damping }))), 'fourier'];
}

const CYCLES_BEFORE_MOVING_ON = 30;
const MAX_ITERATIONS = 1000;
export const MIXING_DEPTH = 8;

export interface FlowSetup extends Convergence {
  step: number;
  viscosity: number;
  meanDensity: number;
  solver: Parameters['solver']['method'];
}

export class FlowStepper implements Stepper {
  method = 0;
  private readonly methods: Method[];
  private readonly multigrid: Multigrid;
  private readonly fine: Level;
  private readonly cells: number;
  private readonly guess: Float64Array;
  private readonly work: Float64Array;
  private fourier: { mixer: AndersonMixer; inverse: Float64Array[] } | undefined;

  constructor(
    private readonly pool: ThreadPool,
    heap: Heap,
    private readonly spectra: Spectra,
    private readonly energy: FreeEnergy,
    private readonly setup: FlowSetup,
  ) {
    const { solver, step, viscosity } = setup;
    this.methods =
      solver.type === 'automatic'
        ? automaticMethods(setup, spectra.box.spacing)
        : [solver.type === 'fourier' ? 'fourier' : solver];
    this.multigrid = new Multigrid(heap, spectra.box, energy, step, viscosity);
    [this.fine] = this.multigrid.levels;
    this.cells = spectra.box.nx * spectra.box.ny;
    [this.guess, this.work] = [heap.float64(2 * this.cells), heap.float64(2 * this.cells)];
  }

  advance(state: FluidState, wallSpeeds: [number, number]): Outcome | undefined {
    this.multigrid.setWallSpeeds(...wallSpeeds);
    this.prepare(state);
    for (let method = this.method; method < this.methods.length; method++) {
      const outcome = this.solve(state, method);
      if (!outcome || !this.commit(state)) continue;
      this.method = method;
      return outcome;
    }
    return undefined;
  }

  private setVelocity(velocity: Float64Array): void {
    this.fine.write(H.U, velocity);
    this.fine.write(H.V, velocity.subarray(this.cells));
  }

  /** Runs a kernel on u and then v, with their values at the last two times. */
  private withHistory(kernel: string, { velocity, earlier }: FluidState): void {
    this.fine.run(kernel, H.U, velocity.byteOffset, earlier.byteOffset);
    this.fine.run(kernel, H.V, velocity.byteOffset + 8 * this.cells, earlier.byteOffset + 8 * this.cells);
  }

  private prepare({ density, velocity }: FluidState): void {
    const { fine, energy } = this;
    fine.write(H.RHO, density);
    this.setVelocity(velocity);
    if (energy.nonlocal) fine.write(H.SOURCE + H.MU, energy.interaction(density, this.work), -1);
    fine.run('prepare');
  }

  private solve(state: FluidState, index: number): Outcome | undefined {
    const { fine, multigrid, setup } = this;
    const method = this.methods[index];
    // A failed method may have left values that are not finite.
    if (index > this.method) fine.write(H.RHO, state.density);
    this.withHistory('extrapolate', state);
    fine.relaxScalars(0);
    if (method === 'fourier') return this.solveByFourier();

    multigrid.restrictCoefficients(method.levels);
    const cycle = (): number => {
      multigrid.cycle(method.levels, method.damping);
      return fine.residual(method.damping);
    };
    return iterate(
      fine.residual(0),
      cycle,
      index < this.methods.length - 1 ? CYCLES_BEFORE_MOVING_ON : MAX_ITERATIONS,
      setup,
    );
  }

  /** With ρ′ eliminated, the momentum equation is close to (a I + b d⊗d) û = r̂, where d is the gradient's symbol. */
  private invertMomentum(): Float64Array[] {
    const { spectra, energy } = this;
    const { step, viscosity, meanDensity } = this.setup;
    const h = spectra.box.spacing;
    return [
      [0, 0],
      [0, 1],
      [1, 1],
    ].map(([row, column]) =>
      spectra.symbol((kx, ky) => {
        const lambda = spectra.stiffness(kx, ky);
        const d = [Math.sin(kx * h) / h, Math.sin(ky * h) / h];
        const a = meanDensity + (step * viscosity * lambda) / 2;
        const b = ((step * meanDensity) ** 2 * energy.stiffness(meanDensity, lambda)) / 2;
        return ((row === column ? 1 : 0) - (b * d[row] * d[column]) / (a + b * (d[0] ** 2 + d[1] ** 2))) / a;
      }),
    );
  }

  private solveByFourier(): Outcome | undefined {
    const { fine, guess, work, spectra, cells } = this;
    const { mixer, inverse } = (this.fourier ??= {
      mixer: new AndersonMixer(2 * cells, MIXING_DEPTH, this.pool),
      inverse: this.invertMomentum(),
    });
    const [xx, xy, yy] = inverse;
    const [changeU, changeV] = [work.subarray(0, cells), work.subarray(cells)];
    fine.read(H.U, guess);
    fine.read(H.V, guess.subarray(cells));
    mixer.reset();
    const improve = (): number => {
      const u = spectra.forward(fine.read(H.RESIDUAL + H.U, changeU), 0, 1);
      const v = spectra.forward(fine.read(H.RESIDUAL + H.V, changeV), 1, -1);
      for (let at = 0; at < u.length; at++) {
        const along = u[at];
        u[at] = xx[at] * along + xy[at] * v[at];
        v[at] = xy[at] * along + yy[at] * v[at];
      }
      spectra.inverse(changeU, 0);
      spectra.inverse(changeV, 1);
      mixer.advance(guess, work);
      this.setVelocity(guess);
      fine.relaxScalars(0);
      return fine.residual(0);
    };
    return iterate(fine.residual(0), improve, MAX_ITERATIONS, this.setup);
  }

  /** The density is taken from its equation once more, so that mass is kept to rounding whatever the tolerance. */
  private commit(state: FluidState): boolean {
    const { fine, work, cells } = this;
    fine.run('relaxDensity', 0);
    if (this.energy.nonlocal) {
      // Where the projection had to act, the equation's own density is not positive.
      fine.residual(0);
      const [projected, rest] = [fine.read(H.RHO, work), fine.read(H.RESIDUAL + H.RHO, work.subarray(cells))];
      for (let cell = 0; cell < cells; cell++) if (!(rest[cell] > -projected[cell])) return false;
    }
    fine.read(H.RHO, state.density);
    this.withHistory('accept', state);
    return true;
  }
}
