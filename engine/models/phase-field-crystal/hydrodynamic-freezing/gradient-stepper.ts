/** The flow-free gradient scheme ρ′ − ρ = sΔμ′ (equation 25), by a Fourier-preconditioned iteration. */
import type { ThreadPool } from '../../../compute/thread-pool';
import { AndersonMixer } from '../../../numerics/anderson';
import { inner } from '../../../numerics/matrix';
import { laplacian, type Spectra } from './box';
import { MIXING_DEPTH, type FlowSetup } from './flow-stepper';
import type { FreeEnergy } from './free-energy';
import { iterate, type FluidState, type Outcome, type Stepper } from './stepper';

/** The ρ > 0 for which ln ρ + cρ = value, by Newton's method on ln ρ, where the function is convex. */
function densityAt(value: number, c: number, guess: number): number {
  let logarithm = Math.log(guess);
  for (let iteration = 0, step = 1; iteration < 100 && Math.abs(step) > 1e-8; iteration++) {
    const rho = Math.exp(logarithm);
    step = Math.min(2, (value - logarithm - c * rho) / (1 + c * rho));
    logarithm += step;
  }
  return Math.exp(logarithm);
}

export class GradientStepper implements Stepper {
  method = 0;
  private readonly mixer: AndersonMixer;
  private readonly preconditioner: Float64Array;
  private readonly arrays: Float64Array[];

  constructor(
    pool: ThreadPool,
    private readonly spectra: Spectra,
    private readonly energy: FreeEnergy,
    private readonly setup: FlowSetup,
  ) {
    const cells = spectra.box.nx * spectra.box.ny;
    this.mixer = new AndersonMixer(cells, MIXING_DEPTH, pool);
    this.arrays = Array.from({ length: 6 }, () => new Float64Array(cells));
    this.preconditioner = spectra.symbol((kx, ky) => {
      const lambda = spectra.stiffness(kx, ky);
      const stiffness = energy.stiffness(setup.meanDensity, lambda);
      return (energy.nonlocal ? stiffness : 1) / (1 + setup.step * lambda * stiffness);
    });
  }

  /** The unknown is ρ′; for the non-local energy it is ln ρ′ + 2jₑρ′, which keeps ρ′ positive. */
  advance({ density }: FluidState): Outcome | undefined {
    const { spectra, energy, mixer, setup } = this;
    const { nonlocal, linear } = energy;
    const [unknown, next, explicit, potential, rest, work] = this.arrays;
    energy.interaction(density, explicit);
    next.set(density);
    for (let cell = 0; cell < density.length; cell++) {
      explicit[cell] = nonlocal ? -explicit[cell] - linear * density[cell] : 2 * explicit[cell];
      unknown[cell] = nonlocal ? Math.log(density[cell]) + linear * density[cell] : density[cell];
    }
    const residual = (): number => {
      if (!nonlocal) laplacian(spectra.box, laplacian(spectra.box, unknown, work), potential);
      for (let cell = 0; cell < density.length; cell++) {
        next[cell] = nonlocal ? densityAt(unknown[cell], linear, next[cell]) : unknown[cell];
        const phi = next[cell] - 1.5;
        potential[cell] =
          explicit[cell] + (nonlocal ? unknown[cell] : potential[cell] + phi * (linear + (phi * phi) / 3));
      }
      laplacian(spectra.box, potential, rest);
      for (let cell = 0; cell < density.length; cell++)
        rest[cell] = density[cell] - next[cell] + setup.step * rest[cell];
      return Math.sqrt(inner(rest, rest) / rest.length);
    };
    const improve = (): number => {
      mixer.advance(unknown, spectra.filter(rest, this.preconditioner, work));
      return residual();
    };
    mixer.reset();
    const outcome = iterate(residual(), improve, 1000, setup);
    if (!outcome) return undefined;
    // What the tolerance leaves of the mass is put back in proportion.
    const scale = density.reduce((a, b) => a + b) / next.reduce((a, b) => a + b);
    for (let cell = 0; cell < density.length; cell++) density[cell] = scale * next[cell];
    return outcome;
  }
}
