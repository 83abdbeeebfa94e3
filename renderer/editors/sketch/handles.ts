/** The geometry of a sketched shape, and the edits that its handles make. Each edit gives the shape's new value. */
import type { Sketch } from '../../../engine/declaration/sketch';
import type { Json } from '../../../engine/declaration/solver';
import { asArray, complete, itemSchema, withValue, type Path } from '../../forms/schema';
import { valueAt, type Point, type Shape } from './shapes';

export interface Handle {
  kind: 'centre' | 'size' | 'angle' | 'corner' | 'edge';
  at: Point;
  /** Of a corner, or of the corner that an edge would add. */
  index?: number;
  moveTo(point: Point): Json;
}

export interface Outline {
  /** Empty for a point. */
  corners: Point[];
  handles: Handle[];
  shift(by: Point): Json;
}

/** Rounds a length to what the pointer can resolve. */
export type Snap = (length: number) => number;

const ROUND_CORNERS = 96;
const DEGREE = Math.PI / 180;

/** Where the two numbers are: under one key, or under a key each. */
function pathsOf(keys: string | [string, string]): Path[] {
  return [0, 1].map((axis) => (typeof keys === 'string' ? [keys, axis] : [keys[axis]]));
}

function positionPaths({ position = 'centre' }: Sketch, value: Json): Path[] {
  return Array.isArray(value) ? [[0], [1]] : pathsOf(position);
}

function read(value: Json, paths: Path[]): Point {
  return paths
    .map((path) => valueAt(value, path))
    .map((part) => (typeof part === 'number' ? part : NaN)) as Point;
}

function write(value: Json, paths: Path[], numbers: number[]): Json {
  return paths.reduce((changed, path, at) => withValue(changed, path, numbers[at]) ?? null, value);
}

export function placed(sketch: Sketch, value: Json, point: Point): Json {
  return write(value, positionPaths(sketch, value), point);
}

/** The value of a polygon with these corners. */
export function polygonOf({ schema, sketch }: Shape, corners: Point[]): Json {
  return corners.map((corner) => placed(sketch, complete(itemSchema(schema)), corner));
}

function polygonOutline({ schema, sketch, value }: Shape, snap: Snap): Outline {
  const entries = asArray(value);
  const corners = entries.map((entry) => read(entry, positionPaths(sketch, entry)));
  const spliced = (index: number, removed: number, entry: Json): Json => [
    ...entries.slice(0, index),
    entry,
    ...entries.slice(index + removed),
  ];
  const handles = corners.flatMap((at, index): Handle[] => {
    const next = corners[(index + 1) % corners.length];
    const moved = (point: Point): Json => placed(sketch, entries[index], point);
    const corner: Handle = { kind: 'corner', at, index, moveTo: (point) => spliced(index, 1, moved(point)) };
    // The new corner copies its predecessor, so both halves of the edge keep what it carried, such as a load.
    const edge: Handle = {
      kind: 'edge',
      at: [(at[0] + next[0]) / 2, (at[1] + next[1]) / 2],
      index: index + 1,
      moveTo: (point) => spliced(index + 1, 0, moved(point)),
    };
    return entries.length < (schema.maxItems ?? Infinity) ? [edge, corner] : [corner];
  });
  const shift = ([dx, dy]: Point): Json =>
    entries.map((entry, index) =>
      placed(sketch, entry, [tidy(corners[index][0] + snap(dx)), tidy(corners[index][1] + snap(dy))]),
    );
  return { corners, handles, shift };
}

/** Drops the noise of a sum of decimals. */
export const tidy = (value: number): number => Number(value.toPrecision(12)) + 0;

function angleWithin({ schema, sketch }: Shape, degrees: number): number {
  const { minimum = -180, maximum = minimum + 360 } = schema.properties?.[sketch.angle ?? ''] ?? {};
  const turned = [degrees, degrees + 360, degrees - 360].find(
    (angle) => angle >= minimum && angle <= maximum,
  );
  return turned ?? Math.max(minimum, Math.min(maximum, degrees));
}

function roundOutline(shape: Shape, snap: Snap, reach: number): Outline {
  const { sketch, value } = shape;
  const [x, y] = read(value, positionPaths(sketch, value));
  const [degrees] = sketch.angle ? read(value, [[sketch.angle]]) : [0];
  const [cos, sin] = [Math.cos((degrees || 0) * DEGREE), Math.sin((degrees || 0) * DEGREE)];
  const world = ([u, v]: number[]): Point => [x + cos * u - sin * v, y + sin * u + cos * v];
  const handles: Handle[] = [{ kind: 'centre', at: [x, y], moveTo: (point) => placed(sketch, value, point) }];
  const positive = (length: number): number => snap(Math.max(Math.abs(length), reach / 5));

  let [a, b] = [0, 0];
  if (sketch.shape === 'disc') {
    const paths = [[String(sketch.size ?? 'radius')]];
    a = b = read(value, paths)[0];
    handles.push({
      kind: 'size',
      at: world([0, -a]),
      moveTo: ([u, v]) => write(value, paths, [positive(Math.hypot(u - x, v - y))]),
    });
  } else if (sketch.shape !== 'point') {
    const paths = pathsOf(sketch.size ?? 'size');
    const factor = sketch.shape === 'rectangle' ? 2 : 1;
    [a, b] = read(value, paths).map((length) => length / factor);
    const resize = ([u, v]: Point): Json =>
      write(
        value,
        paths,
        [cos * (u - x) + sin * (v - y), cos * (v - y) - sin * (u - x)].map((half) => positive(factor * half)),
      );
    handles.push({ kind: 'size', at: world([a, b]), moveTo: resize });
  }
  if (sketch.angle) {
    const paths = [[sketch.angle]];
    const turn = ([u, v]: Point): Json =>
      write(value, paths, [angleWithin(shape, Math.round(Math.atan2(v - y, u - x) / DEGREE))]);
    handles.push({ kind: 'angle', at: world([Math.max(Math.min(a, 4 * reach), reach), 0]), moveTo: turn });
  }

  const local =
    sketch.shape === 'rectangle'
      ? [
          [a, b],
          [-a, b],
          [-a, -b],
          [a, -b],
        ]
      : Array.from({ length: sketch.shape === 'point' ? 0 : ROUND_CORNERS }, (_, corner) => {
          const angle = (2 * Math.PI * corner) / ROUND_CORNERS;
          return [a * Math.cos(angle), b * Math.sin(angle)];
        });
  return {
    corners: local.map(world),
    handles,
    shift: ([dx, dy]) => placed(sketch, value, [snap(x + dx), snap(y + dy)]),
  };
}

/** `reach` is the least length of the angle's handle. There is no outline while a number is half typed. */
export function outlineOf(shape: Shape, snap: Snap, reach: number): Outline | undefined {
  const outline =
    shape.sketch.shape === 'polygon' ? polygonOutline(shape, snap) : roundOutline(shape, snap, reach);
  return outline.handles.every(({ at }) => at.every(Number.isFinite)) ? outline : undefined;
}
