/**
 * Stationary mean field games (§9, §10): −νΔu + |Du|² + f + λ = V(m), the adjoint equation for m, ∫u = 0 and ∫m = 1.
 * The unknowns are u of every population, then m of every population, then the λ.
 */
import type { SparseRows } from '../../../numerics/least-squares/sparse-rows';
import { indexOfLargest } from '../../../numerics/search';
import type { CellGrid } from './grid';
import type { System } from './newton';

export interface Game {
  grid: CellGrid;
  populations: number;
  /** f at the nodes. */
  cost: Float64Array;
  /** What the density m of population j adds to V of population i, and its derivative. */
  coupling(i: number, j: number, m: number): number;
  couplingSlope(i: number, j: number, m: number): number;
  /** V needs m > 0. */
  positive: boolean;
}

const NO_SLOPE = [0, 0];

export function gameSystem(game: Game, diffusion: number): System {
  const { grid, populations } = game;
  const { count, sides, neighbours, nodes } = grid;
  const densities = populations * count;
  const constants = 2 * densities;
  const order = grid.order(2 * populations);

  const valueRow = (x: Float64Array, i: number, node: number, jacobian?: SparseRows): number => {
    const offset = i * count;
    let sum = grid.upwindSquare(x, offset, node, NO_SLOPE) - diffusion * grid.laplacian(x, offset, node);
    for (let j = 0, at = densities + node; j < populations; j++, at += count) {
      sum -= game.coupling(i, j, x[at]);
      jacobian?.add(at, -game.couplingSlope(i, j, x[at]));
    }
    if (jacobian) {
      grid.addUpwind(jacobian, offset, node, 1);
      grid.addLaplacian(jacobian, offset, node, -diffusion);
      jacobian.add(constants + i, 1);
    }
    return sum + game.cost[node] + x[constants + i];
  };

  /** Aᵀm, where A is the derivative of the row above: across each edge, mass leaves the node with the higher u. */
  const densityRow = (x: Float64Array, i: number, node: number, jacobian?: SparseRows): number => {
    const [u, m] = [i * count, densities + i * count];
    const scale = 2 * nodes * nodes;
    let sum = -diffusion * grid.laplacian(x, m, node);
    for (let side = 0; side < sides; side++) {
      const other = neighbours[sides * node + side];
      const drop = x[u + node] - x[u + other];
      const source = m + (drop > 0 ? node : other);
      sum += scale * drop * x[source];
      jacobian?.add(source, scale * drop);
      jacobian?.add(u + node, scale * x[source]);
      jacobian?.add(u + other, -scale * x[source]);
    }
    if (jacobian) grid.addLaplacian(jacobian, m, node, -diffusion);
    return sum;
  };

  return {
    unknowns: constants + populations,
    equations: constants + 2 * populations,
    // Without the integrals, u and m each have one free value. That of the fullest node keeps the rest well conditioned.
    structure: (x) => ({
      order,
      denseRows: 2 * populations,
      border: Array.from({ length: populations }, (_, i) => {
        const fullest =
          i * count + indexOfLargest(x.subarray(densities + i * count, densities + (i + 1) * count));
        return [constants + i, fullest, densities + fullest];
      }).flat(),
    }),
    evaluate(x, residual, jacobian) {
      for (let row = 0; row < constants; row++) {
        const i = Math.floor(row / count) % populations;
        residual[row] = (row < densities ? valueRow : densityRow)(x, i, row % count, jacobian);
        jacobian?.endRow();
      }
      for (let field = 0; field < 2 * populations; field++) {
        let sum = 0;
        for (let at = field * count; at < (field + 1) * count; at++) {
          sum += x[at];
          jacobian?.add(at, 1 / count);
        }
        residual[constants + field] = sum / count - (field < populations ? 0 : 1);
        jacobian?.endRow();
      }
    },
    longestStep(x, step) {
      let length = 1;
      for (let at = densities; game.positive && at < constants; at++)
        if (step[at] > 0) length = Math.min(length, (0.95 * x[at]) / step[at]);
      return length;
    },
  };
}

/** u = 0, m = 1 and λ = 0. */
export function uniformStart({ grid, populations }: Game): Float64Array {
  const densities = populations * grid.count;
  return new Float64Array(2 * densities + populations).fill(1, densities, 2 * densities);
}

/**
 * A guess near a segregated solution, from rough densities. With m = ψ² and u = −ν log ψ the
 * game is −ν²Δψ + Vψ = λψ, and a short descent of that equation shapes the borders between the patches.
 */
export function segregatedStart(
  game: Game,
  diffusion: number,
  densities: Float64Array[],
  strength: number,
): Float64Array {
  const { grid, populations } = game;
  const { count } = grid;
  const x = uniformStart(game);
  const fieldOf = (index: number): Float64Array => x.subarray(index * count, (index + 1) * count);
  let roots = densities.map((m) => m.map(Math.sqrt));
  const potential = (i: number, node: number): number => {
    let sum = 0;
    for (let j = 0; j < populations; j++) sum += game.coupling(i, j, roots[j][node] ** 2);
    return sum;
  };
  const step = 1 / (2 * grid.sides * (diffusion * grid.nodes) ** 2 + 4 * strength * populations);
  for (let time = 0; time < 20 / strength; time += step) {
    roots = roots.map((root, i) => {
      const next = root.map(
        (psi, node) =>
          (psi + step * diffusion ** 2 * grid.laplacian(root, 0, node)) *
          Math.exp(-step * potential(i, node)),
      );
      const norm = Math.sqrt(next.reduce((sum, psi) => sum + psi * psi, 0) / count);
      x[2 * populations * count + i] = -Math.log(norm) / step;
      return next.map((psi) => psi / norm);
    });
  }
  roots.forEach((root, i) => {
    const u = root.map((psi) => -diffusion * Math.log(psi));
    const mean = u.reduce((sum, value) => sum + value) / count;
    fieldOf(i).set(u.map((value) => value - mean));
    fieldOf(populations + i).set(root.map((psi) => psi * psi));
  });
  return x;
}
