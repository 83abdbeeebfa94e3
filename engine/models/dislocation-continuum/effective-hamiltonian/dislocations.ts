/** The cell problem (8.1): (c₀ + L + M[u]) |u′ + p| = λ. The point is (L, p). */
import type { ThreadPool } from '../../../compute/thread-pool';
import type { SparseRows } from '../../../numerics/least-squares/sparse-rows';
import type { CellGrid } from './grid';
import type { Hamiltonian } from './hamiltonians';
import type { Problem } from './schema';

type Dislocations = Extract<Problem, { kind: 'dislocations' }>;

interface Interaction {
  /** M at each node, as of the last `update`. */
  stress: Float64Array;
  update(u: Float64Array, density: number): void;
  /** Adds `factor` times the derivatives of M at a node. */
  addSlopes(jacobian: SparseRows, node: number, factor: number): void;
}

/** min(1/16, 1/z²) has the integral 1. */
const KERNEL_CAP = 1 / 16;

/** Case B: M = mean(u) − u. */
function meanField({ count }: CellGrid): Interaction {
  const stress = new Float64Array(count);
  return {
    stress,
    update(u) {
      const mean = u.subarray(0, count).reduce((sum, value) => sum + value) / count;
      for (let i = 0; i < count; i++) stress[i] = mean - u[i];
    },
    addSlopes(jacobian, node, factor) {
      for (let j = 0; j < count; j++) jacobian.add(j, factor * (1 / count - (j === node ? 1 : 0)));
    },
  };
}

/** Case C: every dislocation acts on every other, through a kernel made periodic over Q cells. */
function pairwise(
  { count }: CellGrid,
  { periods, images, rampNodes }: Dislocations,
  pool: ThreadPool,
): Interaction {
  const heap = pool.createHeap('interaction');
  const pitch = count + (count % 2);
  const [twice, stress, slopes] = [2 * pitch, count, count * pitch].map((length) => heap.float64(length));
  const table = heap.float64(2 * periods * pitch);
  const eachEntry = (visit: (at: number, distance: number) => void): void => {
    for (let offset = 0; offset < count; offset++)
      for (let period = 0; period < periods; period++)
        visit(4 * ((offset >> 1) * periods + period) + (offset & 1), period + offset / count);
  };
  eachEntry((at, z) => {
    for (let k = -images; k <= images; k++)
      table[at] += Math.min(KERNEL_CAP, 1 / (z + k * periods) ** 2) / count;
  });
  let shiftedFor = NaN;
  return {
    stress,
    update(u, density) {
      // A line search has usually just evaluated the point at which the next iteration starts.
      let same = density === shiftedFor;
      for (let i = 0; i < count; i++) {
        same &&= twice[i] === u[i];
        twice[i] = twice[count + i] = u[i];
      }
      if (same) return;
      if (density !== shiftedFor) eachEntry((at, z) => (table[at + 2] = density * z));
      shiftedFor = density;
      // prettier-ignore
      heap.run(
        'interaction', count, twice.byteOffset, table.byteOffset, pitch, periods, rampNodes / count,
        stress.byteOffset, slopes.byteOffset,
      );
    },
    addSlopes(jacobian, node, factor) {
      const [row, beforeWrap] = [node * pitch, count - node];
      jacobian.addRun(node, factor, slopes.subarray(row, row + beforeWrap));
      jacobian.addRun(0, factor, slopes.subarray(row + beforeWrap, row + count));
    },
  };
}

export function dislocations(
  grid: CellGrid,
  problem: Dislocations,
  obstacles: Float64Array,
  pool: ThreadPool,
): Hamiltonian {
  const point = new Float64Array(2);
  const slope = point.subarray(1);
  const kind = problem.interaction;
  const interaction =
    kind === 'none' ? undefined : kind === 'mean-field' ? meanField(grid) : pairwise(grid, problem, pool);
  return {
    ...{ grid, point, fields: 1, orientation: -1 },
    prepare: (u) => interaction?.update(u, slope[0]),
    row(u, node, jacobian) {
      const speed = obstacles[node] + point[0] + (interaction?.stress[node] ?? 0);
      // The paper prints this switch the other way round, and without p.
      const gradient = Math.sqrt(grid.upwindSquare(u, 0, node, slope, speed >= 0));
      if (jacobian && gradient > 0) {
        grid.addUpwind(jacobian, 0, node, -speed / (2 * gradient));
        interaction?.addSlopes(jacobian, node, -gradient);
      }
      return -speed * gradient;
    },
  };
}
