/** Adaptive binary trees of discs over points or panels, and the pairs of their nodes that interact. */
import {
  NEAR_PANEL,
  NODE_DOUBLES,
  NODE_EDGE,
  NODE_PANEL,
  NODE_RADIUS,
  NODE_SECOND,
  NODE_X,
  NODE_Y,
  PANEL_POINTS,
} from './layout';
import type { Panel } from './panels';

const LEAF_POINTS = 40;
const LEAF_PANELS = 3;
/** Keeps the scale of a node of one point from being zero. */
const LEAST_RADIUS = 1e-12;

/** Nodes as in layout.ts. */
export type Tree = number[];

/** Halves boxes across their longer side. `order` and `xy` list the points as the leaves hold them. */
export function pointTree(points: Float64Array): { tree: Tree; order: Uint32Array; xy: Float64Array } {
  // The coordinates are sorted along with the order, so that every pass reads memory in sequence.
  const xy = points.slice();
  const order = new Uint32Array(xy.length / 2);
  for (let point = 0; point < order.length; point++) order[point] = point;
  const tree: Tree = [];
  const grow = (first: number, end: number): void => {
    let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let at = first; at < end; at++) {
      const x = xy[2 * at],
        y = xy[2 * at + 1];
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
    }
    const [x, y] = [(left + right) / 2, (bottom + top) / 2];
    const axis = +(top - bottom > right - left);
    const middle = axis ? y : x;
    let [squared, cut] = [0, first];
    for (let at = first; at < end; at++) {
      const point = order[at];
      const px = xy[2 * at],
        py = xy[2 * at + 1];
      squared = Math.max(squared, (px - x) * (px - x) + (py - y) * (py - y));
      if (xy[2 * at + axis] >= middle) continue;
      xy[2 * at] = xy[2 * cut];
      xy[2 * at + 1] = xy[2 * cut + 1];
      xy[2 * cut] = px;
      xy[2 * cut + 1] = py;
      order[at] = order[cut];
      order[cut++] = point;
    }
    const node = tree.length;
    tree.push(x, y, Math.max(Math.sqrt(squared), LEAST_RADIUS), first, end, 0, -1, 0);
    if (end - first <= LEAF_POINTS || cut === first) return;
    grow(first, cut);
    tree[node + NODE_SECOND] = tree.length / NODE_DOUBLES;
    grow(cut, end);
  };
  if (order.length > 0) grow(0, order.length);
  return { tree, order, xy };
}

/** Splits runs of panels between edges first, so that a leaf lies on one edge, and then in the middle of their length. */
export function panelTree(panels: Panel[]): Tree {
  const tree: Tree = [];
  const grow = (first: number, end: number): void => {
    const [head, tail] = [panels[first], panels[end - 1]];
    const oneEdge = head.edge === tail.edge;
    let [left, right, bottom, top, longest] = [Infinity, -Infinity, Infinity, -Infinity, 0];
    let cut = first + 1;
    for (let at = first; at < end; at++) {
      const { x, y, halfX, halfY, from, to, edge } = panels[at];
      left = Math.min(left, x - Math.abs(halfX));
      right = Math.max(right, x + Math.abs(halfX));
      bottom = Math.min(bottom, y - Math.abs(halfY));
      top = Math.max(top, y + Math.abs(halfY));
      longest = Math.max(longest, (to - from) / 2);
      if (
        at < end - 1 &&
        (oneEdge ? from + to < head.from + tail.to : 2 * edge.index < head.edge.index + tail.edge.index)
      )
        cut = at + 1;
    }
    const node = tree.length;
    const radius = Math.sqrt((right - left) ** 2 + (top - bottom) ** 2) / 2;
    tree.push(
      (left + right) / 2,
      (bottom + top) / 2,
      radius,
      PANEL_POINTS * first,
      PANEL_POINTS * end,
      0,
      oneEdge ? head.edge.index : -1,
      longest,
    );
    if (oneEdge && end - first <= LEAF_PANELS) return;
    grow(first, cut);
    tree[node + NODE_SECOND] = tree.length / NODE_DOUBLES;
    grow(cut, end);
  };
  grow(0, panels.length);
  return tree;
}

/** For target node t, the source nodes from `starts[t]` up to `starts[t + 1]`. */
export interface NodeLists {
  starts: number[];
  nodes: number[];
}

export interface Pairing {
  /** The largest ratio at which a series may converge. With 0, every pair is summed directly. */
  opening: number;
  /** Sources within this distance of a target are always summed directly. */
  core: number;
  /** Leaves out the pairs that lie on one edge. */
  acrossEdges: boolean;
}

/** Descends both trees at once. A pair goes to `far` as soon as it is well separated, and to `near` if it never is. */
export function interactions(
  sources: Tree,
  targets: Tree,
  { opening, core, acrossEdges }: Pairing,
): { far: NodeLists; near: NodeLists } {
  const far: NodeLists = { starts: [0], nodes: [] };
  const near: NodeLists = { starts: [0], nodes: [] };
  const visit = (target: number, pending: number[]): void => {
    const t = NODE_DOUBLES * target;
    const [x, y, radius] = [targets[t + NODE_X], targets[t + NODE_Y], targets[t + NODE_RADIUS]];
    const second = targets[t + NODE_SECOND];
    const skipped = acrossEdges && targets[t + NODE_EDGE] >= 0 ? targets[t + NODE_EDGE] : -2;
    const deferred: number[] = [];
    for (let source = pending.pop(); source !== undefined; source = pending.pop()) {
      const s = NODE_DOUBLES * source;
      if (sources[s + NODE_EDGE] === skipped) continue;
      const own = sources[s + NODE_RADIUS];
      const dx = sources[s + NODE_X] - x,
        dy = sources[s + NODE_Y] - y;
      const distance = Math.sqrt(dx * dx + dy * dy);
      const converges = Math.max(own, radius) < opening * (distance - Math.min(own, radius));
      if (converges && distance - own - radius > Math.max(core, (NEAR_PANEL - 1) * sources[s + NODE_PANEL]))
        far.nodes.push(source);
      else if (sources[s + NODE_SECOND] > 0 && (second === 0 || own > radius))
        pending.push(source + 1, sources[s + NODE_SECOND]);
      else (second === 0 ? near.nodes : deferred).push(source);
    }
    far.starts.push(far.nodes.length);
    near.starts.push(near.nodes.length);
    if (second === 0) return;
    visit(target + 1, deferred.slice());
    visit(second, deferred);
  };
  if (targets.length > 0) visit(0, sources.length > 0 ? [0] : []);
  return { far, near };
}
