/** A model's JSON Schema as the forms read it, and the values that it describes. */
import type { SchemaKeywords } from '../../engine/declaration/fields';
import type { Json } from '../../engine/declaration/solver';
import type { Issue } from '../../engine/errors';

export type Path = Issue['path'];
export type JsonObject = Record<string, Json>;
export type Value = Json | undefined;

export interface Schema extends SchemaKeywords {
  type?: string | string[];
  title?: string;
  description?: string;
  default?: Json;
  const?: Json;
  enum?: string[];
  properties?: Record<string, Schema>;
  required?: string[];
  oneOf?: Schema[];
  items?: Schema | false;
  prefixItems?: Schema[];
  minItems?: number;
  maxItems?: number;
  minimum?: number;
  maximum?: number;
}

export function asObject(value: Value): JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : {};
}

export function asArray(value: Value): Json[] {
  return Array.isArray(value) ? value : [];
}

export function itemSchema(schema: Schema, index = 0): Schema {
  return schema.prefixItems?.[index] ?? (schema.items || {});
}

export function tagOf(union: Schema, option: Schema): string {
  return String(option.properties?.[union.tag ?? '']?.const);
}

/** The alternative of a `oneOf` that the value belongs to. */
export function variantOf(union: Schema, value: Value): Schema {
  const options = union.oneOf ?? [];
  return options.find((option) => tagOf(union, option) === asObject(value)[union.tag ?? '']) ?? options[0];
}

/** The value with every default filled in. Optional fields without a default stay absent. */
export function complete(schema: Schema, given?: Value): Json {
  const value = given === undefined ? (schema.default ?? schema.const) : given;
  if (schema.oneOf) return complete(variantOf(schema, value), value);
  if (schema.properties) {
    const object = asObject(value);
    const present = Object.entries(schema.properties).filter(
      ([key, field]) => key in object || 'default' in field || schema.required?.includes(key),
    );
    return Object.fromEntries(present.map(([key, field]) => [key, complete(field, object[key])]));
  }
  if (schema.type === 'array') {
    const entries = Array.isArray(value) ? value : Array.from<Value>({ length: schema.minItems ?? 0 });
    return entries.map((entry, index) => complete(itemSchema(schema, index), entry));
  }
  if (value !== undefined) return value;
  if (schema.type === 'boolean') return false;
  return schema.enum?.[0] ?? (schema.type === 'string' ? '' : null);
}

/** Moves a value to another alternative. Fields that mean the same in both, by name and unit, keep their values. */
export function switchVariant(union: Schema, value: Value, tag: string): Json {
  const key = union.tag ?? '';
  const target = variantOf(union, { [key]: tag });
  return complete(target, { ...asObject(carryOver(variantOf(union, value), target, value)), [key]: tag });
}

function carryOver(from: Schema, to: Schema, value: Value): Value {
  if (value === undefined || from.type !== to.type || from.unit !== to.unit) return undefined;
  if (to.properties) {
    const kept = Object.entries(to.properties).map(([key, field]) => {
      const old = from.properties?.[key];
      return [key, old && carryOver(old, field, asObject(value)[key])];
    });
    return Object.fromEntries(kept.filter(([, entry]) => entry !== undefined));
  }
  // A field that the user left at one alternative's default takes the other's.
  if (to.prefixItems) return JSON.stringify(value) === JSON.stringify(from.default) ? undefined : value;
  if (to.items)
    return asArray(value).map((entry) => carryOver(itemSchema(from), itemSchema(to), entry) ?? null);
  return !to.enum || to.enum.includes(String(value)) ? value : undefined;
}

/** A copy of `root` with another value at `path`. `undefined` removes a key. */
export function withValue(root: Value, [key, ...rest]: Path, value: Value): Value {
  if (key === undefined) return value;
  if (typeof key === 'number') {
    const entries = [...asArray(root)];
    entries[key] = withValue(entries[key], rest, value) ?? null;
    return entries;
  }
  const entry = withValue(asObject(root)[key], rest, value);
  const { [key]: removed, ...others } = asObject(root);
  return entry === undefined ? others : { ...asObject(root), [key]: entry };
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.every((key, index) => String(path[index]) === String(key));
}

/** A path in the words of the form, such as `Materials › 2 › Elasticity › Stiffness C11`. */
export function describePath(schema: Schema, value: Value, [key, ...rest]: Path): string[] {
  if (key === undefined) return [];
  if (schema.type === 'array') {
    const index = Number(key);
    const name = schema.components?.[index] ?? String(index + 1);
    return [name, ...describePath(itemSchema(schema, index), asArray(value)[index], rest)];
  }
  const field = (schema.oneOf ? variantOf(schema, value) : schema).properties?.[key];
  if (field?.const !== undefined) return [];
  return [field?.title ?? String(key), ...describePath(field ?? {}, asObject(value)[key], rest)];
}
