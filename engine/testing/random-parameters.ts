/** Valid but unusual parameters, for finding what a solver does far from its presets. */
import type { Model } from '../declaration/model';
import { presetCase } from '../project/case';
import {
  isRecord,
  jsonSchemaOf,
  nodeAt,
  valueAt,
  variantOf,
  type Path,
  type SchemaNode,
} from '../project/json-schema';

function leavesOf(value: unknown, path: Path = []): Path[] {
  if (Array.isArray(value)) return value.flatMap((member, index) => leavesOf(member, [...path, index]));
  if (!isRecord(value)) return [path];
  return Object.entries(value).flatMap(([key, member]) => leavesOf(member, [...path, key]));
}

/** A real number moves by up to a hundredfold, or to a bound. Counts set the cost, so they at most double. */
function varied(node: SchemaNode, value: unknown, random: () => number): unknown {
  if (node.enum) return node.enum[Math.floor(random() * node.enum.length)];
  if (typeof value === 'boolean') return !value;
  if (typeof value !== 'number') return value;
  const { minimum = -Infinity, maximum = Infinity, type } = node;
  const clamped = (number: number): number => Math.min(maximum, Math.max(minimum, number));
  if (type === 'integer') return clamped(Math.round(2 * (value || 1) * random() ** 2));
  if (random() < 0.2) return clamped(random() < 0.5 ? 0 : -value);
  return clamped((value || 0.1) * 100 ** (2 * random() - 1));
}

/** The default preset with `count` fields changed. The schema accepts the result. */
export function randomParameters(
  model: Model,
  random: () => number,
  count: number,
): { parameters: unknown; changes: string[] } {
  const schema = jsonSchemaOf(model.schema);
  let parameters: unknown = presetCase(model).parameters;
  const changes: string[] = [];
  while (changes.length < count) {
    const leaves = leavesOf(parameters);
    const path = leaves[Math.floor(random() * leaves.length)];
    const old = valueAt(parameters, path);
    const value = varied(variantOf(nodeAt(schema, parameters, path) ?? {}, old), old, random);
    const changed = structuredClone(parameters);
    (valueAt(changed, path.slice(0, -1)) as Record<string, unknown>)[path[path.length - 1]] = value;
    if (value === old || !model.schema.safeParse(changed).success) continue;
    parameters = changed;
    changes.push(`${path.join('.')}=${String(value)}`);
  }
  return { parameters, changes };
}
