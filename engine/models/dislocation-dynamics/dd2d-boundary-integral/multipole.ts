/**
 * The fast multipole method for F = Σ a/ρ and W = Σ (b/ρ − a ρ* /ρ²), where ρ runs from the target to the source.
 * Dislocations and both boundary layers are such sources, and σxx + σyy = 4 Re F, (σyy − σxx)/2 + i σxy = W.
 */
import type { Heap } from '../../../compute/heap';
import {
  MAX_TERMS,
  NODE_CHUNK,
  NODE_DOUBLES,
  PANEL_DOUBLES,
  PANEL_POINTS,
  RESULT_DOUBLES,
  SOURCE_DOUBLES,
} from './layout';
import { LEGENDRE_WEIGHTS, nodesOf, type Panel } from './panels';
import { interactions, panelTree, pointTree, type Tree } from './tree';

const OPENING = 0.45;

export interface PointSet {
  tree: Tree;
  /** The address of its table (see layout.ts). */
  table: number;
  /** Records of sources or targets, as the tree holds them. */
  records: Float64Array;
}

export interface Targets extends PointSet {
  /** The original index of each record. Without it they are in their original order. */
  order?: Uint32Array;
}

/** Adds a sum, with the sources' present strengths, to results on the heap (see layout.ts). */
export type Sum = (results: Float64Array) => void;

/** All that it makes lives on the heap, until the caller's scope is freed. */
export class Multipole {
  private readonly terms: number;
  private readonly binomials: number;
  private readonly legendre: number;
  private readonly scratch: [address: number, stride: number];

  /** With `direct`, every pair is summed. */
  constructor(
    readonly heap: Heap,
    private readonly tolerance: number,
    private readonly direct = false,
  ) {
    this.terms = direct ? 1 : Math.min(MAX_TERMS, Math.ceil(Math.log(tolerance) / Math.log(OPENING)) - 2);
    // Entry (l, k) is the binomial coefficient of k + l over l.
    const binomials = heap.float64(MAX_TERMS ** 2).fill(1);
    for (let l = 1; l < MAX_TERMS; l++)
      for (let at = l * MAX_TERMS + 1; at < (l + 1) * MAX_TERMS; at++)
        binomials[at] = binomials[at - 1] + binomials[at - MAX_TERMS];
    this.binomials = binomials.byteOffset;
    this.legendre = heap.float64(LEGENDRE_WEIGHTS).byteOffset;
    const { address, stride } = heap.allocatePerThread(32 * MAX_TERMS);
    this.scratch = [address, stride];
  }

  /** Edge dislocations, whose `moments` are μ/(2π(1 − ν)) times their Burgers vectors: a = i d/2 and b = a*. */
  dislocations(points: Float64Array, moments: Float64Array): PointSet {
    const { tree, order, xy } = pointTree(points);
    const sources = this.pointSet(tree, SOURCE_DOUBLES * order.length);
    const { records } = sources;
    for (let at = 0; at < order.length; at++) {
      const [from, to] = [2 * order[at], SOURCE_DOUBLES * at];
      records[to] = xy[2 * at];
      records[to + 1] = xy[2 * at + 1];
      records[to + 2] = records[to + 4] = -moments[from + 1] / 2;
      records[to + 3] = moments[from] / 2;
      records[to + 5] = -moments[from] / 2;
    }
    this.expand(sources);
    return sources;
  }

  /** The Gauss points of panels as sources, of strength zero. Call `expandLayer` after setting their strengths. */
  layer(panels: Panel[], { tree, records: xy }: Targets): PointSet {
    const geometry = this.heap.float64(PANEL_DOUBLES * panels.length);
    panels.forEach(({ x, y, halfX, halfY }, index) =>
      geometry.set([x, y, halfX, halfY], PANEL_DOUBLES * index),
    );
    const sources = this.pointSet(tree, SOURCE_DOUBLES * PANEL_POINTS * panels.length, geometry.byteOffset);
    for (let point = 0; 2 * point < xy.length; point++) {
      sources.records[SOURCE_DOUBLES * point] = xy[2 * point];
      sources.records[SOURCE_DOUBLES * point + 1] = xy[2 * point + 1];
    }
    return sources;
  }

  expandLayer(layer: PointSet): void {
    this.heap.run(
      'expandPanels',
      1,
      layer.table,
      layer.records.length / (SOURCE_DOUBLES * PANEL_POINTS),
      this.legendre,
    );
    this.expand(layer);
  }

  pointTargets(points: Float64Array): Targets {
    const { tree, order, xy } = pointTree(points);
    const targets = this.pointSet(tree, xy.length);
    targets.records.set(xy);
    return { ...targets, order };
  }

  panelTargets(panels: Panel[]): Targets {
    const targets = this.pointSet(panelTree(panels), 2 * PANEL_POINTS * panels.length);
    nodesOf(panels, targets.records);
    return targets;
  }

  /** Zeros, one result for each target. */
  results({ records }: Targets): Float64Array {
    return this.heap.float64((RESULT_DOUBLES * records.length) / 2);
  }

  /** Finds the interacting pairs once, for a sum that may be taken many times. */
  sum(sources: PointSet, targets: Targets, { core = 0, acrossEdges = false } = {}): Sum {
    const { heap, scratch } = this;
    const lists = interactions(sources.tree, targets.tree, {
      opening: this.direct ? 0 : OPENING,
      core,
      acrossEdges,
    });
    const [far, near] = [lists.far, lists.near].map(({ starts, nodes }) => [
      sources.table,
      targets.table,
      heap.uint32(starts).byteOffset,
      heap.uint32(nodes).byteOffset,
    ]);
    const hasFarField = lists.far.nodes.length > 0;
    const chunks = chunksOf(targets.tree);
    return (results) => {
      if (hasFarField) {
        heap.run('translateAll', chunks, ...far, Math.log(this.tolerance), this.binomials, ...scratch);
        heap.run('passDown', 1, targets.table, ...scratch);
      }
      heap.run('evaluateLeaves', chunks, ...near, +hasFarField, core, results.byteOffset, ...scratch);
    };
  }

  /** (σxx + σyy)/2, (σyy − σxx)/2 and σxy at each point. A point source adds nothing at its own place. */
  stressAt(sourceSets: PointSet[], xy: Float64Array, core = 0): Float64Array {
    const free = this.heap.scope();
    const targets = this.pointTargets(xy);
    const results = this.results(targets);
    for (const sources of sourceSets) this.sum(sources, targets, { core })(results);
    const stresses = new Float64Array(1.5 * xy.length);
    targets.order?.forEach((point, at) => {
      stresses[3 * point] = 2 * results[RESULT_DOUBLES * at];
      stresses[3 * point + 1] = results[RESULT_DOUBLES * at + 2];
      stresses[3 * point + 2] = results[RESULT_DOUBLES * at + 3];
    });
    free();
    return stresses;
  }

  private pointSet(tree: Tree, doubles: number, panels = 0): PointSet {
    const { heap, terms } = this;
    const count = tree.length / NODE_DOUBLES;
    const records = heap.float64(doubles);
    const table = [
      count,
      heap.float64(tree).byteOffset,
      records.byteOffset,
      heap.allocate(32 * terms * count),
      panels,
      terms,
    ];
    return { tree, records, table: heap.uint32(table).byteOffset };
  }

  private expand({ tree, table }: PointSet): void {
    if (this.direct) return;
    this.heap.run('expandLeaves', chunksOf(tree), table);
    this.heap.run('passUp', 1, table, ...this.scratch);
  }
}

function chunksOf(tree: Tree): number {
  return Math.ceil(tree.length / NODE_DOUBLES / NODE_CHUNK);
}
