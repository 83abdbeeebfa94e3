/** Gauss panels on the edges of a polygon: the base mesh, graded towards the corners, and the test of resolution. */
import { gaussLegendre, legendre } from '../../../numerics/legendre';
import { brent } from '../../../numerics/search';
import { PANEL_POINTS } from './layout';
import { preceding, type Edge, type Polygon } from './polygon';

export const GAUSS = gaussLegendre(PANEL_POINTS);

/** Entry (k, j) is (k + ½) Pₖ at Gauss point j. */
export const LEGENDRE_WEIGHTS = Float64Array.from({ length: PANEL_POINTS ** 2 }, (_, at) => {
  const k = Math.floor(at / PANEL_POINTS);
  return (k + 0.5) * legendre(k, GAUSS.points[at % PANEL_POINTS]).values[k];
});

/** No panel is shorter than this fraction of the polygon's size: its points would be lost in rounding. */
export const SHORTEST_PANEL = 1e-9;

export interface Panel {
  edge: Edge;
  /** Distances along the edge. */
  from: number;
  to: number;
  /** The middle, and the vector from there to the end. */
  x: number;
  y: number;
  halfX: number;
  halfY: number;
  /** The panel of the base mesh that it is part of. */
  base: number;
}

function panelOn(edge: Edge, from: number, to: number, base: number): Panel {
  const [middle, half] = [(from + to) / 2, (to - from) / 2];
  return {
    edge,
    from,
    to,
    x: edge.x + middle * edge.cos,
    y: edge.y + middle * edge.sin,
    halfX: half * edge.cos,
    halfY: half * edge.sin,
    base,
  };
}

export function halves({ edge, from, to, base }: Panel): Panel[] {
  return [panelOn(edge, from, (from + to) / 2, base), panelOn(edge, (from + to) / 2, to, base)];
}

export function touchesCorner({ edge, from, to }: Panel): boolean {
  return from === 0 || to === edge.length;
}

/** Writes x and y of every Gauss point. */
export function nodesOf(panels: Panel[], xy: Float64Array): void {
  panels.forEach(({ x, y, halfX, halfY }, index) => {
    for (let j = 0, at = 2 * PANEL_POINTS * index; j < PANEL_POINTS; j++, at += 2) {
      xy[at] = x + GAUSS.points[j] * halfX;
      xy[at + 1] = y + GAUSS.points[j] * halfY;
    }
  });
}

/** Williams's least exponent λ for a free wedge of more than 180°, in which stresses go like r^(λ − 1). */
export function williamsExponent(angle: number): number {
  return brent(
    (lambda) => Math.sin(lambda * angle) + lambda * Math.sin(angle),
    0.5,
    Math.PI / angle + 1e-9,
    1e-10,
  );
}

/**
 * The power of the innermost panel's length with which a corner spoils the result: the exponent of the solution plus
 * that of the adjoint equation. The second belongs to the wider of the wedges inside and outside. The first is at
 * least 1 at a convex corner, where it is 1 if the tractions jump.
 */
function cornerPower(angle: number): number {
  const wider = Math.max(angle, 2 * Math.PI - angle);
  const singular = wider < Math.PI + 1e-6 ? 1 : williamsExponent(wider) || 0.5;
  return singular + (angle > Math.PI ? singular : 1);
}

/** Whether a corner is re-entrant, or has tractions on its two edges that no one stress gives. */
function isSingular(before: Edge, after: Edge): boolean {
  const [[, , ax, ay], [bx, by]] = [before.traction, after.traction];
  const mismatch = ax * after.sin - ay * after.cos - (bx * before.sin - by * before.cos);
  const jump = after.angle > Math.PI - 1e-6 ? Math.hypot(ax - bx, ay - by) : 0;
  return after.angle > Math.PI + 1e-6 || Math.abs(mismatch) + jump > 1e-9;
}

/**
 * Panels of about one length, `divisions` of which span the polygon. Those at a corner are halved towards it until
 * its error falls like the eighth power of that length, as everywhere else, or is below the solver's `tolerance`.
 */
export function baseMesh({ edges, size }: Polygon, divisions: number, tolerance: number): Panel[] {
  // A corner's error is about a hundredth of this measure. Where the stress is unbounded, that takes more grading.
  const measure = Math.max(Math.min(1, 3.5 / divisions) ** 8, 100 * tolerance);
  const innermost = edges.map(
    (edge) =>
      size *
      Math.max(
        SHORTEST_PANEL,
        (isSingular(preceding(edges, edge.index), edge) ? measure / 100 : measure) **
          (1 / cornerPower(edge.angle)),
      ),
  );
  const panels: Panel[] = [];
  for (const edge of edges) {
    const { length, index } = edge;
    const count = Math.max(2, Math.ceil((length / size) * divisions - 1e-9));
    const cuts = Array.from({ length: count }, (_, cut) => (cut * length) / count);
    const graded = (corner: number): number[] => {
      // Both edges of a corner are graded down to the scale of the shorter one, at least.
      const shorter = Math.min(edges[corner].length, preceding(edges, corner).length);
      const distances = [];
      for (let distance = length / count; distance > Math.min(innermost[corner], shorter);)
        distances.push((distance /= 2));
      return distances;
    };
    cuts.push(
      length,
      ...graded(index),
      ...graded((index + 1) % edges.length).map((distance) => length - distance),
    );
    cuts.sort((a, b) => a - b);
    for (let cut = 1; cut < cuts.length; cut++)
      panels.push(panelOn(edge, cuts[cut - 1], cuts[cut], panels.length));
  }
  return panels;
}

const ANALYSIS = LEGENDRE_WEIGHTS.map((weight, at) => weight * GAUSS.weights[at % PANEL_POINTS]);

function coefficientSize(values: Float64Array, first: number, k: number): number {
  let re = 0,
    im = 0;
  for (let j = 0; j < PANEL_POINTS; j++) {
    re += ANALYSIS[k * PANEL_POINTS + j] * values[first + 2 * j];
    im += ANALYSIS[k * PANEL_POINTS + j] * values[first + 2 * j + 1];
  }
  return Math.sqrt(re * re + im * im);
}

/** Eq. (24): the last two Legendre coefficients of a panel's complex values over the first two, plus a floor. */
export function tailRatio(values: Float64Array, panel: number, floor: number): number {
  const first = 2 * PANEL_POINTS * panel;
  const tail = coefficientSize(values, first, 6) + coefficientSize(values, first, 7);
  return tail / (coefficientSize(values, first, 0) + coefficientSize(values, first, 1) + floor);
}
