/** Checks a value against a schema, and words what is wrong for an engineer. Free of Node. */
import { distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { InputError, type Issue } from '../errors';
import { isRecord, jsonSchemaOf, nodeAt, valueAt, variantOf, type Path } from './json-schema';

/** Points to the known name nearest to `name`, or lists them all if none is near. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'none is known here';
  const typed = name.slice(0, 100).toLowerCase();
  const gap = (candidate: string): number => distance(typed, candidate.toLowerCase());
  const nearest = known.reduce((best, candidate) => (gap(candidate) < gap(best) ? candidate : best));
  if (gap(nearest) <= Math.max(2, nearest.length / 2)) return `did you mean "${nearest}"?`;
  return `known: ${known.join(', ')}`;
}

export function showValue(value: unknown): string {
  const text = typeof value === 'number' || value === undefined ? String(value) : JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}

const KINDS: Record<string, string> = {
  number: 'a finite number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a group of keys and values',
};

function unknownKeys(path: Path, keys: string[], known: string[]): Issue[] {
  return keys.map((key) => ({ path: [...path, key], message: `unknown key; ${suggest(key, known)}` }));
}

function unknownChoice(path: Path, value: unknown, options: unknown[]): Issue {
  const known = options.map(String);
  const hint = typeof value === 'string' ? suggest(value, known) : '';
  const found = value === undefined ? 'but is missing' : `not ${showValue(value)}`;
  return {
    path,
    message: `must be one of ${known.join(', ')}, ${found}${hint.endsWith('?') ? `; ${hint}` : ''}`,
  };
}

function reword(issue: z.core.$ZodIssue, schema: z.ZodType, input: unknown): Issue[] {
  const root = jsonSchemaOf(schema);
  const path = issue.path as Path;
  const value = valueAt(input, path);
  const node = nodeAt(root, input, path);
  const found =
    typeof value === 'number' ? [showValue(value), node?.unit].join(' ').trim() : showValue(value);

  switch (issue.code) {
    case 'unrecognized_keys':
      return unknownKeys(path, issue.keys, Object.keys(variantOf(node ?? {}, value).properties ?? {}));
    case 'invalid_value':
      return [unknownChoice(path, value, issue.values)];
    case 'invalid_union': {
      const parent = path.slice(0, -1);
      const { tag, oneOf } = nodeAt(root, input, parent) ?? {};
      const members = valueAt(input, parent);
      if (!oneOf || tag !== path.at(-1) || !tag || !isRecord(members))
        return [{ path, message: `cannot be ${found}` }];
      const known = [...new Set(oneOf.flatMap(({ properties }) => Object.keys(properties ?? {})))];
      const strange = Object.keys(members).filter((key) => !known.includes(key));
      const tags = oneOf.map(({ properties }) => properties?.[tag].const);
      return [unknownChoice(path, value, tags), ...unknownKeys(parent, strange, known)];
    }
    case 'invalid_type':
      if (value === undefined) return [{ path, message: 'is missing' }];
      if (issue.expected === 'number' && typeof value === 'string' && /^-?\d+,\d/.test(value))
        return [{ path, message: `must be a number with a decimal point, not ${found}` }];
      return [{ path, message: `must be ${KINDS[issue.expected] ?? issue.expected}, not ${found}` }];
    case 'too_small':
    case 'too_big':
      if (Array.isArray(value)) {
        const rule = node?.prefixItems ? `must have ${node.prefixItems.length} entries` : issue.message;
        return [{ path, message: `${rule}, but has ${value.length}` }];
      }
      return [
        { path, message: typeof value === 'number' ? `${issue.message}, not ${found}` : issue.message },
      ];
    default:
      return [
        { path, message: typeof value === 'number' ? `${issue.message} (it is ${found})` : issue.message },
      ];
  }
}

/** Fills in the defaults, or throws an `InputError` with everything that is wrong. */
export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw new InputError(result.error.issues.flatMap((issue) => reword(issue, schema, input)));
}
