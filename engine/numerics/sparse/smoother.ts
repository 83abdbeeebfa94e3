import type { BlockMatrix } from './block-matrix';
import { ROW_CHUNK } from './layout';
import { colours } from './pattern';

/** Block Gauss–Seidel in colours. */
export class Smoother {
  private readonly groups: Uint32Array[];

  constructor(private readonly matrix: BlockMatrix) {
    this.groups = colours(matrix.pattern).map((group) => matrix.heap.uint32(group));
  }

  /** A sweep backwards is the adjoint of one forwards. */
  sweep(b: Float64Array, x: Float64Array, backwards: boolean): void {
    const { heap, table, inverses } = this.matrix;
    const addresses = [inverses.byteOffset, b.byteOffset, x.byteOffset];
    for (const { byteOffset, length } of backwards ? [...this.groups].reverse() : this.groups)
      heap.run('relaxRows', Math.ceil(length / ROW_CHUNK), table, byteOffset, length, ...addresses);
  }
}
