/**
 * The base mesh as a coarse grid. M₃ couples only different edges, so M₃Φ is smooth however finely a passing dislocation
 * has made the mesh. The base mesh therefore holds it well, both as the next step's start and as a preconditioner.
 */
import { legendre } from '../../../numerics/legendre';
import { BoundaryEquation } from './equation';
import { PANEL_POINTS } from './layout';
import type { Multipole } from './multipole';
import { GAUSS, LEGENDRE_WEIGHTS, type Panel } from './panels';
import type { Polygon } from './polygon';

/** The dense factors are kept only up to this size, so that the cost stays linear. */
export const MOST_FACTORED_POINTS = 1400;

/** Entry (j, i) is the base panel's Lagrange polynomial i at point j of a part of it. */
function interpolation(middle: number, half: number): Float64Array {
  const matrix = new Float64Array(PANEL_POINTS ** 2);
  GAUSS.points.forEach((point, j) => {
    const { values } = legendre(PANEL_POINTS - 1, middle + half * point);
    for (let i = 0; i < PANEL_POINTS; i++)
      for (let k = 0; k < PANEL_POINTS; k++)
        matrix[PANEL_POINTS * j + i] += values[k] * LEGENDRE_WEIGHTS[PANEL_POINTS * k + i] * GAUSS.weights[i];
  });
  return matrix;
}

export interface Transfer {
  /** The projection onto the base panels' polynomials. */
  restrict(fine: Float64Array): Float64Array;
  addInterpolated(coarse: Float64Array, fine: Float64Array): void;
}

export class BaseGrid {
  private readonly matrices = new Map<number, Float64Array>();
  private factors: { matrix: Float64Array; swaps: Uint32Array; work: Float64Array } | undefined;

  constructor(
    private readonly multipole: Multipole,
    readonly panels: Panel[],
  ) {}

  /** Builds the equation's matrix column by column, and factors it. */
  factor(polygon: Polygon): void {
    const { heap } = this.multipole;
    const size = 2 * PANEL_POINTS * this.panels.length;
    const [matrix, swaps, work] = [
      heap.float64(size * size),
      heap.uint32(new Uint32Array(size)),
      heap.float64(size),
    ];
    const free = heap.scope();
    const equation = new BoundaryEquation(this.multipole, polygon, this.panels);
    const unit = new Float64Array(size);
    for (let column = 0; column < size; column++) {
      unit.fill(0)[column] = 1;
      equation.apply(unit, work);
      for (let row = 0; row < size; row++) matrix[row * size + column] = work[row];
    }
    free();
    heap.run('factorDense', 1, matrix.byteOffset, size, swaps.byteOffset);
    this.factors = { matrix, swaps, work };
  }

  /** Turns a residual into the correction of two grids: the base grid's solution for the part that it holds. */
  precondition(transfer: Transfer, residual: Float64Array): void {
    if (!this.factors) return;
    const { matrix, swaps, work } = this.factors;
    const coarse = transfer.restrict(residual);
    work.set(coarse);
    this.multipole.heap.run(
      'solveDense',
      1,
      matrix.byteOffset,
      work.length,
      swaps.byteOffset,
      work.byteOffset,
    );
    for (let at = 0; at < work.length; at++) work[at] -= coarse[at];
    transfer.addInterpolated(work, residual);
  }

  transferTo(fine: Panel[]): Transfer {
    const parts = fine.map((panel) => this.partOf(panel));
    const size = 2 * PANEL_POINTS;
    return {
      restrict: (values) => {
        const coarse = new Float64Array(size * this.panels.length);
        parts.forEach(({ matrix, share }, index) => {
          for (let i = 0, to = size * fine[index].base; i < PANEL_POINTS; i++, to += 2) {
            let re = 0,
              im = 0;
            for (let j = 0, from = size * index; j < PANEL_POINTS; j++, from += 2) {
              const weight = matrix[PANEL_POINTS * j + i] * GAUSS.weights[j];
              re += weight * values[from];
              im += weight * values[from + 1];
            }
            coarse[to] += (re * share) / GAUSS.weights[i];
            coarse[to + 1] += (im * share) / GAUSS.weights[i];
          }
        });
        return coarse;
      },
      addInterpolated: (coarse, values) =>
        parts.forEach(({ matrix }, index) => {
          for (let j = 0, to = size * index; j < PANEL_POINTS; j++, to += 2) {
            let re = 0,
              im = 0;
            for (let i = 0, from = size * fine[index].base; i < PANEL_POINTS; i++, from += 2) {
              re += matrix[PANEL_POINTS * j + i] * coarse[from];
              im += matrix[PANEL_POINTS * j + i] * coarse[from + 1];
            }
            values[to] += re;
            values[to + 1] += im;
          }
        }),
    };
  }

  /** A panel comes from halving, so it is one of a power of two equal parts of its base panel. */
  private partOf({ from, to, base }: Panel): { matrix: Float64Array; share: number } {
    const whole = this.panels[base];
    const count = 2 ** Math.round(Math.log2((whole.to - whole.from) / (to - from)));
    const index = Math.round((count * (from - whole.from)) / (whole.to - whole.from));
    let matrix = this.matrices.get(count + index);
    if (!matrix) {
      if (this.matrices.size > 1e5) this.matrices.clear();
      matrix = interpolation((2 * index + 1) / count - 1, 1 / count);
      this.matrices.set(count + index, matrix);
    }
    return { matrix, share: 1 / count };
  }
}
