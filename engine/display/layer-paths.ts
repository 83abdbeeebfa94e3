/** Layers as flat paths, for a canvas or for SVG, and the search for the cell under the pointer. */
import type { Vector3 } from '../declaration/outputs';
import { colourOf, directionsOf, type DrawnLayer } from './layer-colours';
import { finiteRange } from './ticks';

export interface Projection {
  /** To pixels across and down, and a depth that grows towards the viewer. */
  project(x: number, y: number, z: number): Vector3;
  pixelsPerLength: number;
  width: number;
  height: number;
}

/** The part of `Path2D` that layers need. */
export interface Path {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  closePath(): void;
  arc(x: number, y: number, radius: number, from: number, to: number): void;
}

export interface Pen<P extends Path> {
  begin(): P;
  fill(path: P, colour: string): void;
  stroke(path: P, colour: string, width: number): void;
}

/** Pixels. */
const MARK = 3.5;
const GLYPH = 6;
const ARROW = 26;
const REACH = 8;
/** Markers shrink when they are nearer to each other than this, on average. */
const CROWDED = 24;
/** Filling one path costs more than in proportion to its pieces. */
const BATCH = 256;
const CASINGS = { light: 'rgba(255,255,255,0.85)', dark: 'rgba(20,24,32,0.8)' };
const EDGE = 'rgba(20,24,32,0.5)';

/** Orange and yellow would be lost in white, and in the bright end of a colour map. */
function casingOf(colour: number): string {
  const luma = 0.3 * (colour >> 16) + 0.59 * ((colour >> 8) & 255) + 0.11 * (colour & 255);
  return luma > 155 ? CASINGS.dark : CASINGS.light;
}

function projected({ points }: DrawnLayer, { project }: Projection): Float64Array {
  const screen = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 3)
    screen.set(project(points[at], points[at + 1], points[at + 2]), at);
  return screen;
}

function radiusOf({ layer: { output } }: DrawnLayer, { pixelsPerLength }: Projection): number {
  return output.glyph === 'atom' && output.radius ? Math.max(output.radius * pixelsPerLength, 0.6) : MARK;
}

/** The pieces in view, the farthest first, and at one depth by colour. */
function ordered(drawn: DrawnLayer, screen: Float64Array, view: Projection): number[] {
  const { size, corners } = drawn;
  const margin = Math.max(ARROW, radiusOf(drawn, view));
  const depths = new Float32Array(corners.length / size);
  const pieces: number[] = [];
  for (let piece = 0; piece < depths.length; piece++) {
    let beyond = 0b1111;
    for (let corner = 0; corner < size; corner++) {
      const at = 3 * corners[size * piece + corner];
      const [x, y] = [screen[at], screen[at + 1]];
      beyond &=
        +(x < -margin) |
        (+(x > view.width + margin) << 1) |
        (+(y < -margin) << 2) |
        (+(y > view.height + margin) << 3);
      depths[piece] += screen[at + 2];
    }
    if (!beyond) pieces.push(piece);
  }
  const colours = new Int32Array(depths.length).map((_, piece) => colourOf(drawn, piece));
  return pieces.sort((a, b) => depths[a] - depths[b] || colours[a] - colours[b]);
}

/** The factor on the size of the markers in view. */
function markScale(
  { layer: { output }, size, corners }: DrawnLayer,
  screen: Float64Array,
  pieces: number[],
): number {
  const { glyph, markSize = 1 } = output;
  if (size > 1 || glyph === 'atom' || glyph === 'arrow') return 1;
  const [width, height] = [0, 1].map((axis) => {
    const [low, high] = finiteRange(Float32Array.from(pieces, (piece) => screen[3 * corners[piece] + axis]));
    return high - low + 4 * CROWDED;
  });
  return markSize * Math.max(0.4, Math.min(1, Math.sqrt((width * height) / pieces.length) / CROWDED || 1));
}

function polyline(path: Path, ...ends: number[]): void {
  path.moveTo(ends[0], ends[1]);
  for (let at = 2; at < ends.length; at += 2) path.lineTo(ends[at], ends[at + 1]);
}

function glyphTracer(
  drawn: DrawnLayer,
  screen: Float64Array,
  view: Projection,
  scale: number,
): (path: Path, piece: number) => void {
  const { layer, corners, points } = drawn;
  const { glyph } = layer.output;
  const directions = directionsOf(layer);
  const onPoints = layer.output.fields.some(
    ({ name, on }) => name === layer.output.direction && on === 'points',
  );
  const r = scale * radiusOf(drawn, view);
  return (path, piece) => {
    const at = 3 * corners[piece];
    const [x, y] = [screen[at], screen[at + 1]];
    if (directions && (glyph === 'arrow' || glyph === 'dislocation')) {
      const first = onPoints ? at : 3 * piece;
      const [a, b, c] = [0, 1, 2].map((axis) => directions.vectors[first + axis] / directions.longest);
      const onScreen = (dx: number, dy: number, dz: number, pixels: number): number[] => {
        const length = pixels / view.pixelsPerLength;
        const tip = view.project(
          points[at] + length * dx,
          points[at + 1] + length * dy,
          points[at + 2] + length * dz,
        );
        return [tip[0] - x, tip[1] - y];
      };
      const inPlane = Math.hypot(a, b);
      if (glyph === 'arrow') {
        const [u, v] = onScreen(a, b, c, ARROW);
        // An arrow too short to show its direction would be a blot.
        if (!(Math.hypot(u, v) >= 2)) return;
        polyline(path, x, y, x + u, y + v);
        return polyline(
          path,
          x + 0.7 * u - 0.17 * v,
          y + 0.7 * v + 0.17 * u,
          x + u,
          y + v,
          x + 0.7 * u + 0.17 * v,
          y + 0.7 * v - 0.17 * u,
        );
      }
      // A screw dislocation has no half-plane, and is left as a ring.
      if (inPlane > 1e-6) {
        const [u, v] = onScreen(a / inPlane, b / inPlane, 0, scale * GLYPH);
        const [s, t] = onScreen(-b / inPlane, a / inPlane, 0, 1.5 * scale * GLYPH);
        polyline(path, x - u, y - v, x + u, y + v);
        return polyline(path, x, y, x + s, y + t);
      }
    }
    if (glyph === 'cross') {
      polyline(path, x - r, y - r, x + r, y + r);
      polyline(path, x - r, y + r, x + r, y - r);
    } else if (glyph === 'square' || r < 1) {
      polyline(path, x - r, y - r, x + r, y - r, x + r, y + r, x - r, y + r);
      path.closePath();
    } else {
      path.moveTo(x + r, y);
      path.arc(x, y, r, 0, 2 * Math.PI);
    }
  };
}

function cellTracer(
  { size, corners }: DrawnLayer,
  screen: Float64Array,
): (path: Path, piece: number) => void {
  return (path, piece) => {
    for (let corner = 0; corner < size; corner++) {
      const at = 3 * corners[size * piece + corner];
      if (corner === 0) path.moveTo(screen[at], screen[at + 1]);
      else path.lineTo(screen[at], screen[at + 1]);
    }
    if (size > 2) path.closePath();
  };
}

export function traceLayer<P extends Path>(drawn: DrawnLayer, view: Projection, pen: Pen<P>): void {
  const { size, edges, layer } = drawn;
  const { glyph = 'dot', wireframe } = layer.output;
  const screen = projected(drawn, view);
  const pieces = ordered(drawn, screen, view);
  const scale = markScale(drawn, screen, pieces);
  const trace = size === 1 ? glyphTracer(drawn, screen, view, scale) : cellTracer(drawn, screen);
  const batches: { path: P; colour: string; casing: string }[] = [];
  // Faces of a solid overlap, so each must be finished before the next.
  const limit = drawn.owners && !wireframe ? 1 : BATCH;
  let [last, filled] = [-1, 0];
  for (const piece of pieces) {
    const colour = colourOf(drawn, piece);
    if (colour !== last || filled === limit) {
      batches.push({
        path: pen.begin(),
        colour: `#${colour.toString(16).padStart(6, '0')}`,
        casing: casingOf(colour),
      });
      [last, filled] = [colour, 0];
    }
    trace(batches[batches.length - 1].path, piece);
    filled++;
  }

  const solid = size > 2 ? !wireframe : size === 1 && ['dot', 'square', 'atom'].includes(glyph);
  // A casing keeps thin marks readable on any colour of the map, until they are so many that it would hide it.
  const cased = size <= 2 && glyph !== 'atom' && pieces.length <= 5000 && (layer.output.markSize ?? 1) >= 1;
  if (cased) for (const { path, casing } of batches) pen.stroke(path, casing, scale * (solid ? 2 : 3.6));
  for (const { path, colour } of batches) {
    if (solid) pen.fill(path, colour);
    else pen.stroke(path, colour, cased ? 1.8 * Math.sqrt(scale) : 0.8);
    // Without edges, a stroke of the face's own colour closes the seams that smoothing leaves.
    if (solid && size > 2) pen.stroke(path, edges ? EDGE : colour, 0.6);
    else if (glyph === 'atom' && radiusOf(drawn, view) > 3) pen.stroke(path, EDGE, 0.6);
  }
}

/** The cell under a pixel, or near it for points and lines. */
export function pickCell(drawn: DrawnLayer, view: Projection, x: number, y: number): number | undefined {
  const { size, corners, owners, layer } = drawn;
  if (layer.output.wireframe) return undefined;
  const screen = projected(drawn, view);
  const reach = Math.max(REACH, radiusOf(drawn, view));
  let [found, best] = [-1, -Infinity];
  for (let piece = 0; size * piece < corners.length; piece++) {
    let [inside, depth, distance] = [false, 0, Infinity];
    for (let corner = 0; corner < size; corner++) {
      const from = 3 * corners[size * piece + corner];
      const to = 3 * corners[size * piece + ((corner + 1) % size)];
      const [u, v] = [screen[to] - screen[from], screen[to + 1] - screen[from + 1]];
      const [p, q] = [x - screen[from], y - screen[from + 1]];
      if (q < 0 !== q < v && p < (q * u) / v) inside = !inside;
      const along = Math.max(0, Math.min(1, (p * u + q * v) / (u * u + v * v) || 0));
      distance = Math.min(distance, Math.hypot(p - along * u, q - along * v));
      depth += screen[from + 2];
    }
    const score = size > 2 ? depth : -distance;
    if ((size > 2 ? inside : distance <= reach) && score > best) [found, best] = [piece, score];
  }
  return found < 0 ? undefined : (owners?.[found] ?? found);
}
