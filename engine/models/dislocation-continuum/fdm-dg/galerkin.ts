/** α_t = ∂x[|α| (τ + ε α_x)/B] by discontinuous Galerkin, with Legendre polynomials on each element. */
import type { Heap } from '../../../compute/heap';
import type { ThreadPool } from '../../../compute/thread-pool';
import { gaussLegendre, legendre } from '../../../numerics/legendre';
import { intervalOf } from '../../../numerics/search';
import * as L from './layout';
import type { Sample, Wall, WallProblem } from './wall';

/** ∫ P_k from ξ to 1, given P₀ … P_{k+1} at ξ. */
function tailIntegral(values: number[], k: number): number {
  return ((k > 0 ? values[k - 1] : 1) - values[k + 1]) / (2 * k + 1);
}

function basisTable(degree: number): number[] {
  const { points, weights } = gaussLegendre(2 * degree + 3);
  return points.flatMap((xi, q) => {
    const { values, slopes } = legendre(degree + 1, xi);
    return values
      .slice(0, -1)
      .flatMap((value, k) => [value, slopes[k], tailIntegral(values, k), weights[q] * slopes[k]]);
  });
}

export class GalerkinWall implements Wall {
  readonly vertices: Float64Array;
  /** The coefficient of P_k on element e is at k · stride + e. */
  readonly state: Float64Array;
  private readonly elements: number;
  private readonly stride: number;
  private readonly heap: Heap;
  private readonly table: number;
  private readonly distortion: Float64Array;
  private readonly buffers: number[];

  constructor(
    { material, vertices, initialDensity }: WallProblem,
    private readonly degree: number,
    private readonly integrator: 'rk4' | 'imex',
    pool: ThreadPool,
  ) {
    this.vertices = vertices;
    const elements = (this.elements = vertices.length - 1);
    // Room for the last vertex and an idle lane. The odd number of cache lines keeps rows from sharing cache sets.
    const stride = (this.stride = 8 * (Math.ceil((elements + 3) / 8) | 1));
    const heap = (this.heap = pool.createHeap('fdm-dg'));
    const rows = (count: number): Float64Array => heap.float64(count * stride);
    const modes = degree + 1;
    const points = 2 * degree + 3;
    [this.state, this.distortion] = [rows(modes), rows(1)];
    this.buffers = [0, 1].map(() => rows(modes).byteOffset);

    const [widths, penalty] = [rows(2), rows(1)];
    for (let e = 0; e < elements; e++) {
      widths[e] = vertices[e + 1] - vertices[e];
      widths[stride + e] = 1 / widths[e];
      for (const vertex of [e, e + 1])
        penalty[vertex] = Math.max(penalty[vertex], (2 * degree ** 2) / widths[e]);
    }
    const implicit = (count: number): number => (integrator === 'imex' ? rows(count).byteOffset : 0);
    const table: number[] = [];
    table[L.ELEMENTS] = elements;
    table[L.STRIDE] = 8 * stride;
    table[L.MODES] = modes;
    table[L.POINTS] = points;
    table[L.BASIS] = heap.float64(basisTable(degree)).byteOffset;
    table[L.WIDTHS] = widths.byteOffset;
    table[L.PENALTY] = penalty.byteOffset;
    table[L.DISTORTION] = this.distortion.byteOffset;
    table[L.TRACES] = rows(4).byteOffset;
    table[L.FLUXES] = rows(3).byteOffset;
    table[L.VOLUME] = rows(modes).byteOffset;
    table[L.DIFFUSIVITY] = implicit(points);
    table[L.CONSTANTS] = heap.float64([
      material.wellSpacing,
      material.coreModulus,
      1 / material.drag,
    ]).byteOffset;
    table[L.BAND] = implicit(2 * modes * modes);
    table[L.RIGHT_SIDE] = implicit(modes);
    this.table = heap.uint32(table).byteOffset;
    this.project(initialDensity);
    this.refresh();
  }

  step(time: number, step: number, strain: (time: number) => number): void {
    const { heap, table } = this;
    const a = this.state.byteOffset;
    const chunks = Math.ceil(this.elements / L.CHUNK);
    if (this.integrator === 'imex') {
      const [change, zero] = this.buffers;
      this.evaluate(a, strain(time));
      heap.run('applyRate', chunks, table, zero, 0, change, zero, step, change);
      heap.run('assembleImplicit', chunks, table, step, change);
      heap.run('solveImplicit', 1, table, a);
      return;
    }
    const [stage, sum] = this.buffers;
    const midway = strain(time + step / 2);
    this.evaluate(a, strain(time));
    heap.run('applyRate', chunks, table, a, step / 2, stage, a, step / 6, sum);
    this.evaluate(stage, midway);
    heap.run('applyRate', chunks, table, a, step / 2, stage, sum, step / 3, sum);
    this.evaluate(stage, midway);
    heap.run('applyRate', chunks, table, a, step, stage, sum, step / 3, sum);
    this.evaluate(stage, strain(time + step));
    heap.run('applyRate', chunks, table, a, 0, stage, sum, step / 6, a);
  }

  refresh(): void {
    this.heap.run('recoverDistortion', 1, this.table, this.state.byteOffset);
  }

  vertexDensity(): Float64Array {
    const { elements, stride, state } = this;
    const mean = new Float64Array(elements + 1);
    for (let k = 0; k <= this.degree; k++)
      for (let e = 0; e < elements; e++) {
        mean[e] += (k % 2 ? -0.5 : 0.5) * state[k * stride + e];
        mean[e + 1] += 0.5 * state[k * stride + e];
      }
    return mean;
  }

  vertexDistortion(): Float64Array {
    return this.distortion.subarray(0, this.elements + 1);
  }

  at(x: number): Sample {
    const e = intervalOf(this.vertices, x);
    const halfWidth = (this.vertices[e + 1] - this.vertices[e]) / 2;
    const { values } = legendre(this.degree + 1, (x - this.vertices[e]) / halfWidth - 1);
    const sample = { density: 0, distortion: this.distortion[e + 1] };
    for (let k = 0; k <= this.degree; k++) {
      const coefficient = this.state[k * this.stride + e];
      sample.density += coefficient * values[k];
      sample.distortion -= halfWidth * coefficient * tailIntegral(values, k);
    }
    return sample;
  }

  moment(): number {
    const { vertices: x, state } = this;
    let sum = 0;
    for (let e = 0; e < this.elements; e++) {
      const width = x[e + 1] - x[e];
      sum += width * ((state[e] * (x[e] + x[e + 1])) / 2 + (state[this.stride + e] * width) / 6);
    }
    return sum;
  }

  /** Recovers φ from this very α, as every stage must if RK4 is to keep its order. */
  private evaluate(density: number, strain: number): void {
    const { heap, table, elements } = this;
    heap.run('recoverDistortion', 1, table, density);
    heap.run('elementTerms', Math.ceil(elements / L.CHUNK), table, density, strain);
    heap.run('vertexTerms', Math.ceil((elements + 1) / L.CHUNK), table, strain);
  }

  private project(density: (x: number) => number): void {
    const { points, weights } = gaussLegendre(2 * this.degree + 8);
    points.forEach((xi, q) => {
      const { values } = legendre(this.degree, xi);
      for (let e = 0; e < this.elements; e++) {
        const value =
          weights[q] * density(((1 - xi) * this.vertices[e] + (1 + xi) * this.vertices[e + 1]) / 2);
        for (let k = 0; k <= this.degree; k++)
          this.state[k * this.stride + e] += (k + 0.5) * value * values[k];
      }
    });
  }
}
