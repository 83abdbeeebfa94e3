/** A model's parameters as JSON Schema, and ways to walk a value beside it. Free of Node. */
import { z } from 'zod';
import type { SchemaKeywords } from '../declaration/fields';
import type { Issue } from '../errors';

export interface SchemaNode extends SchemaKeywords {
  title?: string;
  description?: string;
  type?: string | string[];
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  properties?: Record<string, SchemaNode>;
  required?: string[];
  items?: SchemaNode | false;
  prefixItems?: SchemaNode[];
  oneOf?: SchemaNode[];
  anyOf?: SchemaNode[];
}

export type Path = Issue['path'];

const converted = new WeakMap<z.ZodType, SchemaNode>();

/** What may be written in a case: fields with a default are optional. */
export function jsonSchemaOf(schema: z.ZodType): SchemaNode {
  const node = converted.get(schema) ?? (z.toJSONSchema(schema, { io: 'input' }) as SchemaNode);
  converted.set(schema, node);
  return node;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An own member of an object or array. */
export function memberOf(value: unknown, key: string | number): unknown {
  if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
  return (value as Record<string, unknown>)[key];
}

export function valueAt(value: unknown, path: Path): unknown {
  return path.reduce(memberOf, value);
}

/** The alternative of a union that `value` selects. Any other node, or an undecided union, is returned as it is. */
export function variantOf(node: SchemaNode, value: unknown): SchemaNode {
  const { tag, oneOf, anyOf } = node;
  if (tag) return oneOf?.find((option) => option.properties?.[tag]?.const === memberOf(value, tag)) ?? node;
  const present = anyOf?.filter(({ type }) => type !== 'null');
  return present?.length === 1 ? variantOf({ ...node, anyOf: undefined, ...present[0] }, value) : node;
}

export function childOf(node: SchemaNode, value: unknown, key: string | number): SchemaNode | undefined {
  const { properties, prefixItems, items } = variantOf(node, value);
  if (properties) return memberOf(properties, key) as SchemaNode | undefined;
  return prefixItems?.[Number(key)] ?? (items || undefined);
}

export function nodeAt(root: SchemaNode, value: unknown, path: Path): SchemaNode | undefined {
  if (path.length === 0) return root;
  const child = childOf(root, value, path[0]);
  return child && nodeAt(child, memberOf(value, path[0]), path.slice(1));
}

/** A copy of `parameters` with each file path replaced. They need not be valid. */
export function mapFiles<T>(
  schema: z.ZodType,
  parameters: T,
  replace: (file: string, path: Path) => string,
): T {
  const visit = (node: SchemaNode | undefined, value: unknown, path: Path): unknown => {
    if (!node) return value;
    if (typeof value === 'string')
      return value && variantOf(node, value).editor === 'file' ? replace(value, path) : value;
    const inner = (member: unknown, key: string | number): unknown =>
      visit(childOf(node, value, key), member, [...path, key]);
    if (Array.isArray(value)) return value.map(inner);
    if (!isRecord(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, inner(member, key)]));
  };
  return visit(jsonSchemaOf(schema), parameters, []) as T;
}

export function filesOf(schema: z.ZodType, parameters: unknown): { file: string; path: Path }[] {
  const found: { file: string; path: Path }[] = [];
  mapFiles(schema, parameters, (file, path) => {
    found.push({ file, path });
    return file;
  });
  return found;
}
