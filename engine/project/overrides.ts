/** `--set path=value`: changes one parameter of a case. */
import { parse } from 'yaml';
import type { z } from 'zod';
import { InputError } from '../errors';
import {
  childOf,
  isRecord,
  jsonSchemaOf,
  mapFiles,
  memberOf,
  valueAt,
  variantOf,
  type Path,
  type SchemaNode,
} from './json-schema';
import { suggest } from './validation';

/** Reads `a.b.0.c` or `a.b[0].c`, with or without a leading `parameters.`. */
export function parsePath(text: string): Path {
  const keys = text.replace(/\[(\d+)\]/g, '.$1').split('.');
  if (keys[0] === 'parameters' && keys.length > 1) keys.shift();
  return keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
}

function parseValue(text: string, node: SchemaNode, path: Path): unknown {
  if (node.type === 'string' && !/^".*"$/.test(text)) return text;
  try {
    return parse(text, { logLevel: 'error' });
  } catch {
    throw new InputError([{ path, message: `cannot read the value ${text}; write a list as [1,2,3]` }]);
  }
}

/** Choosing another alternative of a union keeps only the keys that it shares with the old one. */
function switchVariant(node: SchemaNode, value: Record<string, unknown>): Record<string, unknown> {
  const { properties } = variantOf(node, value);
  if (!properties) return value;
  return Object.fromEntries(Object.entries(value).filter(([key]) => Object.hasOwn(properties, key)));
}

/**
 * A copy of `parameters` with one value replaced. Only keys that the schema declares can be reached.
 * `valueFor` is given the field's schema.
 */
export function setParameter(
  schema: z.ZodType,
  parameters: unknown,
  path: Path,
  valueFor: (node: SchemaNode) => unknown,
): unknown {
  const defaults = schema.safeParse(parameters).data;
  const visit = (node: SchemaNode, given: unknown, depth: number): unknown => {
    if (depth === path.length) return valueFor(node);
    const key = path[depth];
    const refuse = (message: string): InputError =>
      new InputError([{ path: path.slice(0, depth + 1), message }]);
    // A group that the case leaves to its default is changed from that default.
    const value = given ?? valueAt(defaults, path.slice(0, depth)) ?? node.default;
    if (key === node.tag) {
      const members = isRecord(value) ? value : {};
      const tag = valueFor({ type: 'string' });
      return tag === members[key] ? members : switchVariant(node, { ...members, [key]: tag });
    }
    const { properties, type } = variantOf(node, value);
    const child = childOf(node, value, key);
    if (type === 'array') {
      const entries: unknown[] = Array.isArray(value) ? [...value] : [];
      if (typeof key !== 'number' || key > entries.length || !child)
        throw refuse(`there is no such entry; the list has ${entries.length}, numbered from 0`);
      entries[key] = visit(child, entries[key], depth + 1);
      return entries;
    }
    if (!properties && node.tag) throw refuse(`set a valid "${node.tag}" first`);
    if (!properties) throw refuse(`unknown key; ${path[depth - 1]} is a single value`);
    if (!child) throw refuse(`unknown key; ${suggest(String(key), Object.keys(properties))}`);
    return { ...(isRecord(value) && value), [key]: visit(child, memberOf(value, key), depth + 1) };
  };
  return visit(jsonSchemaOf(schema), parameters, 0);
}

/** Applies `path=value` settings in order. `locate` makes the file paths among them absolute. */
export function applyOverrides(
  schema: z.ZodType,
  parameters: unknown,
  settings: readonly string[],
  locate: (file: string) => string,
): unknown {
  let result = parameters;
  for (const setting of settings) {
    const split = setting.indexOf('=');
    if (split < 1) throw new InputError(`--set takes path=value, not "${setting}"`);
    const path = parsePath(setting.slice(0, split).trim());
    result = setParameter(schema, result, path, (node) => parseValue(setting.slice(split + 1), node, path));
  }
  return mapFiles(schema, result, locate);
}
