/** The image problem of one increment, Eqs. (7)–(8): what is prescribed, less what the dislocations give. */
import { isHeldAlong, type Conditions } from './conditions';
import type { Parameters } from './schema';
import { BOTTOM, meanOf, rowOf, TOP, type FaceProblem, type ImageMethod, type Slab } from './slab';

export interface ContactSetup {
  parameters: Parameters;
  slab: Slab;
  conditions: Conditions;
  gap: Float64Array;
}

export interface FaceFields {
  displacement: Float64Array;
  traction: Float64Array;
}

/** Face values are totals: the image field, the dislocations, and the uniform stress of a half-space. */
export interface Contact extends FaceFields {
  image: Float64Array;
  /** σxy and σyy far down in a half-space. */
  farStress: number[];
  /** The indenter's pressure on each node, and whether it touches it. */
  pressure: Float64Array;
  touching: Uint8Array;
  /** Of the indenter's lowest point: below the unloaded top of a layer, or the mean surface of a half-space. */
  depth: number;
  /** The displacement along x at which each node sticks to a profile, or NaN. */
  anchors: Float64Array;
  iterations: number;
}

function farStressOf(
  { parameters: { loading }, slab, conditions: { held, values } }: ContactSetup,
  load: number,
): number[] {
  if (!slab.halfSpace) return [0, 0];
  const tractions = values.map((value, at) => (held[at] ? 0 : load * value));
  return [
    meanOf(rowOf(tractions, TOP, 0)),
    meanOf(rowOf(tractions, TOP, 1)) - (loading.kind === 'pressure' ? load * loading.pressure : 0),
  ];
}

function imageProblem(
  setup: ContactSetup,
  own: FaceFields,
  load: number,
  depth: number,
  farStress: number[],
  anchors: Float64Array,
): FaceProblem {
  const { slab, gap, conditions } = setup;
  const { nodes } = slab;
  const held = conditions.held.slice();
  const [low, high, loads] = [0, 1, 2].map(() => new Float64Array(4 * nodes));
  for (let at = 0; at < 4 * nodes; at++) {
    const node = at % nodes,
      row = (at - node) / nodes;
    const value = load * conditions.values[at];
    loads[at] = (held[at] ? 0 : value) - own.traction[at] - (row >= 2 ? farStress[row - 2] : 0);
    low[at] = held[at] ? value - own.displacement[at] : -Infinity;
    high[at] = held[at] ? low[at] : Infinity;
    if (held[at]) continue;
    // The wall acts on the total displacement, slip steps and all.
    if (row === 3) high[at] = gap[node] - depth - own.displacement[at];
    if (row !== 2 || Number.isNaN(anchors[node])) continue;
    low[at] = high[at] = anchors[node] - own.displacement[at];
    held[at] = 1;
  }
  // The dislocations' tractions have no mean, but their samples have a small one, which would carry a free body away.
  for (const axis of [0, 1]) {
    if (isHeldAlong(held, axis, slab) || (axis === 1 && setup.parameters.indenter.kind !== 'none')) continue;
    const rows = (slab.halfSpace ? [TOP] : [BOTTOM, TOP]).map((face) => rowOf(loads, face, axis));
    const net = rows.reduce((sum, row) => sum + meanOf(row), 0) / rows.length;
    for (const row of rows) row.forEach((value, node) => (row[node] = value - net));
  }
  return { low, high, load: loads };
}

/** `image` and `stuck` are those of the last increment, and are left as they are. */
export function solveContact(
  setup: ContactSetup,
  method: ImageMethod,
  own: FaceFields,
  load: number,
  start: Float64Array,
  stuck: Float64Array,
): Contact {
  const { parameters, slab, gap, conditions } = setup;
  const { indenter, loading } = parameters;
  const { nodes, halfSpace } = slab;
  const depth = loading.kind === 'depth' ? 1e-3 * load * loading.depth : 0;
  const farStress = farStressOf(setup, load);
  const [image, anchors] = [start.slice(), stuck.slice()];
  const topY = 3 * nodes;

  // A node that has lost contact is let go along x too, which calls for another relaxation.
  for (let iterations = 0; ;) {
    const problem = imageProblem(setup, own, load, depth, farStress, anchors);
    const solved = method.solve(problem, image);
    iterations += solved.iterations;
    const reaction = (node: number): number => problem.load[topY + node] - solved.traction[topY + node];
    const touching = new Uint8Array(nodes).map((_, node) =>
      indenter.kind === 'flat'
        ? +(gap[node] === 0)
        : +(
            !conditions.held[topY + node] &&
            image[topY + node] >= problem.high[topY + node] &&
            reaction(node) > 0
          ),
    );
    const released = anchors.some((anchor, node) => !touching[node] && !Number.isNaN(anchor));
    anchors.forEach((anchor, node) => (anchors[node] = touching[node] ? anchor : NaN));
    if (released) continue;

    const displacement = image.map((u, at) => u + own.displacement[at]);
    if (indenter.kind !== 'flat' && indenter.kind !== 'none' && indenter.contact === 'sticking')
      touching.forEach((touches, node) => (anchors[node] = touches ? displacement[2 * nodes + node] : NaN));
    // In a half-space the indenter stands still, and the body is pushed against it.
    const rise = halfSpace && indenter.kind !== 'none' ? meanOf(rowOf(displacement, TOP, 1)) : 0;
    for (let at = topY; at < 4 * nodes; at++) displacement[at] -= rise;
    return {
      image,
      displacement,
      traction: solved.traction.map(
        (t, at) => t + own.traction[at] + (at >= 2 * nodes ? farStress[+(at >= topY)] : 0),
      ),
      farStress,
      pressure: new Float64Array(nodes).map((_, node) => (touching[node] ? reaction(node) : 0)),
      touching,
      depth: depth + rise,
      anchors,
      iterations,
    };
  }
}
