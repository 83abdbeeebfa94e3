/** Finds the shapes of a set-up by their `sketch` keyword, the box that they lie in, and the lists that take more. */
import type { PairSource, Sketch } from '../../../engine/declaration/sketch';
import type { Json } from '../../../engine/declaration/solver';
import {
  asArray,
  asObject,
  complete,
  itemSchema,
  variantOf,
  type Path,
  type Schema,
  type Value,
} from '../../forms/schema';

export type Point = [number, number];

export interface Shape {
  label: string;
  path: Path;
  schema: Schema;
  sketch: Sketch;
  value: Json;
  /** The entry of a list that it is, or is part of, if the list can do without it. */
  entry?: Path;
}

/** Makes a shape, either in a new entry of a list or in place of a polygon. */
export interface Tool {
  label: string;
  /** With its path from `entry`. */
  shape: Shape;
  path: Path;
  entry: Json;
  full: boolean;
}

export interface Box {
  low: Point;
  high: Point;
  unit?: string;
}

export interface Drawing {
  shapes: Shape[];
  tools: Tool[];
  box?: Box;
}

interface Place {
  schema: Schema;
  value: Value;
}

export function valueAt(root: Value, path: Path): Value {
  return path.reduce<Value>(
    (value, key) => (Array.isArray(value) ? value[Number(key)] : asObject(value)[key]),
    root,
  );
}

function member({ schema, value }: Place, key: string): Place {
  const own = schema.oneOf ? variantOf(schema, value) : schema;
  return {
    schema: (own.type === 'array' ? itemSchema(own, Number(key)) : own.properties?.[key]) ?? {},
    value: valueAt(value, [key]),
  };
}

/** `scopes` are the enclosing groups, the nearest first. */
function pairFrom(source: PairSource, scopes: Place[]): { pair: Point; unit?: string } | undefined {
  const places = [0, 1].map((axis): Partial<Place> => {
    const name = typeof source === 'string' ? source : source[axis];
    if (typeof name === 'number') return { value: name };
    const found = scopes
      .map((scope) => name.split('.').reduce(member, scope))
      .find(({ value }) => value !== undefined);
    return { ...found, value: Array.isArray(found?.value) ? found.value[axis] : found?.value };
  });
  const [x, y] = places.map(({ value }) => value);
  return typeof x === 'number' && typeof y === 'number'
    ? { pair: [x, y], unit: places[0].schema?.unit }
    : undefined;
}

function boxOf({ box, origin, centred }: Sketch, scopes: Place[]): Box | undefined {
  const size = box && pairFrom(box, scopes);
  if (!size || size.pair.some((length) => length <= 0)) return undefined;
  const [width, height] = size.pair;
  const low: Point = centred
    ? [-width / 2, -height / 2]
    : ((origin ? pairFrom(origin, scopes)?.pair : undefined) ?? [0, 0]);
  return { low, high: [low[0] + width, low[1] + height], unit: size.unit };
}

function collect(
  found: Drawing,
  place: Place,
  path: Path,
  scopes: Place[],
  entry?: { path?: Path; number: number },
): void {
  const { value } = place;
  if (value === undefined) return;
  const schema = place.schema.oneOf ? variantOf(place.schema, value) : place.schema;
  const { sketch } = schema;
  const inner = [{ schema, value }, ...scopes];
  if (sketch) {
    const label = `${schema.title ?? 'Shape'}${entry ? ` ${entry.number}` : ''}`;
    const shape = { label, path, schema, sketch, value, entry: entry?.path };
    found.shapes.push(shape);
    found.box ??= boxOf(
      sketch,
      sketch.shape === 'polygon' || !schema.properties ? scopes : [...scopes, inner[0]],
    );
    if (sketch.shape === 'polygon' && !entry?.path)
      found.tools.push({
        label: `Redraw ${label.toLowerCase()}`,
        shape: { ...shape, path: [] },
        path,
        entry: value,
        full: false,
      });
    return;
  }
  for (const key of Object.keys(schema.properties ?? {}))
    collect(found, member(inner[0], key), [...path, key], inner, entry);
  if (!schema.items) return;

  const entries = asArray(value);
  const item = schema.items;
  for (const option of item.oneOf ?? [item]) {
    const fresh = complete(option, item.oneOf ? undefined : item.default);
    const trial: Drawing = { shapes: [], tools: [] };
    collect(trial, { schema: option, value: fresh }, [], inner);
    found.box ??= trial.box;
    const [shape] = trial.shapes;
    const full = entries.length >= (schema.maxItems ?? Infinity);
    if (shape)
      found.tools.push({
        label: `Add ${(option.title ?? shape.label).toLowerCase()}`,
        shape,
        path: [...path, entries.length],
        entry: fresh,
        full,
      });
  }
  const spare = entries.length > (schema.minItems ?? 0);
  entries.forEach((own, index) => {
    const at = [...path, index];
    collect(found, { schema: item, value: own }, at, inner, {
      path: spare ? at : undefined,
      number: index + 1,
    });
  });
}

/** The drawing of some top-level fields, if they have anything to draw or to add. */
export function drawingOf(schema: Schema, parameters: Json, keys: string[]): Drawing | undefined {
  const root = { schema, value: parameters };
  const found: Drawing = { shapes: [], tools: [] };
  for (const key of keys) collect(found, member(root, key), [key], [root]);
  return found.shapes.length + found.tools.length > 0 ? found : undefined;
}
