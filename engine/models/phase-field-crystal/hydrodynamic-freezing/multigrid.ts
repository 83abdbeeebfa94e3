/** The levels of the nonlinear multigrid, and its V(1,1) cycle in the full approximation scheme. */
import type { Heap } from '../../../compute/heap';
import type { Box } from './box';
import type { FreeEnergy } from './free-energy';
import * as H from './layout';

const CHUNK_CELLS = 8192;
const COARSEST_SWEEPS = 4;

export class Level {
  readonly table: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly heap: Heap,
    readonly box: Box,
    readonly energy: FreeEnergy,
    step: number,
    viscosity: number,
  ) {
    const { nx, ny, spacing, walls } = box;
    // Two cells of padding at each end keep the pairs aligned.
    const pitch = nx + 4;
    const chunkRows = Math.ceil(CHUNK_CELLS / nx);
    const fields = heap.float64(H.FIELD_COUNT * pitch * (ny + 2));
    this.sums = heap.float64(Math.ceil(ny / chunkRows));
    const origin = fields.byteOffset + 8 * (pitch + 2);
    this.table = heap.float64([
      ...[nx, ny, 8 * pitch, 8 * pitch * (ny + 2), origin, chunkRows, this.sums.byteOffset],
      ...[spacing, step, viscosity, Number(energy.nonlocal), energy.linear, Number(walls), 0, 0],
    ]);
  }

  run(kernel: string, ...args: number[]): void {
    this.heap.run(kernel, this.sums.length, this.table.byteOffset, ...args);
  }

  /** Copies a plain field in, times a factor. Here and in `read` it must lie in the heap. */
  write(field: number, values: Float64Array, factor = 1): void {
    this.run('writeField', field, values.byteOffset, factor);
  }

  read(field: number, out: Float64Array): Float64Array {
    this.run('readField', field, out.byteOffset);
    return out;
  }

  /** ρ′, κ′ and μ′ from the velocity. Without damping their equations then hold exactly. */
  relaxScalars(damping: number): void {
    this.run('relaxDensity', damping);
    if (this.energy.nonlocal) return;
    this.run('relaxCurvature');
    this.run('relaxPotential');
  }

  /** One Gauss–Seidel sweep, coloured by unknown, and for the velocity in red and black. */
  smooth(damping: number): void {
    this.run('relaxVelocity', 0);
    this.run('relaxVelocity', 1);
    this.relaxScalars(damping);
  }

  /**
   * Stores the residuals, and returns their root mean square over cells and equations. If the scalars were last
   * relaxed without `damping`, only the momentum has any, unless the non-local energy's projection acted.
   */
  residual(damping: number): number {
    this.run(damping === 0 && !this.energy.nonlocal ? 'momentumResidual' : 'residual');
    const equations = this.energy.nonlocal ? 4 : 5;
    return Math.sqrt(this.sums.reduce((a, b) => a + b) / (equations * this.box.nx * this.box.ny));
  }
}

export class Multigrid {
  readonly levels: Level[] = [];

  constructor(heap: Heap, finest: Box, energy: FreeEnergy, step: number, viscosity: number) {
    for (let box = finest; ; box = { ...box, nx: box.nx / 2, ny: box.ny / 2, spacing: 2 * box.spacing }) {
      this.levels.push(new Level(heap, box, energy, step, viscosity));
      if ([box.nx, box.ny].some((cells) => cells % 4 !== 0 || cells < 8)) break;
    }
  }

  setWallSpeeds(bottom: number, top: number): void {
    for (const { table } of this.levels) table.set([bottom, top], H.BOTTOM_SPEED);
  }

  /** Hands the old density and vorticity down, once per time step. */
  restrictCoefficients(depth: number): void {
    for (let index = 1; index < Math.min(depth, this.levels.length); index++)
      this.levels[index].run('restrict', this.levels[index - 1].table.byteOffset, H.OLD_RHO, H.OLD_RHO, 2);
  }

  cycle(depth: number, damping: number, index = 0): void {
    const [level, coarse] = [this.levels[index], this.levels[index + 1]];
    if (!coarse || index + 1 >= depth) {
      for (let sweep = 0; sweep < (index > 0 ? COARSEST_SWEEPS : 2); sweep++) level.smooth(damping);
      return;
    }
    level.smooth(damping);
    level.run('residual');
    coarse.run('restrict', level.table.byteOffset, 0, 0, H.UNKNOWNS);
    coarse.run('restrict', level.table.byteOffset, H.RESIDUAL, H.SOURCE, H.UNKNOWNS);
    coarse.run('residual');
    coarse.run('coarseSource');
    this.cycle(depth, damping, index + 1);
    level.run('prolong', coarse.table.byteOffset);
    // An interpolated correction of ρ′ has huge fourth differences, so μ′ is made anew before it is used.
    level.relaxScalars(damping);
    level.smooth(damping);
  }
}
