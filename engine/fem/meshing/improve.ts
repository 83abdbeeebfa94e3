/** Removes slivers by flips, collapses and smoothing that keep every surface and label. */
import type { Vector3 } from '../../declaration/outputs';
import { between, cross, distance, minus, normalise, plus } from '../../numerics/vector3';
import { centroidOf } from './conform';
import { OPPOSITE_SIDES } from './delaunay';
import { settle } from './surfaces';
import { OUTSIDE, volumeOf, type Tetrahedra } from './tetrahedra';

/** Tetrahedra below this quality are worked on. */
const POOR = 0.3;
const PASSES = 4;
const LARGEST_RING = 8;
/** A change must raise the worst quality by this factor. */
const GAIN = 1.02;

/** Each edge, then the other two corners, as an even permutation. */
// prettier-ignore
const EDGES = [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 2, 0], [2, 3, 0, 1]];

const squared = (a: Vector3, b: Vector3): number =>
  (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;

/** The volume over that of a regular tetrahedron with the same root mean square edge. */
export function qualityOf({ points }: Tetrahedra, four: number[]): number {
  const a = points[four[0]],
    b = points[four[1]],
    c = points[four[2]],
    d = points[four[3]];
  const mean =
    (squared(a, b) + squared(a, c) + squared(a, d) + squared(b, c) + squared(b, d) + squared(c, d)) / 6;
  return (6 * Math.SQRT2 * volumeOf(a, b, c, d)) / (mean * Math.sqrt(mean));
}

/** Outside the solid any positive volume will do. */
function merit(mesh: Tetrahedra, four: number[], label: number): number {
  const quality = qualityOf(mesh, four);
  return label === OUTSIDE && quality > 1e-9 ? 1 : quality;
}

function worstOf(mesh: Tetrahedra, tetrahedra: number[], floor = -Infinity): number {
  let worst = Infinity;
  for (const tetrahedron of tetrahedra) {
    worst = Math.min(worst, merit(mesh, mesh.corners[tetrahedron], mesh.labels[tetrahedron]));
    if (worst < floor) break;
  }
  return worst;
}

const targetAbove = (worst: number): number => Math.max(GAIN * worst, 1e-9);

/** The points round the edge a b, in the sense that makes a, b and two in a row a positive tetrahedron. */
function ringOf({ corners }: Tetrahedra, shell: number[], a: number, b: number): number[] | undefined {
  const next = new Map<number, number>();
  for (const four of shell.map((tetrahedron) => corners[tetrahedron]))
    for (const [i, j, k, l] of EDGES) {
      if (four[i] === a && four[j] === b) next.set(four[k], four[l]);
      if (four[i] === b && four[j] === a) next.set(four[l], four[k]);
    }
  const ring = [];
  for (
    let [point]: Iterable<number | undefined> = next.keys();
    ring.length < shell.length;
    point = next.get(point)
  ) {
    if (point === undefined || !next.has(next.get(point) as number)) return undefined;
    ring.push(point);
  }
  return ring;
}

/** Replaces the tetrahedra round an edge by those above and below the best fan of its ring. */
function removeEdge(mesh: Tetrahedra, a: number, b: number): boolean {
  if (mesh.on[a].some((surface) => !surface.curved && mesh.on[b].includes(surface))) return false;
  const shell = mesh.shell(a, b);
  const label = mesh.labels[shell[0]];
  if (shell.length > LARGEST_RING || shell.some((tetrahedron) => mesh.labels[tetrahedron] !== label))
    return false;
  const ring = ringOf(mesh, shell, a, b);
  if (!ring) return false;
  let [best, target]: [number[][], number] = [[], targetAbove(worstOf(mesh, shell))];
  for (let hub = 0; hub < (ring.length > 4 ? ring.length : ring.length - 2); hub++) {
    const fan: number[][] = [];
    let worst = Infinity;
    for (let step = 1; step + 1 < ring.length && worst > target; step++) {
      const [c, d] = [ring[(hub + step) % ring.length], ring[(hub + step + 1) % ring.length]];
      fan.push([ring[hub], c, d, b], [ring[hub], d, c, a]);
      worst = Math.min(worst, qualityOf(mesh, fan[fan.length - 1]), qualityOf(mesh, fan[fan.length - 2]));
    }
    if (worst > target) [best, target] = [fan, worst];
  }
  if (best.length === 0) return false;
  shell.forEach((tetrahedron) => mesh.remove(tetrahedron));
  best.forEach((four) => mesh.add(four, label));
  return true;
}

/** Merges a point into a neighbour that lies on all its surfaces, if each label keeps its volume. */
function collapse(mesh: Tetrahedra, point: number, into: number): boolean {
  const { on, corners, labels } = mesh;
  if (mesh.locked.has(point) || !on[point].every((surface) => on[into].includes(surface))) return false;
  const star = [...mesh.around[point]];
  const target = targetAbove(worstOf(mesh, star));
  const changes = new Map<number, number>();
  let total = 0;
  for (const tetrahedron of star) {
    const [four, label] = [corners[tetrahedron], labels[tetrahedron]];
    const moved = four.includes(into) ? undefined : four.map((corner) => (corner === point ? into : corner));
    if (moved && merit(mesh, moved, label) < target) return false;
    total += mesh.volume(four);
    changes.set(label, (changes.get(label) ?? 0) + (moved ? mesh.volume(moved) : 0) - mesh.volume(four));
  }
  const allowed = total * (on[point].some((surface) => surface.curved) ? 0.01 : 1e-5);
  if ([...changes.values()].some((change) => Math.abs(change) > allowed)) return false;
  for (const tetrahedron of star)
    if (corners[tetrahedron].includes(into)) mesh.remove(tetrahedron);
    else mesh.replace(tetrahedron, point, into);
  return true;
}

/** Tries a corner further from the opposite side, and nearer the middle of its neighbours. */
function smooth(mesh: Tetrahedra, four: number[], corner: number): boolean {
  const { points, on, cell } = mesh;
  const point = four[corner];
  if (mesh.locked.has(point)) return false;
  const [start, star] = [points[point], mesh.around[point]];
  const [a, b, c] = OPPOSITE_SIDES[corner].map((other) => points[four[other]]);
  const away = normalise(cross(minus(c, a), minus(b, a)));
  const size = Math.min(distance(start, a), distance(start, b), distance(start, c));
  const middle = centroidOf(
    star.map((tetrahedron) => centroidOf(mesh.corners[tetrahedron].map((other) => points[other]))),
  );
  const trials = [
    plus(start, away, 0.1 * size),
    plus(start, away, 0.25 * size),
    middle,
    between(start, middle, 0.4),
  ];
  let [best, target] = [start, targetAbove(worstOf(mesh, star))];
  for (const trial of trials) {
    const settled = on[point].length > 0 ? settle(trial, on[point], cell.tolerance) : trial;
    points[point] = (settled && cell.admit(settled)) ?? start;
    const worst = worstOf(mesh, star, target);
    if (worst > target) [best, target] = [points[point], worst];
  }
  points[point] = best;
  return best !== start;
}

function repair(mesh: Tetrahedra, four: number[]): boolean {
  const edges = EDGES.map(([i, j]) => ({
    a: four[i],
    b: four[j],
    length: distance(mesh.points[four[i]], mesh.points[four[j]]),
  }));
  edges.sort((first, second) => second.length - first.length);
  const short = edges.filter(({ length }) => length < 0.4 * edges[0].length).reverse();
  return (
    short.some(({ a, b }) => collapse(mesh, a, b) || collapse(mesh, b, a)) ||
    edges.some(({ a, b }) => removeEdge(mesh, a, b)) ||
    four.some((_, corner) => smooth(mesh, four, corner)) ||
    (qualityOf(mesh, four) < 0.1 * POOR &&
      edges.some(({ a, b }) => collapse(mesh, a, b) || collapse(mesh, b, a)))
  );
}

export function improve(mesh: Tetrahedra): void {
  const { corners, labels } = mesh;
  for (let pass = 0, changed = true; pass < PASSES && changed; pass++) {
    changed = false;
    for (let tetrahedron = 0, count = corners.length; tetrahedron < count; tetrahedron++) {
      const four = corners[tetrahedron];
      if (four.length > 0 && labels[tetrahedron] >= 0 && qualityOf(mesh, four) < POOR)
        changed = repair(mesh, four) || changed;
    }
  }
}
