/**
 * Builders for a model's parameters. Each is a zod schema whose metadata also drives the wizard, the JSON Schema
 * and the reference page, so a field is described in one place.
 */
import { z } from 'zod';
import type { Sketch } from './sketch';

export type WizardStep = 'geometry' | 'material' | 'loading' | 'solver';

/** Kinds of input that the wizard edits with more than a plain form. */
export type Editor = 'microstructure' | 'phases' | 'material' | 'load-path' | 'matrix' | 'file' | StudyEditor;
/** Those of a study's form: a parameter of the case, one of its results, a typed list, and a measured curve. */
type StudyEditor = 'parameter' | 'result' | 'values' | 'curve';

/** Marks a default that was not read from a source. The app and the docs show the label. */
export type Provenance = 'recalled' | 'illustrative' | 'project choice';

export interface FieldInfo {
  label: string;
  help?: string;
  /** Plain Unicode, such as `τ₀`. */
  symbol?: string;
  unit?: string;
  advanced?: boolean;
  provenance?: Provenance;
  /** Set on the model's top-level fields. */
  wizardStep?: WizardStep;
  editor?: Editor;
  sketch?: Sketch;
}

/** The keywords that Slipline adds to JSON Schema. `label` and `help` become `title` and `description`. */
export interface SchemaKeywords extends Omit<FieldInfo, 'label' | 'help'> {
  /** Display names of an enum's values. */
  labels?: Record<string, string>;
  /** Display names of a fixed-length array's entries. */
  components?: readonly string[];
  /** The key that tells the alternatives of a `oneOf` apart. */
  tag?: string;
  /** What a file field accepts, in lower case and without the dot. */
  extensions?: readonly string[];
}

export function describe<T extends z.ZodType>(schema: T, info: FieldInfo & SchemaKeywords): T {
  const { label, help, ...keywords } = info;
  return schema.meta({ title: label, ...(help && { description: help }), ...keywords });
}

export interface Range {
  min?: number;
  max?: number;
  /** Exclusive bounds. */
  above?: number;
  below?: number;
}

/** A bare number in a range, for the entries of vectors and matrices. */
export function bounded({ min, max, above, below }: Range, base: z.ZodNumber = z.number()): z.ZodNumber {
  let schema = base;
  if (min !== undefined) schema = schema.gte(min, `must be at least ${min}`);
  if (above !== undefined) schema = schema.gt(above, `must be greater than ${above}`);
  if (max !== undefined) schema = schema.lte(max, `must be at most ${max}`);
  if (below !== undefined) schema = schema.lt(below, `must be less than ${below}`);
  return schema;
}

export function wholeNumber(range: Range): z.ZodNumber {
  return bounded(range, z.number().int('must be a whole number'));
}

export function quantity({ min, max, above, below, ...info }: FieldInfo & Range): z.ZodNumber {
  return describe(bounded({ min, max, above, below }), info);
}

export function integer({ min, max, above, below, ...info }: FieldInfo & Range): z.ZodNumber {
  return describe(wholeNumber({ min, max, above, below }), info);
}

export function flag(info: FieldInfo): z.ZodBoolean {
  return describe(z.boolean(), info);
}

export function text(info: FieldInfo): z.ZodString {
  return describe(z.string().max(2000), info);
}

/** A path, relative to the case file. Projects find the files that they must embed through this marker. */
export function file(info: FieldInfo & { extensions: readonly string[] }): z.ZodString {
  return describe(z.string().min(1, 'choose a file'), { ...info, editor: 'file' });
}

/** One of several named values; `labels` maps each to its display name. */
export function choice<K extends string>(
  info: FieldInfo,
  labels: Record<K, string>,
): z.ZodEnum<{ [V in K]: V }> {
  return describe(z.enum(Object.keys(labels) as [K, ...K[]]), { ...info, labels }) as z.ZodEnum<{
    [V in K]: V;
  }>;
}

/** Three numbers side by side, named x, y and z unless `components` says otherwise. */
export function triple(
  info: FieldInfo & { components?: readonly string[] },
  entry: z.ZodNumber = z.number(),
): z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber], null> {
  return describe(z.tuple([entry, entry, entry]), { components: ['x', 'y', 'z'], ...info });
}

export function pair(
  info: FieldInfo & { components?: readonly string[] },
  entry: z.ZodNumber = z.number(),
): z.ZodTuple<[z.ZodNumber, z.ZodNumber], null> {
  return describe(z.tuple([entry, entry]), { components: ['x', 'y'], ...info });
}

/** Fields that belong together. Unknown keys are errors. */
export function group<Shape extends z.ZodRawShape>(
  info: FieldInfo,
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  return describe(z.strictObject(shape), info);
}

/** Alternative groups, told apart by the literal under `tag`. */
export function variants<
  Tag extends string,
  Options extends readonly [z.core.$ZodTypeDiscriminable, ...z.core.$ZodTypeDiscriminable[]],
>(info: FieldInfo, tag: Tag, options: Options): z.ZodDiscriminatedUnion<Options, Tag> {
  return describe(z.discriminatedUnion(tag, options), { ...info, tag });
}

export function list<Item extends z.ZodType>(
  info: FieldInfo,
  item: Item,
  { min = 1, max }: { min?: number; max: number },
): z.ZodArray<Item> {
  const entries = z.array(item).min(min, `needs at least ${min}`).max(max, `may have at most ${max} entries`);
  return describe(entries, info);
}
