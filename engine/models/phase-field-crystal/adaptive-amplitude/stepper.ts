/** The forward Euler step on one mesh, with its regions fixed. */
import { LATTICES } from '../lattices';
import * as L from './layout';
import type { Mesh, Storage } from './mesh';

export const WAVES = LATTICES.triangular.shells[0];

/**
 * The share of G A that counts at the rim of the fine mesh. With all of it the rim absorbs what diffuses ahead of a
 * front, and slows it; with none the rim is a free edge, and speeds it up. A quarter about cancels the two on flat fronts.
 */
const RIM_WEIGHT = 0.25;

export interface Equation {
  /** e = −r − 3ψ̄² */
  growth: number;
  meanDensity: number;
  spacing: number;
  timeStep: number;
}

/** 1 at the nodes of X whose stencil lacks a neighbour. */
function rimOf({ count, rings }: Mesh, nearness: Uint8Array): Uint8Array {
  const marks = new Uint8Array(count + 1);
  for (let node = 1; node <= count; node++) {
    if (nearness[node] < 3) continue;
    for (let at = L.NEIGHBOURS * node, end = at + L.NEIGHBOURS; at < end; at++)
      if (nearness[rings[at]] === 0) marks[node] = 1;
  }
  return marks;
}

export class MeshStepper {
  private readonly polar: Int32Array;
  /** The nodes of X that border on plain liquid. */
  readonly rim: Int32Array;
  /** G A, valid on X after `applyOperator`. */
  readonly covariant: Float64Array;
  /** Runs over X, and over it and the nodes of P within one, and within two, of it. */
  private readonly runs: Int32Array[];
  /** P and its neighbours. */
  private readonly withModuli: Int32Array;
  private readonly parents: Int32Array;
  private readonly second: Float64Array;
  private readonly moduli: Float32Array;
  private readonly frozen: Float32Array;

  constructor(
    private readonly mesh: Mesh,
    private readonly storage: Storage,
    private readonly equation: Equation,
  ) {
    const { count, rings, polar, level } = mesh;
    const points = count + 1 + mesh.parents.length / 4;
    const list = (name: string, marks: Uint8Array, least: number): Int32Array => {
      let length = 0;
      for (let node = 1; node <= count; node++) if (marks[node] >= least) length++;
      const nodes = storage.words(name, length);
      for (let node = 1, at = 0; node <= count; node++) if (marks[node] >= least) nodes[at++] = node;
      return nodes;
    };
    // 3 in X, and one less for each node's distance from it.
    const nearness = new Uint8Array(points);
    for (let node = 1; node <= count; node++) if (!polar[node] && level[node] === 0) nearness[node] = 3;
    this.polar = list('polar', polar, 1);
    const needed = new Uint8Array(points);
    for (let near = 2; near > 0; near--)
      for (let entry = 0; entry < this.polar.length; entry++) {
        const node = this.polar[entry];
        if (near === 1 && (level[node] > 0 || nearness[node] > 0)) continue;
        let nearest = 0;
        needed[node] = 1;
        for (let at = L.NEIGHBOURS * node, end = at + L.NEIGHBOURS; at < end; at++) {
          needed[rings[at]] = 1;
          nearest = Math.max(nearest, nearness[rings[at]]);
        }
        if (level[node] === 0 && nearest > near) nearness[node] = near;
      }
    for (const parent of mesh.parents) needed[parent] = 1;
    this.runs = [3, 2, 1].map((least) => this.findRuns(nearness, least));
    this.withModuli = list('with moduli', needed, 1);
    this.rim = list('rim', rimOf(mesh, nearness), 1);
    this.parents = storage.words('parents', mesh.parents.length);
    this.parents.set(mesh.parents);
    this.covariant = storage.doubles('first pass', mesh.amplitudes.length).fill(0);
    this.second = storage.doubles('second pass', mesh.amplitudes.length).fill(0);
    this.moduli = storage.singles('moduli', this.polar.length > 0 ? L.LANES * points : 0).fill(0);
    this.frozen = storage.singles('frozen', L.LANES * L.FROZEN_LENGTH * this.polar.length).fill(0);
    this.polar.forEach((node, entry) => this.freeze(node, L.LANES * L.FROZEN_LENGTH * entry));
  }

  applyOperator(): void {
    const { rings, amplitudes } = this.mesh;
    this.run('firstPass', this.runs[2], rings, amplitudes, this.covariant, this.equation.spacing);
    this.run('scaleNodes', this.rim, this.covariant, RIM_WEIGHT);
  }

  /** Both regions read the old values: P takes its moduli, and X its first two passes, before either is written. */
  advance(steps: number): void {
    const { covariant, second, moduli, parents } = this;
    const { rings, amplitudes, count } = this.mesh;
    const { growth, meanDensity, spacing, timeStep } = this.equation;
    const hanging = parents.length / 4;
    for (let step = 0; step < steps; step++) {
      this.run('takeModuli', this.withModuli, amplitudes, moduli);
      this.storage.heap.run(
        'hangModuli',
        Math.ceil(hanging / L.CHUNK_NODES),
        parents.byteOffset,
        hanging,
        count + 1,
        moduli.byteOffset,
      );
      this.applyOperator();
      this.run('secondPass', this.runs[1], rings, amplitudes, covariant, second, spacing, growth);
      this.run('cartesianStep', this.runs[0], rings, amplitudes, second, spacing, meanDensity, timeStep);
      this.run(
        'polarStep',
        this.polar,
        rings,
        amplitudes,
        moduli,
        this.frozen,
        growth,
        meanDensity,
        timeStep,
      );
    }
  }

  private run(kernel: string, list: Int32Array, ...args: (ArrayBufferView | number)[]): void {
    const values = args.map((arg) => (typeof arg === 'number' ? arg : arg.byteOffset));
    const [count, chunk] = this.runs.includes(list)
      ? [list.length / 2, L.CHUNK_RUNS]
      : [list.length, L.CHUNK_NODES];
    this.storage.heap.run(kernel, Math.ceil(count / chunk), list.byteOffset, count, ...values);
  }

  /** Stretches of a row whose nodes, and those above and below them, are numbered one after another. */
  private findRuns(nearness: Uint8Array, least: number): Int32Array {
    const { count, rings } = this.mesh;
    const runs: number[] = [];
    for (let node = 1, at = L.NEIGHBOURS; node <= count; node++, at += L.NEIGHBOURS) {
      if (nearness[node] < least) continue;
      const follows =
        nearness[node - 1] >= least &&
        rings[at + L.WEST] === node - 1 &&
        rings[at + L.NORTH] === rings[at + L.NORTH_WEST] + 1 &&
        rings[at + L.SOUTH] === rings[at + L.SOUTH_WEST] + 1;
      if (follows && runs[runs.length - 1] < L.LONGEST_RUN) runs[runs.length - 1]++;
      else runs.push(node, 1);
    }
    const stored = this.storage.words(`runs ${least}`, runs.length);
    stored.set(runs);
    return stored;
  }

  private freeze(node: number, record: number): void {
    const { mesh, frozen } = this;
    const { gradients, rings } = mesh;
    const ring = L.NEIGHBOURS * node;
    const inverse = 1 / (this.equation.spacing * (1 << mesh.level[node]));
    for (let j = 0; j < 3; j++) {
      const at = record + j;
      const x = gradients[6 * node + 2 * j] + WAVES[j][0];
      const y = gradients[6 * node + 2 * j + 1] + WAVES[j][1];
      frozen[at + L.LANES * L.FROZEN_WAVE] = 0.25 * inverse * x;
      frozen[at + L.LANES * (L.FROZEN_WAVE + 1)] = 0.25 * inverse * y;
      frozen[at + L.LANES * L.FROZEN_STRETCH] = x * x + y * y - 1;
      frozen[at + L.LANES * L.FROZEN_INVERSE_AREA] = inverse * inverse;
      const alongX =
        mesh.valueAt(gradients, 6, rings[ring + L.EAST], 2 * j) -
        mesh.valueAt(gradients, 6, rings[ring + L.WEST], 2 * j);
      const alongY =
        mesh.valueAt(gradients, 6, rings[ring + L.NORTH], 2 * j + 1) -
        mesh.valueAt(gradients, 6, rings[ring + L.SOUTH], 2 * j + 1);
      frozen[at + L.LANES * L.FROZEN_DIVERGENCE] = 0.5 * inverse * (alongX + alongY);
    }
  }
}
