import type { Vector3 } from '../../../declaration/outputs';
import { runPointwise, type SpectralGrid } from './grid';

/**
 * The linear part L_j = bulk + stiffness 𝒢_j² of the amplitude equations, where 𝒢_j has the symbol 1 − |q_j + k|².
 * A complex amplitude is two real fields, so it needs only real transforms.
 */
export class AmplitudeOperator {
  private readonly implicit: Float64Array;
  private readonly direct: Float64Array;

  constructor(
    private readonly grid: SpectralGrid,
    private readonly waves: Vector3[],
    private readonly bulk: number,
    private readonly stiffness: number,
    timeStep: number,
  ) {
    this.implicit = grid.allocate(waves.length);
    this.direct = grid.allocate();
    waves.forEach((_, j) => this.tabulate(j, grid.part(this.implicit, j), timeStep));
  }

  /** η_j ← η_j/(1 + Δt L_j), one amplitude at a time so that it stays in the cache. */
  solve(fields: Float64Array): void {
    const { grid } = this;
    for (let j = 0; j < this.waves.length; j++) {
      const pair = grid.part(fields, 2 * j, 2);
      this.multiply(pair, pair, grid.part(this.implicit, j));
    }
  }

  /** Writes L_j η_j into the two fields of `target`. */
  apply(fields: Float64Array, j: number, target: Float64Array): void {
    this.tabulate(j, this.direct);
    this.multiply(this.grid.part(fields, 2 * j, 2), target, this.direct);
  }

  private multiply(source: Float64Array, target: Float64Array, symbol: Float64Array): void {
    const { grid } = this;
    grid.forward(source, target);
    runPointwise(grid.heap, 'multiplyComplex', grid.fieldLength, target.byteOffset, symbol.byteOffset);
    grid.inverse(target);
  }

  /** The even and odd parts of L_j or, given a time step, of 1/(1 + Δt L_j). */
  private tabulate(wave: number, table: Float64Array, timeStep?: number): void {
    const { grid, bulk, stiffness } = this;
    const [[px, py, pz], [mx, my, mz]] = [1, -1].map((sign) =>
      grid.wavenumbers.map((ks, axis) =>
        ks.map((_, i) => (this.waves[wave][axis] + ks[(ks.length + sign * i) % ks.length]) ** 2),
      ),
    );
    const symbol = (squared: number): number => {
      const value = bulk + stiffness * (1 - squared) * (1 - squared);
      return (timeStep === undefined ? value : 1 / (1 + timeStep * value)) / (2 * grid.points);
    };
    grid.forEachWave((at, i, j, k) => {
      const plus = symbol(px[i] + py[j] + pz[k]);
      const minus = symbol(mx[i] + my[j] + mz[k]);
      table[at] = plus + minus;
      table[at + 2] = plus - minus;
    });
  }
}
