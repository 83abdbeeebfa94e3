/** Refines and coarsens: a new tree from the present fields, and their values on its nodes. */
import { Interpolation } from './interpolation';
import { NEIGHBOURS } from './layout';
import { Mesh, type Storage } from './mesh';
import { Quadtree } from './quadtree';

export interface RegridRule {
  spacing: number;
  /** A root-mean-square modulus below this is liquid. */
  liquid: number;
  /** A polar cell stays split if Ψ would be wrong by more than this, */
  modulusError: number;
  /** or w by enough to turn a phase by this angle between its centre and its edge. */
  phaseError: number;
}

/** The sixth-order operator reaches three nodes. In the liquid the same margin leaves the front room to travel. */
export const MARGIN = 3;

/** The finest spacing covers what is crystalline in region X, with a margin. */
function refineCartesian(mesh: Mesh, tree: Quadtree, liquid: number): void {
  const { count, rings, polar } = mesh;
  const active = new Uint8Array(count + 1 + mesh.parents.length / 4);
  for (let node = 1; node <= count; node++)
    active[node] = +(!polar[node] && mesh.intensity(node) > 3 * liquid * liquid);
  for (let node = 1; node <= count; node++) {
    if (!active[node]) continue;
    const ring = NEIGHBOURS * node;
    const inside =
      active[rings[ring]] & active[rings[ring + 1]] & active[rings[ring + 2]] & active[rings[ring + 3]];
    if (!inside) tree.refineAround(mesh.i[node], mesh.j[node], MARGIN);
    else if (((mesh.i[node] | mesh.j[node]) & 1) === 0) tree.split(1, mesh.i[node] >> 1, mesh.j[node] >> 1);
  }
}

/** For the middle of each side of a cell and its centre: the node, then its parents, among the cell's 3 × 3. */
// prettier-ignore
const MIDPOINTS = [[1, 0, 2, 0, 2], [3, 0, 6, 0, 6], [5, 2, 8, 2, 8], [7, 6, 8, 6, 8], [4, 0, 2, 6, 8]];

/** Whether the corners of a split cell can stand for its other five nodes. */
function canMerge(
  mesh: Mesh,
  rule: RegridRule,
  level: number,
  a: number,
  b: number,
  nodes: Int32Array,
): boolean {
  let polar = 0;
  for (let index = 0; index < 9; index++) {
    nodes[index] = mesh.nodeAt(
      (2 * a + (index % 3)) << (level - 1),
      (2 * b + Math.floor(index / 3)) << (level - 1),
    );
    polar += mesh.polar[nodes[index]];
  }
  if (polar < 9) return polar === 0;
  const { gradients: w } = mesh;
  const gradientError = (2 * rule.phaseError) / (rule.spacing * (1 << level));
  for (const places of MIDPOINTS) {
    const own = nodes[places[0]];
    const p = nodes[places[1]];
    const q = nodes[places[2]];
    const r = nodes[places[3]];
    const s = nodes[places[4]];
    for (let part = 0; part < 6; part++)
      if (
        Math.abs(
          w[6 * own + part] - (w[6 * p + part] + w[6 * q + part] + w[6 * r + part] + w[6 * s + part]) / 4,
        ) > gradientError
      )
        return false;
    for (let j = 0; j < 3; j++) {
      const mean = (mesh.modulus(p, j) + mesh.modulus(q, j) + mesh.modulus(r, j) + mesh.modulus(s, j)) / 4;
      if (Math.abs(mesh.modulus(own, j) - mean) > rule.modulusError) return false;
    }
  }
  return true;
}

/** `unsettled` are nodes that must get the finest spacing around them. */
export function adaptTree(mesh: Mesh, rule: RegridRule, unsettled: number[]): Quadtree {
  const tree = new Quadtree(mesh.tree.size, mesh.tree.levels);
  if (tree.levels === 0) return tree;
  refineCartesian(mesh, tree, rule.liquid);
  for (const node of unsettled) tree.refineAround(mesh.i[node], mesh.j[node], MARGIN);
  const nodes = new Int32Array(9);
  for (let level = 1; level <= tree.levels; level++) {
    mesh.tree.forEachSplit(level, (a, b) => {
      if (!tree.isSplit(level, a, b) && !canMerge(mesh, rule, level, a, b, nodes)) tree.split(level, a, b);
    });
    tree.support(level);
  }
  return tree;
}

/** Nodes that remain keep their values, and new ones are interpolated from the coarsest down. Coarse liquid is exactly 0. */
export function transfer(old: Mesh, tree: Quadtree, storage: Storage, spacing: number): Mesh {
  const mesh = new Mesh(tree, storage, old);
  const { amplitudes, gradients, polar } = mesh;
  const [oldAmplitudes, oldGradients] = [old.amplitudes, old.gradients];
  const born = Array.from({ length: tree.levels }, (): number[] => []);
  for (let node = 1; node <= mesh.count; node++) {
    const bits = mesh.i[node] | mesh.j[node];
    const from = old.nodeAt(mesh.i[node], mesh.j[node]);
    if (from === 0) born[31 - Math.clz32(bits & -bits)].push(node);
    else if ((polar[node] = old.polar[from]) || mesh.level[node] === 0)
      for (let part = 0; part < 6; part++) {
        amplitudes[6 * node + part] = oldAmplitudes[6 * from + part];
        gradients[6 * node + part] = oldGradients[6 * from + part];
      }
  }
  const between = new Interpolation(mesh);
  for (let level = tree.levels - 1; level >= 0; level--)
    for (const node of born[level]) {
      const [i, j] = [mesh.i[node], mesh.j[node]];
      mesh.parentsOf(i, j, level, between.corners);
      between.evaluate(0.5, 0.5, 2 * spacing * (i & (1 << level)), 2 * spacing * (j & (1 << level)));
      if (!between.polar && mesh.level[node] > 0) continue;
      polar[node] = +between.polar;
      amplitudes.set(between.amplitudes, 6 * node);
      gradients.set(between.gradients, 6 * node);
    }
  mesh.link();
  return mesh;
}
