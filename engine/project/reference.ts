/** A model's reference page in Markdown, made from its declaration. */
import type { Model } from '../declaration/model';
import type { Quantity } from '../declaration/outputs';
import { isRecord, jsonSchemaOf, variantOf, type SchemaNode } from './json-schema';

const code = (text: string): string => `\`${text}\``;

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

function allowed(field: SchemaNode): string {
  const node = variantOf(field, undefined);
  if (node.enum) return node.enum.map((value) => code(String(value))).join(', ');
  if (node.extensions) return `file: ${node.extensions.join(', ')}`;
  if (node.prefixItems) return `${node.prefixItems.length} × (${allowed(node.prefixItems[0])})`;
  if (node.items) return `list of (${allowed(node.items)})`;
  const bounds = {
    '≥': node.minimum,
    '>': node.exclusiveMinimum,
    '≤': node.maximum,
    '<': node.exclusiveMaximum,
  };
  const limits = Object.entries(bounds).filter(
    ([, bound]) => bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER,
  );
  const nullable = field.anyOf ? ['or null'] : [];
  return [
    [node.type ?? 'any'].flat().join(' or '),
    ...limits.map((limit) => limit.join(' ')),
    ...nullable,
  ].join(', ');
}

const hasMembers = ({ properties, oneOf, items }: SchemaNode): boolean =>
  Boolean(properties ?? oneOf ?? (items && hasMembers(items)));

function parameterRow(key: string, node: SchemaNode, required: boolean): string[] {
  const { title, symbol, description, advanced, unit, provenance } = variantOf(node, undefined);
  const meaning = [`${title ?? key}${symbol ? `, ${symbol}` : ''}.`, description, advanced && 'Advanced.'];
  const nested = hasMembers(node);
  const given =
    node.default === undefined || (nested && [node.default].flat().some(isRecord))
      ? ''
      : code(JSON.stringify(node.default));
  const byDefault = required ? 'required' : given + (provenance ? ` (${provenance})` : '');
  return [
    code(key),
    meaning.filter(Boolean).join(' '),
    unit ?? '',
    byDefault,
    nested ? 'see below' : allowed(node),
  ];
}

/** A table for each group, and for each alternative of a union. `N` in a path stands for a place in a list. */
function parameterSections(node: SchemaNode, path: string[], conditions: string[], tag?: string): string[] {
  if (node.items) return parameterSections(node.items, [...path, 'N'], conditions);
  if (node.oneOf)
    return node.oneOf.flatMap((option) => {
      const condition = code(`${node.tag}: ${String(option.properties?.[node.tag ?? '']?.const)}`);
      return parameterSections(option, path, [...conditions, condition], node.tag);
    });
  const members = Object.entries(node.properties ?? {}).filter(([key]) => key !== tag);
  const rows = members.map(([key, member]) =>
    parameterRow(key, member, node.required?.includes(key) ?? false),
  );
  const heading = `### ${code(path.join('.'))}${conditions.length > 0 ? ` with ${conditions.join(', ')}` : ''}`;
  return [
    ...(path.length > 0 ? [heading, `${node.title ?? ''}. ${node.description ?? ''}`.trim()] : []),
    ...(rows.length > 0 ? [table(['Key', 'Meaning', 'Unit', 'Default', 'Allowed'], rows)] : []),
    ...members.flatMap(([key, member]) =>
      hasMembers(member) ? parameterSections(member, [...path, key], conditions) : [],
    ),
  ];
}

function outputSection(title: string, quantities: (Quantity & { kind?: string })[]): string[] {
  const rows = quantities.map(({ name, label, unit, kind }) => [
    code(name),
    kind ? `${label} (${kind})` : label,
    unit,
  ]);
  return rows.length > 0 ? [`### ${title}`, table(['Name', 'Meaning', 'Unit'], rows)] : [];
}

const GENERATED = '<!-- Written by `npm run docs:reference` from the declaration of the model. -->';

/** The keys of a study's `design`. */
export function designPage(schema: Model['schema']): string {
  const blocks = [
    '# The design of a study',
    GENERATED.replace('the model', 'studies'),
    'See [studies](../studies.md) for the methods. `N` stands for a place in a list, counted from 0.',
    '## Keys',
    ...parameterSections(jsonSchemaOf(schema), ['design'], []),
  ];
  return `${blocks.join('\n\n')}\n`;
}

const offerTable = (offers: { name: string; title: string; description: string }[]): string =>
  table(
    ['Name', 'Title', 'Description'],
    offers.map(({ name, title, description }) => [code(name), title, description]),
  );

export function referencePage({
  id,
  title,
  summary,
  citation,
  presets,
  studies,
  schema,
  outputs,
}: Model): string {
  const blocks = [
    `# ${code(id)}: ${title}`,
    GENERATED,
    summary,
    citation,
    '## Presets',
    'The first is the default.',
    offerTable(presets),
    ...(studies ? ['## Ready studies', offerTable(studies)] : []),
    '## Parameters',
    '`N` stands for a place in a list, counted from 0.',
    ...parameterSections(jsonSchemaOf(schema), [], []),
    '## Outputs',
    'A run leaves out those that do not apply to its set-up.',
    ...outputSection('Scalars, in `summary.json`', outputs.scalars),
    ...[...outputs.series, ...outputs.tables].flatMap(({ name, label, columns }) =>
      outputSection(`${label}, in ${code(`${name}.csv`)}`, columns),
    ),
    ...outputSection('Fields, in `fields.pvd`', outputs.fields),
    ...(outputs.files ?? []).map(({ name, label }) => `${code(name)}: ${label}.`),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
