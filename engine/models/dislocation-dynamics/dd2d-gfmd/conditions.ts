/** What is prescribed on the faces, apart from contact with a profile, and the slip planes between them. */
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import {
  lineThrough,
  planeOn,
  type Line,
  type Plane,
  type PlaneEnd,
  type Region,
} from '../dd2d-core/crystal';
import type { Parameters } from './schema';
import { BOTTOM, meanOf, rowOf, TOP, type Slab } from './slab';

/** In a half-space, dislocations glide this many periods below the sources before they are stopped. */
const DEEPEST = 10;

/** Face values (see `rowOf`) at the final load. */
export interface Conditions {
  /** 1 where the displacement is prescribed, and 0 where the traction is. */
  held: Uint8Array;
  values: Float64Array;
}

function applyPatches(
  { held, values }: Conditions,
  { patches }: Parameters,
  { nodes, halfSpace }: Slab,
): void {
  patches.forEach((patch, index) => {
    const { face, direction, from, to, waves } = patch;
    if (halfSpace && face === 'bottom') refuse(['patches', index, 'face'], 'a half-space has no bottom');
    if (4 * waves > nodes)
      refuse(['patches', index, 'waves'], `must be at most ${Math.floor(nodes / 4)} with ${nodes} nodes`);
    const [first, last] = [
      Math.ceil(from * nodes - 1e-9),
      Math.min(nodes - 1, Math.floor(to * nodes + 1e-9)),
    ];
    if (last < first) refuse(['patches', index, 'to'], `no node lies from ${from} to ${to} of the period`);
    const start = nodes * (2 * +(face === 'top') + +(direction === 'y'));
    for (let node = first; node <= last; node++) {
      const shape = waves > 0 ? Math.sin((2 * Math.PI * waves * node) / nodes) : 1;
      held[start + node] = +(patch.kind === 'displacement');
      values[start + node] =
        shape * (patch.kind === 'displacement' ? 1e-3 * patch.displacement : patch.traction);
    }
  });
}

export function isHeldAlong(held: ArrayLike<number>, axis: number, { nodes, halfSpace }: Slab): boolean {
  for (let at = halfSpace ? 2 * nodes : 0; at < held.length; at++)
    if (held[at] && Math.floor(at / nodes) % 2 === axis) return true;
  return false;
}

/** A half-space carries any net force away. A layer must be held against it. */
function requireSupport({ held, values }: Conditions, { indenter }: Parameters, slab: Slab): void {
  if (slab.halfSpace) return;
  if (indenter.kind !== 'none' && !isHeldAlong(held, 1, slab))
    refuse(
      ['layer', 'bottom'],
      'nothing holds the layer against the indenter: fix its bottom, or prescribe a displacement along y on part of it',
    );
  ['x', 'y'].forEach((name, axis) => {
    const [bottom, top] = [BOTTOM, TOP].map((face) => rowOf(values, face, axis));
    const net = meanOf(bottom) + meanOf(top);
    if (
      !isHeldAlong(held, axis, slab) &&
      Math.abs(net) > 1e-9 * (meanOf(bottom.map(Math.abs)) + meanOf(top.map(Math.abs)))
    )
      refuse(
        ['patches'],
        `the tractions do not balance: their mean along ${name} is ${formatNumber(net, 4)} MPa, and nothing holds the layer in that direction`,
      );
  });
}

export function conditionsOf(parameters: Parameters, slab: Slab, gap: Float64Array): Conditions {
  const { layer, indenter, loading } = parameters;
  const { nodes } = slab;
  const conditions = { held: new Uint8Array(4 * nodes), values: new Float64Array(4 * nodes) };
  const { held, values } = conditions;
  if (layer.bottom !== 'free') held.fill(1, layer.bottom === 'sliding' ? nodes : 0, 2 * nodes);
  applyPatches(conditions, parameters, slab);
  requireSupport(conditions, parameters, slab);
  if (indenter.kind !== 'flat') return conditions;
  gap.forEach((height, node) => {
    if (height > 0) return;
    [held[2 * nodes + node], values[2 * nodes + node]] = [+(indenter.contact === 'sticking'), 0];
    [held[3 * nodes + node], values[3 * nodes + node]] = [
      1,
      loading.kind === 'depth' ? -1e-3 * loading.depth : 0,
    ];
  });
  return conditions;
}

/** Planes end `margin` short of a face. Dislocations pile up where both components of its displacement are prescribed. */
export function regionOf(
  { period, height, nodes, halfSpace }: Slab,
  { held }: Conditions,
  margin: number,
): Region {
  const endAt = ({ x, y, cos, sin }: Line, face: number): PlaneEnd => {
    const level = face === TOP ? height : halfSpace ? -DEEPEST * period : 0;
    const along = x + ((level - y) * cos) / sin;
    const node = ((Math.round((along / period) * nodes) % nodes) + nodes) % nodes;
    const blocked = held[2 * face * nodes + node] + held[(2 * face + 1) * nodes + node] === 2;
    return { s: (level + (face === TOP ? -margin : margin) - y) / sin, surface: { face, along }, blocked };
  };
  const endless = (s: number): PlaneEnd => ({ s, surface: { face: TOP, along: 0 }, blocked: false });
  const planeThrough = (line: Line): Plane | undefined => {
    if (line.y > height - margin || line.y < (halfSpace ? 0 : margin)) return undefined;
    if (line.sin < 1e-9) return planeOn(line, endless(-Infinity), endless(Infinity), period);
    return planeOn(line, endAt(line, BOTTOM), endAt(line, TOP));
  };
  return {
    area: period * height,
    period,
    floor: halfSpace ? 0 : undefined,
    planeThrough,
    planes(degrees, spacing) {
      const { sin } = lineThrough([0, 0], degrees);
      // A whole number of inclined planes must fit the period.
      const count = Math.max(1, Math.round((sin < 1e-9 ? height : period * sin) / spacing));
      const originOf = (share: number): number[] =>
        sin < 1e-9 ? [0, share * height] : [share * period, height / 2];
      return Array.from(
        { length: count },
        (_, index) => planeThrough(lineThrough(originOf((index + 0.5) / count), degrees)) ?? [],
      ).flat();
    },
  };
}
