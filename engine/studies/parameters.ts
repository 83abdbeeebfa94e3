/** The parameters of a case, as a study names and changes them. Free of Node. */
import type { Editor } from '../declaration/fields';
import type { Model } from '../declaration/model';
import type { Quantity } from '../declaration/outputs';
import { InputError, refuse } from '../errors';
import {
  childOf,
  jsonSchemaOf,
  memberOf,
  nodeAt,
  valueAt,
  variantOf,
  type Path,
  type SchemaNode,
} from '../project/json-schema';
import { parsePath, setParameter } from '../project/overrides';

/** `name` is its dotted path. */
export interface Parameter extends Quantity {
  /** The groups that lead to it, in the words of the form. */
  place: string;
  symbol?: string;
  value: unknown;
  whole: boolean;
  /** It is a crystal direction. */
  miller: boolean;
  min: number;
  max: number;
}

/** The top-level key that a model edits with `editor`: this is how a study finds a load path or a microstructure. */
export function keyOf(model: Model, editor: Editor): string | undefined {
  return Object.entries(jsonSchemaOf(model.schema).properties ?? {}).find(
    ([, field]) => field.editor === editor,
  )?.[0];
}

function describeParameter(model: Model, parameters: unknown, path: Path): Parameter {
  const root = jsonSchemaOf(model.schema);
  const nodes = path.map((_, depth) => {
    const at = path.slice(0, depth + 1);
    const node = nodeAt(root, parameters, at) ?? {};
    return node.tag ? node : variantOf(node, valueAt(parameters, at));
  });
  // An entry of a list or a vector is named after what holds it.
  const titles: string[] = [];
  path.forEach((key, depth) => {
    if (typeof key === 'string') return void titles.push(nodes[depth].title ?? key);
    const holder = valueAt(parameters, path.slice(0, depth)) as unknown[];
    const entry = nodes[depth - 1].components?.[key] ?? (holder.length > 1 ? String(key + 1) : '');
    titles.push(`${titles.pop()} ${entry}`.trim());
  });
  const own = nodes[nodes.length - 1];
  const entry = own.prefixItems?.[0] ?? own;
  const named = nodes[path.findLastIndex((key) => typeof key === 'string')];
  return {
    name: path.join('.'),
    label: titles[titles.length - 1],
    place: titles.slice(0, -1).join(' › '),
    symbol: own.symbol,
    unit: own.unit ?? named.unit ?? '',
    value: valueAt(parameters, path),
    whole: entry.type === 'integer',
    miller: own.components?.join('') === 'hkl',
    min: entry.minimum ?? entry.exclusiveMinimum ?? -Number.MAX_VALUE,
    max: entry.maximum ?? entry.exclusiveMaximum ?? Number.MAX_VALUE,
  };
}

/** Lists longer than this, such as an imported load history, are not offered entry by entry. */
const LONGEST_LIST = 12;

/** Every number of a case, and every vector of numbers as a whole. */
export function numericParameters(model: Model, parameters: unknown): Parameter[] {
  const visit = (node: SchemaNode | undefined, value: unknown, path: Path): Path[] => {
    if (typeof value === 'number') return [path];
    if (!node || typeof value !== 'object' || !value) return [];
    if (Array.isArray(value) && value.length > LONGEST_LIST) return [];
    const keys = Array.isArray(value) ? [...value.keys()] : Object.keys(value);
    const vector = node.prefixItems && keys.every((key) => typeof memberOf(value, key) === 'number');
    const inner = keys.flatMap((key) =>
      visit(childOf(node, value, key), memberOf(value, key), [...path, key]),
    );
    return vector ? [path, ...inner] : inner;
  };
  return visit(jsonSchemaOf(model.schema), parameters, []).map((path) =>
    describeParameter(model, parameters, path),
  );
}

/** The parameter at a dotted path. `at` is the field of the study that names it. */
export function findParameter(model: Model, parameters: unknown, name: string, at: Path): Parameter {
  try {
    setParameter(model.schema, parameters, parsePath(name), () => valueAt(parameters, parsePath(name)));
  } catch (error) {
    if (error instanceof InputError) refuse(at, error.message);
    throw error;
  }
  return describeParameter(model, parameters, parsePath(name));
}

export function requireInRange({ label, min, max, unit }: Parameter, value: unknown, at: Path): void {
  if (typeof value !== 'number' || (value >= min && value <= max)) return;
  const limit = value < min ? `at least ${min}` : `at most ${max}`;
  refuse(at, `${label} must be ${[limit, unit].join(' ').trim()}, not ${value}`);
}

/** A copy of `parameters` with the value at each dotted path replaced. A number sets every entry of a vector. The copy is not validated. */
export function withValues(model: Model, parameters: unknown, changes: [string, unknown][]): unknown {
  return changes.reduce(
    (changed, [name, value]) =>
      setParameter(
        model.schema,
        changed,
        parsePath(name),
        ({ prefixItems }) => (typeof value === 'number' && prefixItems?.map(() => value)) || value,
      ),
    parameters,
  );
}

/** Gives a label to each, with as much of its place as tells it from the others. */
export function distinctly(chosen: Parameter[]): Quantity[] {
  return chosen.map(({ name, label, place, unit }) => ({
    name,
    unit,
    label: chosen.filter((other) => other.label === label).length > 1 ? `${place} › ${label}` : label,
  }));
}

/** The seeds that tell realisations apart: those named, or else all. */
export function seedsOf(model: Model, parameters: unknown, named: string[]): string[] {
  const seeds =
    named.length > 0
      ? named.map((name, index) => findParameter(model, parameters, name, ['seeds', index]).name)
      : numericParameters(model, parameters)
          .map(({ name }) => name)
          .filter((name) => /(^|\.)seed$/.test(name));
  if (seeds.length === 0)
    refuse(['realisations'], 'this set-up has no random seed, so its realisations would all be equal');
  return seeds;
}

/** A range of a given ratio each way about the present value, inside what the parameter allows. */
export function startingBounds(
  { value, min, max, whole }: Parameter,
  ratio: number,
): { min: number; max: number } {
  const now = [value].flat().find((entry) => typeof entry === 'number') ?? 1;
  const ends = now === 0 ? [0, 1] : [now / ratio, now * ratio].sort((a, b) => a - b);
  const [low, high] = ends.map((end) => {
    const rounded = whole ? Math.round(end) : Number(end.toPrecision(3));
    return rounded > min && rounded < max ? rounded : now;
  });
  return { min: low, max: high };
}
