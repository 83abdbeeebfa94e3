/**
 * The fields of dislocations that repeat along x, in an infinite medium, with their cuts on the slipped segments.
 * One that has left the layer is taken to lie infinitely far out on its slip line. Its field in the layer is then
 * linear, apart from an exact step on the face that it crossed.
 */
import type { Heap } from '../../../compute/heap';
import { xOf, yOf, type Configuration } from '../dd2d-core/crystal';
import { DISLOCATION_DOUBLES, POINT_CHUNK } from './layout';
import { BOTTOM, rowOf, TOP, type Slab } from './slab';

/** A place, and Γ = a μ b e^(iα)/(4πi(1 − ν)) with a = π/L. */
interface Singularity {
  x: number;
  y: number;
  re: number;
  im: number;
}

/** Where number `part` of `parts` is, in an array that the kernels read by pairs of points. */
function paired(point: number, part: number, parts: number): number {
  return parts * (point - (point % 2)) + 2 * part + (point % 2);
}

/** What it allocates lives in the caller's heap scope. */
export class PeriodicField {
  private readonly a: number;
  private readonly inside: Singularity[];
  /** `side` is 1 if the layer lies above it, and −1 if below. */
  private readonly outside: (Singularity & { side: number })[];
  private readonly records: Float64Array;

  constructor(
    private readonly heap: Heap,
    private readonly slab: Slab,
    private readonly configuration: Configuration,
  ) {
    const a = (this.a = Math.PI / slab.period);
    const factor = (a * slab.lineStress) / 2;
    this.inside = configuration.dislocations
      .map((each) => ({
        x: xOf(each),
        y: yOf(each),
        re: factor * each.strength * each.plane.sin,
        im: -factor * each.strength * each.plane.cos,
      }))
      .sort((one, other) => one.re - other.re || one.im - other.im);
    this.outside = configuration.steps.map(({ face, along, bx, by }) => ({
      x: along,
      y: face * slab.height,
      re: factor * by,
      im: -factor * bx,
      side: face === TOP ? -1 : 1,
    }));
    this.records = this.recordsOf(({ y }) => [Math.exp(2 * a * (slab.height - y)), 1, a * y]);
  }

  /** Three numbers a point (see `resolvedShear`). A dislocation adds nothing at its own place. */
  stressAt(xy: Float64Array, core = 0): Float64Array {
    const { heap, a, records } = this;
    const count = xy.length / 2;
    const pairs = Math.ceil(count / 2);
    const free = heap.scope();
    const [targets, results] = [heap.float64(6 * pairs).fill(1), heap.float64(6 * pairs)];
    for (let point = 0; point < count && records.length > 0; point++) {
      const x = xy[2 * point],
        y = xy[2 * point + 1];
      const size = Math.exp(2 * a * (this.slab.height - y));
      targets[paired(point, 0, 3)] = size * Math.cos(2 * a * x);
      targets[paired(point, 1, 3)] = size * Math.sin(2 * a * x);
      targets[paired(point, 2, 3)] = a * y;
    }
    heap.run(
      'periodicStresses',
      Math.ceil(count / POINT_CHUNK),
      records.byteOffset,
      this.inside.length,
      targets.byteOffset,
      pairs,
      2 * a * core,
      results.byteOffset,
    );

    // Far from a row, only σxx is left.
    const uniform = this.outside.reduce((sum, { im, side }) => sum + 2 * side * im, 0);
    const stresses = new Float64Array(3 * count);
    for (let point = 0; point < count; point++) {
      stresses[3 * point] = results[paired(point, 0, 3)] + uniform;
      stresses[3 * point + 1] = results[paired(point, 1, 3)] - uniform;
      stresses[3 * point + 2] = results[paired(point, 2, 3)];
    }
    free();
    return stresses;
  }

  /** The tractions and displacements of the faces' nodes (see `rowOf`). */
  onFaces(): { traction: Float64Array; displacement: Float64Array } {
    const { nodes, period, height, halfSpace } = this.slab;
    const [traction, displacement] = [new Float64Array(4 * nodes), new Float64Array(4 * nodes)];
    for (const face of halfSpace ? [TOP] : [BOTTOM, TOP]) {
      const side = face === TOP ? 1 : -1;
      const stresses = this.stressAt(
        new Float64Array(2 * nodes).map((_, at) => (at % 2 ? face * height : (at * period) / (2 * nodes))),
      );
      const [tx, ty, ux, uy] = [traction, displacement].flatMap((values) => [
        rowOf(values, face, 0),
        rowOf(values, face, 1),
      ]);
      for (let node = 0; node < nodes; node++) {
        tx[node] = side * stresses[3 * node + 2];
        ty[node] = side * (stresses[3 * node] + stresses[3 * node + 1]);
      }
      this.addDecayingPart(face, side, ux, uy);
      this.addLinearPart(face, side, ux, uy);
      this.addSteps(face, side, ux, uy);
    }
    return { traction, displacement };
  }

  /** `of` gives the size of each one's exponential, the sign of its phase 2ax, and its height. */
  private recordsOf(of: (singularity: Singularity) => number[]): Float64Array {
    const records = this.heap.float64(DISLOCATION_DOUBLES * this.inside.length);
    this.inside.forEach((each, index) => {
      const [size, sign, height] = of(each);
      const at = DISLOCATION_DOUBLES * index;
      records[at] = size * Math.cos(2 * this.a * each.x);
      records[at + 1] = sign * size * Math.sin(2 * this.a * each.x);
      records[at + 2] = height;
      records[at + 3] = each.re;
      records[at + 4] = each.im;
    });
    return records;
  }

  private addDecayingPart(face: number, side: number, ux: Float64Array, uy: Float64Array): void {
    const { heap, a } = this;
    const { nodes, height, shearModulus, poissonRatio } = this.slab;
    const pairs = Math.ceil(nodes / 2);
    const free = heap.scope();
    const records = this.recordsOf(({ y }) => [
      Math.exp(-2 * a * Math.abs(face * height - y)),
      -side,
      a * (face * height - y),
    ]);
    const [phases, results] = [heap.float64(4 * pairs), heap.float64(4 * pairs)];
    for (let node = 0; node < nodes; node++) {
      phases[paired(node, 0, 2)] = Math.cos((2 * Math.PI * node) / nodes);
      phases[paired(node, 1, 2)] = Math.sin((2 * Math.PI * node) / nodes);
    }
    heap.run(
      'faceDisplacements',
      Math.ceil(nodes / POINT_CHUNK),
      records.byteOffset,
      this.inside.length,
      phases.byteOffset,
      pairs,
      side,
      3 - 4 * poissonRatio,
      results.byteOffset,
    );
    for (let node = 0; node < nodes; node++) {
      ux[node] += results[paired(node, 0, 2)] / (2 * shearModulus * a);
      uy[node] += results[paired(node, 1, 2)] / (2 * shearModulus * a);
    }
    free();
  }

  /** 2μu = ∓iΓ (κw + w*) above and below a dislocation. For one far outside, ±2 Im w Γ* is all that is left of the rest. */
  private addLinearPart(face: number, side: number, ux: Float64Array, uy: Float64Array): void {
    const { nodes, period, height, shearModulus, poissonRatio } = this.slab;
    const kappa = 3 - 4 * poissonRatio;
    let [startX, startY, slopeX, slopeY] = [0, 0, 0, 0];
    const addRow = ({ x, y, re, im }: Singularity, sign: number, isOutside: boolean): void => {
      const rise = face * height - y;
      const along = -(kappa + 1) * x,
        across = (kappa - 1) * rise,
        rest = isOutside ? 2 * rise : 0;
      startX += sign * (im * along + re * (across + rest));
      startY += sign * (im * (across - rest) - re * along);
      slopeX += sign * im * (kappa + 1);
      slopeY -= sign * re * (kappa + 1);
    };
    for (const each of this.inside) addRow(each, side, false);
    for (const each of this.outside) addRow(each, each.side, true);
    for (let node = 0; node < nodes; node++) {
      const x = (node * period) / nodes;
      ux[node] += (startX + slopeX * x) / (2 * shearModulus);
      uy[node] += (startY + slopeY * x) / (2 * shearModulus);
    }
  }

  /** A step at xₑ adds ∓b (⌊(x − xₑ)/L⌋ + ½) to its face. A turn round a ring shifts the faces against each other by b. */
  private addSteps(face: number, side: number, ux: Float64Array, uy: Float64Array): void {
    const { nodes, period, burgers } = this.slab;
    const jumps = new Float64Array(2 * (nodes + 1));
    let [x, y] = [-this.configuration.turns / 2, 0];
    for (const { along, bx, by } of this.configuration.steps.filter((step) => step.face === face)) {
      const periods = Math.floor(along / period);
      const first = Math.ceil((along / period - periods) * nodes);
      x -= bx * (periods + 0.5);
      y -= by * (periods + 0.5);
      jumps[2 * first] += bx;
      jumps[2 * first + 1] += by;
    }
    for (let node = 0; node < nodes; node++) {
      ux[node] -= side * burgers * (x += jumps[2 * node]);
      uy[node] -= side * burgers * (y += jumps[2 * node + 1]);
    }
  }
}
