/** A case's parameters under their labels, with units. */
import path from 'node:path';
import type { Model } from '../../declaration/model';
import { childOf, isRecord, jsonSchemaOf, variantOf, type SchemaNode } from '../../project/json-schema';
import { markup, type Markup } from './html';

const MAX_ENTRIES = 100;

function show(node: SchemaNode, value: unknown): string {
  if (Array.isArray(value)) {
    const nested = value.some(Array.isArray);
    if (nested && value.flat().length > 36) return `${value.length} rows, listed in case.json`;
    return value.map((entry) => show({}, entry)).join(nested ? '; ' : ', ');
  }
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (value === null) return 'free';
  if (typeof value === 'number') return String(Number(value.toPrecision(12)));
  return node.editor === 'file'
    ? path.basename(String(value))
    : (node.labels?.[String(value)] ?? String(value));
}

function row(label: string, text: string, depth: number, heading = false): Markup {
  return markup`<tr${heading && markup` class="heading"`}><th style="padding-left:${14 * depth}px">${label}</th><td>${text}</td></tr>\n`;
}

function rowsOf(node: SchemaNode, value: unknown, label: string, depth: number): Markup[] {
  const variant = variantOf(node, value);
  if (Array.isArray(value) && value.some(isRecord)) {
    const rest =
      value.length > MAX_ENTRIES ? [row(label, 'The rest are listed in case.json', Math.max(depth, 0))] : [];
    const entries = value.slice(0, MAX_ENTRIES).flatMap((entry, index) => {
      const item = childOf(node, value, index) ?? {};
      return rowsOf(item, entry, `${item.title ?? label} ${index + 1}`, Math.max(depth, 0));
    });
    return [...entries, ...rest];
  }
  if (!isRecord(value)) {
    const marked = variant.provenance && variant.default === value ? ` (${variant.provenance})` : '';
    const text = `${show(variant, value)} ${variant.unit ?? ''}`.trim() + marked;
    const { symbol = '' } = variant;
    const named = symbol === '' || label.endsWith(` ${symbol.normalize('NFKC')}`);
    return text ? [row(named ? label : `${label}, ${symbol}`, text, Math.max(depth, 0))] : [];
  }
  const members = Object.entries(value)
    .filter(([key, member]) => key !== node.tag && member !== undefined)
    .flatMap(([key, member]) => {
      const child = childOf(node, value, key) ?? {};
      return rowsOf(child, member, variantOf(child, undefined).title ?? key, depth + 1);
    });
  const kind = node.tag ? (variant.title ?? '') : '';
  if (depth < 0) return kind ? [row('Type', kind, 0), ...members] : members;
  return [row(label, kind, depth, true), ...members];
}

/** One table for each top-level group, and one for the parameters outside groups. */
export function inputSections(model: Model, parameters: unknown): Markup[] {
  const root = jsonSchemaOf(model.schema);
  const sections = new Map<string, Markup[]>();
  for (const [key, value] of Object.entries(parameters as Record<string, unknown>)) {
    const node = childOf(root, parameters, key) ?? {};
    const label = node.title ?? key;
    const title = [value].flat().some(isRecord) ? label : 'General';
    sections.set(title, [...(sections.get(title) ?? []), ...rowsOf(node, value, label, -1)]);
  }
  return [...sections].map(
    ([title, rows]) => markup`<section><h3>${title}</h3><table class="pairs">${rows}</table></section>`,
  );
}
