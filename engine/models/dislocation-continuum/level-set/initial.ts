/** The level function at the start, from a drawing, a formula or a mask. */
import { parseFormula } from '../../../numerics/formula';
import { readMap } from '../imported-map';
import { sample } from './box';
import { redistance, squaredDistance } from './distance';
import type { Box, Parameters, Shape } from './schema';

type Level = (x: number, y: number) => number;

function polygon(corners: [number, number][]): Level {
  return (x, y) => {
    let least = Infinity;
    let inside = false;
    for (let k = 0, before = corners.length - 1; k < corners.length; before = k++) {
      const x0 = corners[before][0] - x;
      const y0 = corners[before][1] - y;
      const x1 = corners[k][0] - x;
      const y1 = corners[k][1] - y;
      least = Math.min(least, squaredDistance(x0, y0, x1, y1));
      if (y0 > 0 !== y1 > 0 && x0 - (y0 * (x1 - x0)) / (y1 - y0) > 0) inside = !inside;
    }
    return inside ? Math.sqrt(least) : -Math.sqrt(least);
  };
}

/** Near its outline, the signed distance to a shape. `bounds` are its least and greatest x and y. */
function outlineOf(shape: Shape): { level: Level; bounds: number[][] } {
  if (shape.shape === 'polygon') {
    const along = [0, 1].map((axis) => shape.corners.map((corner) => corner[axis]));
    return {
      level: polygon(shape.corners),
      bounds: along.map((values) => [Math.min(...values), Math.max(...values)]),
    };
  }
  const [a, b] = shape.shape === 'disc' ? [shape.radius, shape.radius] : shape.size;
  const turn = shape.shape === 'disc' ? 0 : (shape.angle * Math.PI) / 180;
  const [cos, sin, [cx, cy]] = [Math.cos(turn), Math.sin(turn), shape.centre];
  const upright: Level =
    shape.shape === 'rectangle'
      ? (x, y) => Math.min(a / 2 - Math.abs(x), b / 2 - Math.abs(y))
      : (x, y) => Math.min(a, b) * (1 - Math.sqrt((x / a) ** 2 + (y / b) ** 2));
  return {
    level: (x, y) => upright(cos * (x - cx) + sin * (y - cy), cos * (y - cy) - sin * (x - cx)),
    bounds: shape.centre.map((middle) => [middle - Math.max(a, b), middle + Math.max(a, b)]),
  };
}

/** A shape that leaves the box comes in again on the other side. */
function drawn(shapes: Shape[], box: Box): Float64Array {
  const level = new Float64Array(box.nodes[0] * box.nodes[1]).fill(-Math.hypot(...box.size));
  for (const shape of shapes) {
    const outline = outlineOf(shape);
    const [shiftsX, shiftsY] = outline.bounds.map(([low, high], axis) => {
      const side = box.size[axis];
      const home = Math.round((low + high) / (2 * side));
      return [home - 1, home, home + 1]
        .map((image) => image * side)
        .filter((shift) => low < shift + 0.6 * side && high > shift - 0.6 * side);
    });
    for (const shiftX of shiftsX)
      for (const shiftY of shiftsY)
        sample(box, (x, y) => outline.level(x + shiftX, y + shiftY)).forEach((value, node) => {
          level[node] = shape.hole ? Math.min(level[node], -value) : Math.max(level[node], value);
        });
  }
  return redistance(level, box);
}

/** Bilinear between the centres of the pixels, and periodic. */
function stretched(rows: number[][], [width, height]: Box['size']): Level {
  const between = (count: number, fraction: number, value: (index: number) => number): number => {
    const place = (fraction + 0.5) * count - 0.5;
    const index = Math.floor(place);
    return (
      (index + 1 - place) * value((index + count) % count) + (place - index) * value((index + 1) % count)
    );
  };
  return (x, y) =>
    between(rows.length, y / height, (j) => between(rows[j].length, x / width, (i) => rows[j][i]));
}

/** A formula is used as it is. Drawings and masks become the distance to their outline. */
export async function loadInitial(initial: Parameters['initial']): Promise<(box: Box) => Float64Array> {
  if (initial.kind === 'drawing') return (box) => drawn(initial.shapes, box);
  if (initial.kind === 'formula') {
    const { at } = parseFormula(initial.formula, ['x', 'y'], ['initial', 'formula']);
    return (box) => sample(box, at);
  }
  const sign = initial.slipped === 'above' ? 1 : -1;
  const rows = (await readMap(initial.file)).map((row) =>
    row.map((value) => sign * (value - initial.threshold)),
  );
  return (box) => redistance(sample(box, stretched(rows, box.size)), box);
}
