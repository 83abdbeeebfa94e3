/** Amplitudes on a grid, and what follows from them point by point. */
import type { Vector3 } from '../../../declaration/outputs';
import { dot } from '../../../numerics/vector3';
import type { Lattice } from '../lattices';
import type { SpectralGrid } from '../spectral/grid';

/** The places of ε₁₁, ε₂₂, ε₃₃, ε₂₃, ε₁₃ and ε₁₂ in a tensor, by row and column. */
// prettier-ignore
export const COMPONENT = [[0, 5, 4], [5, 1, 3], [4, 3, 2]];

/** Below this share of the bulk's A² there is no lattice to strain. */
const LIQUID = 0.02;

export class Amplitudes {
  /** Re η₁, Im η₁, Re η₂ and so on. */
  readonly parts: Float64Array[];
  readonly waves: Vector3[];
  /** The bulk's A². */
  readonly bulkOrder: number;
  /** Two fields, free between calls. */
  readonly scratch: Float64Array;

  constructor(
    readonly grid: SpectralGrid,
    readonly fields: Float64Array,
    readonly lattice: Lattice,
    bulkAmplitude: number,
  ) {
    [this.waves] = lattice.shells;
    this.parts = Array.from({ length: 2 * this.waves.length }, (_, index) => grid.part(fields, index));
    this.bulkOrder = this.parts.length * bulkAmplitude ** 2;
    this.scratch = grid.allocate(2);
  }

  /** A² = 2Σ|η_j|² */
  order(at: number): number {
    let sum = 0;
    for (const part of this.parts) sum += part[at] * part[at];
    return 2 * sum;
  }

  /** n = Σ η_j exp(i k_j·r) + c.c. (equation 2.2) */
  density(): Float32Array {
    const { parts, waves } = this;
    const values = new Float32Array(this.grid.points);
    let index = 0;
    this.grid.forEachPoint((at, point) => {
      let sum = 0;
      for (let j = 0; j < waves.length; j++) {
        const phase = dot(waves[j], point);
        sum += parts[2 * j][at] * Math.cos(phase) - parts[2 * j + 1][at] * Math.sin(phase);
      }
      values[index++] = 2 * sum;
    });
    return values;
  }

  /** The symmetric part of ∇u; NaN in the liquid. */
  strain(): Float32Array {
    return this.fromGradient(6, (row, column) => [COMPONENT[row][column], row === column ? 1 : 0.5]);
  }

  /** The anticlockwise rotation about z in degrees, from the polar decomposition, so it holds for large angles. */
  rotation(): Float32Array {
    const parts = this.fromGradient(2, (row, column) =>
      row === 2 || column === 2 ? [0, 0] : row === column ? [0, 1] : [1, row - column],
    );
    return new Float32Array(this.grid.points).map(
      (_, index) => (Math.atan2(parts[2 * index + 1], 2 - parts[2 * index]) * 180) / Math.PI,
    );
  }

  /**
   * Sums the entries ∂u_row/∂x_column into components, with the factors that `place` gives. Atoms move against the
   * phases, so by least squares ∇u = −c Σ k_j ⊗ ∇φ_j, with ∇φ_j = Im(η_j* ∇η_j)/|η_j|² (equations 4.3 to 4.7).
   */
  private fromGradient(
    count: number,
    place: (row: number, column: number) => [number, number],
  ): Float32Array {
    const { grid, parts, waves } = this;
    const { dimensions } = this.lattice;
    const [slopeRe, slopeIm] = [0, 1].map((index) => grid.part(this.scratch, index));
    const values = new Float32Array(count * grid.points);
    for (let column = 0; column < dimensions; column++) {
      if (grid.size[column] === 1) continue;
      waves.forEach((wave, j) => {
        const [re, im] = [parts[2 * j], parts[2 * j + 1]];
        grid.derivative(re, slopeRe, column);
        grid.derivative(im, slopeIm, column);
        const slope = grid.collect(
          (at) => (re[at] * slopeIm[at] - im[at] * slopeRe[at]) / (re[at] * re[at] + im[at] * im[at] + 1e-20),
        );
        for (let row = 0; row < dimensions; row++) {
          const [component, share] = place(row, column);
          const factor = (-share * wave[row] * dimensions) / waves.length;
          if (factor !== 0)
            for (let index = 0; index < slope.length; index++)
              values[count * index + component] += factor * slope[index];
        }
      });
    }
    grid
      .collect((at) => this.order(at))
      .forEach((order, index) => {
        if (order < LIQUID * this.bulkOrder) values.fill(NaN, count * index, count * (index + 1));
      });
    return values;
  }
}
