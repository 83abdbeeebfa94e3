/** A YAML file of another program, walked with errors that give the line and the key. */
import { isAlias, isMap, isScalar, isSeq, LineCounter, parseDocument, type Document } from 'yaml';
import type { InputError } from '../errors';
import { MAX_NESTING } from './limits';
import { parseNumber, quoted } from './numbers';
import { fileError } from './source-file';

const MAX_TREE_CHARACTERS = 2 ** 24;

interface Source {
  path: string;
  document: Document;
  lineOf(offset: number): number;
}

export class YamlValue {
  private readonly node: unknown;

  constructor(
    private readonly source: Source,
    node: unknown,
    private readonly where: string,
    private readonly offset: number,
    private readonly firstIndex = 0,
  ) {
    this.node = isAlias(node) ? node.resolve(source.document) : node;
  }

  error(message: string): InputError {
    const { path, lineOf } = this.source;
    return fileError(path, `${this.where}${this.where && ': '}${message}`, lineOf(this.offset));
  }

  private child(node: unknown, name: string | number, marker: unknown): YamlValue {
    const offset = (marker as { range?: number[] } | null)?.range?.[0] ?? this.offset;
    return new YamlValue(this.source, node, `${this.where}${this.where && '.'}${name}`, offset);
  }

  entries(): [string, YamlValue][] {
    if (!isMap(this.node)) throw this.error('must be a mapping of keys to values');
    return this.node.items.map(({ key, value }) => {
      const name = String(isScalar(key) ? key.value : key);
      return [name, this.child(value, name, key)];
    });
  }

  optional(key: string): YamlValue | undefined {
    return this.entries().find(([name]) => name === key)?.[1];
  }

  get(key: string): YamlValue {
    const value = this.optional(key);
    if (!value) throw this.error(`"${key}" is missing`);
    return value;
  }

  /** Refuses by name any key that is not listed, so that no feature is ignored. */
  allowOnly(keys: string[], reason = 'is not supported'): void {
    for (const [name, value] of this.entries())
      if (!keys.includes(name) && !value.isEmpty()) throw value.error(reason);
  }

  private isEmpty(): boolean {
    const { node } = this;
    return isMap(node) || isSeq(node) ? node.items.length === 0 : !isScalar(node) || node.value === null;
  }

  isList(): boolean {
    return isSeq(this.node);
  }

  items(): YamlValue[] {
    if (!isSeq(this.node)) throw this.error('must be a list');
    return this.node.items.map((item, index) => this.child(item, this.firstIndex + index, item));
  }

  text(): string {
    if (!isScalar(this.node) || this.node.value === null) throw this.error('must be a single value');
    return String(this.node.value);
  }

  /** Also takes numbers such as `75e6`, which YAML 1.1 leaves as strings. */
  number(): number {
    const value = parseNumber(this.text());
    if (value === undefined || !Number.isFinite(value))
      throw this.error(`${quoted(this.text())} is not a number`);
    return value;
  }

  numbers(count?: number): number[] {
    const items = this.items();
    if (count !== undefined && items.length !== count)
      throw this.error(`must have ${count} values, not ${items.length}`);
    return items.map((item) => item.number());
  }
}

function requireShallow(path: string, text: string, firstLine: number): void {
  text.split('\n').reduce((depth, line, index) => {
    let open = depth;
    const indent = /^(?:\s*- )*/.exec(line)?.[0].split('-').length ?? 0;
    for (const [bracket] of line.replace(/#.*/, '').matchAll(/[[\]{}]/g)) {
      open += '[{'.includes(bracket) ? 1 : -1;
      if (open > MAX_NESTING) break;
    }
    if (Math.max(open, indent) > MAX_NESTING)
      throw fileError(path, `is nested more than ${MAX_NESTING} deep`, firstLine + index);
    return open;
  }, 0);
}

/** For a part of a list: the line at which the text starts, the key that holds it, and its first entry's index. */
export function parseYaml(path: string, text: string, firstLine = 1, where = '', firstIndex = 0): YamlValue {
  if (text.length > MAX_TREE_CHARACTERS)
    throw fileError(path, 'is larger than the limit of 16 MiB for YAML', firstLine);
  requireShallow(path, text, firstLine);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const lineOf = (offset: number): number => lineCounter.linePos(offset).line + firstLine - 1;
  const [error] = document.errors;
  if (error) throw fileError(path, `is not valid YAML: ${error.message}`, lineOf(error.pos[0]));
  return new YamlValue({ path, document, lineOf }, document.contents, where, 0, firstIndex);
}
