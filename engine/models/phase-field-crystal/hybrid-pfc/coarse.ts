/** The amplitude equations with an evolving mean density ψ₀ (equations 13 to 15), on the coarse grid. */
import type { Vector3 } from '../../../declaration/outputs';
import { dot } from '../../../numerics/vector3';
import type { DensityModel } from '../density-model';
import { offsetFrom, wavesOf, type GrainMap } from '../grains';
import { LATTICES } from '../lattices';
import { AmplitudeOperator } from '../spectral/amplitude-operator';
import { runPointwise, type SpectralGrid } from '../spectral/grid';
import type { CoarsePlane } from '../spectral/reconstruction';
import type { Stepper } from '../spectral/stepper';

/** The lattice's waves in the paper's order, which starts with (0, 1). */
export const WAVES = [1, 2, 0].map((index) => LATTICES.triangular.shells[0][index]);

/**
 * The waves of the box that are nearest to the lattice's and still add up to zero. With any others the amplitudes
 * of a periodic crystal would jump at the edge of the box.
 */
export function boxWaves(box: Vector3): Vector3[] {
  const [first, second] = WAVES.map(
    (wave) =>
      wave.map(
        (value, axis) => (Math.round((value * box[axis]) / (2 * Math.PI)) * 2 * Math.PI) / box[axis],
      ) as Vector3,
  );
  return [first, second, first.map((value, axis) => -value - second[axis]) as Vector3];
}

/** The energy density (equation 11) without (λ − κ)Φ/2 and the gradients. `eta` is Re η₁, Im η₁, Re η₂ and so on. */
function localEnergy({ lambda, delta }: DensityModel, eta: ArrayLike<number>, mean: number): number {
  const a = eta[0] * eta[0] + eta[1] * eta[1];
  const b = eta[2] * eta[2] + eta[3] * eta[3];
  const c = eta[4] * eta[4] + eta[5] * eta[5];
  const product = (eta[0] * eta[2] - eta[1] * eta[3]) * eta[4] - (eta[0] * eta[3] + eta[1] * eta[2]) * eta[5];
  const quartic = (a + b + c) ** 2 - (a * a + b * b + c * c) / 2;
  const liquid = mean * mean * (lambda / 2 + mean * (mean / 12 - delta / 6));
  return mean * (mean - delta) * (a + b + c) + quartic + 2 * (2 * mean - delta) * product + liquid;
}

export function bulkEnergy(model: DensityModel, amplitude: number): number {
  const eta = WAVES.flatMap(() => [amplitude, 0]);
  return 3 * (model.lambda - model.kappa) * amplitude ** 2 + localEnergy(model, eta, model.meanDensity);
}

export class CoarseModel implements Stepper {
  /** Re η₁, Im η₁, … Im η₃, then ψ₀. */
  readonly fields: Float64Array;
  readonly parts: Float64Array[];
  readonly mean: Float64Array;
  readonly waves: Vector3[];
  /** Two fields, free between calls. */
  readonly scratch: Float64Array;
  private readonly operator: AmplitudeOperator;
  private readonly meanSpectrum: Float64Array;
  private readonly factors: Float64Array;

  constructor(
    readonly grid: SpectralGrid,
    private readonly model: DensityModel,
    private readonly timeStep: number,
  ) {
    const { lambda, kappa } = model;
    this.fields = grid.allocate(7);
    this.parts = Array.from({ length: 6 }, (_, index) => grid.part(this.fields, index));
    this.mean = grid.part(this.fields, 6);
    this.waves = boxWaves(grid.box);
    this.scratch = grid.allocate(2);
    this.operator = new AmplitudeOperator(grid, this.waves, lambda - kappa, kappa, timeStep);
    this.meanSpectrum = grid.allocate();
    this.factors = grid.tabulate((k2) => [
      1 / (1 + timeStep * lambda * k2),
      (-timeStep * k2) / (1 + timeStep * lambda * k2),
    ]);
  }

  initialise(map: GrainMap, amplitude: number): void {
    const turned = map.grains.map((grain) => wavesOf(grain, WAVES));
    this.grid.forEachPoint((at, point) => {
      this.mean[at] = this.model.meanDensity;
      const grain = map.grainAt(point);
      if (grain < 0) return;
      const offset = offsetFrom(map.grains[grain], point, map.box);
      this.waves.forEach((wave, j) => {
        const phase = dot(turned[grain][j], offset) - dot(wave, point);
        this.parts[2 * j][at] = amplitude * Math.cos(phase);
        this.parts[2 * j + 1][at] = amplitude * Math.sin(phase);
      });
    });
  }

  /** `couple` runs after each step, and returns whether it has rewritten the fields. */
  advance(steps: number, couple = (): boolean => false): void {
    const { grid, fields, mean, meanSpectrum } = this;
    const { heap, fieldLength, points } = grid;
    const addresses = [meanSpectrum.byteOffset, mean.byteOffset, this.factors.byteOffset];
    for (let step = 0, rewritten = true; step < steps; step++, rewritten = couple()) {
      if (rewritten) grid.forward(mean, meanSpectrum);
      runPointwise(heap, 'coupledForces', fieldLength, fields.byteOffset, this.timeStep, this.model.delta);
      this.operator.solve(fields);
      grid.forward(mean);
      runPointwise(heap, 'semiImplicit', fieldLength, ...addresses, 1 / points);
      grid.inverse(mean);
    }
  }

  /** Φ = 2Σ|η_j|² */
  order(at: number): number {
    return 2 * this.parts.reduce((sum, part) => sum + part[at] * part[at], 0);
  }

  freeEnergy(): number {
    const { grid, parts, scratch } = this;
    const eta = new Float64Array(6);
    let energy = grid.mean((at) => {
      for (let index = 0; index < 6; index++) eta[index] = parts[index][at];
      return localEnergy(this.model, eta, this.mean[at]);
    });
    for (let j = 0; j < 3; j++) {
      this.operator.apply(this.fields, j, scratch);
      energy += grid.mean(
        (at) => parts[2 * j][at] * scratch[at] + parts[2 * j + 1][at] * scratch[at + grid.fieldLength],
      );
    }
    return energy;
  }

  plane(): CoarsePlane {
    const { size, spacing, pitch } = this.grid;
    return {
      size: [size[0], size[1]],
      spacing: [spacing[0], spacing[1]],
      parts: this.parts.map((values) => ({ values, pitch })),
      mean: { values: this.mean, pitch },
      waves: this.waves,
    };
  }
}
