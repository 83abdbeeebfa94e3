/** The schemes of the paper's §3–7, and how each becomes a system for Newton's method. */
import type { SparseRows } from '../../../numerics/least-squares/sparse-rows';
import type { CellGrid } from './grid';
import type { System } from './newton';

/** The left side of a cell problem H(x, Du + p) = λ on a grid. */
export interface Hamiltonian {
  grid: CellGrid;
  /** How many functions u it has. */
  fields: number;
  /** −1 if H falls as u rises at its own node. */
  orientation: 1 | -1;
  /** The two numbers that a sweep varies, such as the components of p. They are set in place. */
  point: Float64Array;
  /** Called before the rows, for what they share. */
  prepare?(u: Float64Array): void;
  /** `orientation` H at one unknown. Adds its derivatives to the open row of `jacobian`. */
  row(u: Float64Array, index: number, jacobian?: SparseRows): number;
}

/** H − λ = 0, with λ as the last unknown. With a discount δ it is instead δu + H = 0, and λ ≈ −δu. */
export function systemOf(hamiltonian: Hamiltonian, discount = 0): System {
  const { grid, fields, orientation } = hamiltonian;
  const count = fields * grid.count;
  const order = grid.order(fields);
  // u is known only up to a constant, so one of its values joins the border.
  const structure = { order, border: discount > 0 ? [] : [count, order[count - 1]], denseRows: 0 };
  return {
    unknowns: discount > 0 ? count : count + 1,
    equations: count,
    structure: () => structure,
    evaluate(x, residual, jacobian) {
      hamiltonian.prepare?.(x);
      for (let i = 0; i < count; i++) {
        residual[i] =
          hamiltonian.row(x, i, jacobian) + (discount > 0 ? discount * x[i] : -orientation * x[count]);
        if (discount > 0) jacobian?.add(i, discount);
        else jacobian?.add(count, -orientation);
        jacobian?.endRow();
      }
    },
  };
}

/** |Du + p|^q/q − V. The eikonal case is q = 2. */
export function powerLaw(grid: CellGrid, exponent: number, potential: Float64Array): Hamiltonian {
  const point = new Float64Array(2);
  return {
    ...{ grid, point, fields: 1, orientation: 1 },
    row(u, node, jacobian) {
      const square = grid.upwindSquare(u, 0, node, point);
      const power = exponent === 2 ? square : square ** (exponent / 2);
      if (jacobian && square > 0) grid.addUpwind(jacobian, 0, node, power / (2 * square));
      return power / exponent - potential[node];
    },
  };
}

/** ½(|u′ + p|² − 1)² − V by Engquist–Osher, which does not select the viscosity solution on the plateau. */
export function nonconvexUpwind(grid: CellGrid, potential: Float64Array): Hamiltonian {
  const point = new Float64Array(2);
  return {
    ...{ grid, point, fields: 1, orientation: 1 },
    row(u, node, jacobian) {
      const excess = grid.upwindSquare(u, 0, node, point) - 1;
      if (jacobian) grid.addUpwind(jacobian, 0, node, excess);
      return excess ** 2 / 2 - potential[node];
    },
  };
}

/** u′ + p by central differences. */
export function centredSlope(
  { neighbours, nodes }: CellGrid,
  u: Float64Array,
  node: number,
  slope: number,
): number {
  return ((u[neighbours[2 * node]] - u[neighbours[2 * node + 1]]) * nodes) / 2 + slope;
}

/** The same by Lax–Friedrichs, which is monotone if `viscosity` ≥ max|H′|. */
export function nonconvexViscous(grid: CellGrid, viscosity: number, potential: Float64Array): Hamiltonian {
  const point = new Float64Array(2);
  const diffusivity = viscosity / (2 * grid.nodes);
  return {
    ...{ grid, point, fields: 1, orientation: 1 },
    row(u, node, jacobian) {
      const slope = centredSlope(grid, u, node, point[0]);
      const excess = slope * slope - 1;
      if (jacobian) {
        jacobian.add(grid.neighbours[2 * node], excess * slope * grid.nodes);
        jacobian.add(grid.neighbours[2 * node + 1], -excess * slope * grid.nodes);
        grid.addLaplacian(jacobian, 0, node, -diffusivity);
      }
      return excess ** 2 / 2 - diffusivity * grid.laplacian(u, 0, node) - potential[node];
    },
  };
}

/** −α w|w| + p²/2 − V with w = u″ + s. The point is (s, p). */
export function secondOrder(grid: CellGrid, strength: number, potential: Float64Array): Hamiltonian {
  const point = new Float64Array(2);
  return {
    ...{ grid, point, fields: 1, orientation: 1 },
    row(u, node, jacobian) {
      const w = grid.laplacian(u, 0, node) + point[0];
      if (jacobian) grid.addLaplacian(jacobian, 0, node, -2 * strength * Math.abs(w));
      return -strength * w * Math.abs(w) + point[1] ** 2 / 2 - potential[node];
    },
  };
}

/** ½|Du_i + p|² − V_i + c_i (u_i − u_j), for two functions. */
export function weaklyCoupled(
  grid: CellGrid,
  potentials: Float64Array[],
  couplings: Float64Array[],
): Hamiltonian {
  const point = new Float64Array(2);
  const { count } = grid;
  return {
    ...{ grid, point, fields: 2, orientation: 1 },
    row(u, index, jacobian) {
      const field = index < count ? 0 : 1;
      const node = index - field * count;
      const other = (index + count) % (2 * count);
      const coupling = couplings[field][node];
      const square = grid.upwindSquare(u, field * count, node, point);
      if (jacobian) {
        grid.addUpwind(jacobian, field * count, node, 0.5);
        jacobian.add(index, coupling);
        jacobian.add(other, -coupling);
      }
      return square / 2 - potentials[field][node] + coupling * (u[index] - u[other]);
    },
  };
}
