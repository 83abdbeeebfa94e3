/** The mesh of an Abaqus input file. Grains are the element sets of its solid sections, or else all element sets. */
import { parseNumber, quoted } from './numbers';
import { fileError } from './source-file';
import type { RawElement, RawMesh } from './source-mesh';

const MAX_GENERATED = 2 ** 24;

interface Block {
  keyword: string;
  options: Map<string, string>;
  line: number;
  rows: { cells: string[]; line: number }[];
}

function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  let continued = false;
  text.split('\n').forEach((content, index) => {
    const trimmed = content.trim();
    if (trimmed === '' || trimmed === '\x1a' || trimmed.startsWith('**')) return;
    const cells = trimmed
      .split(',')
      .map((cell) => cell.trim())
      .filter(Boolean);
    const starts = trimmed.startsWith('*');
    if (starts)
      blocks.push({
        keyword: (cells.shift() ?? '').toLowerCase().replace(/\s+/g, ' '),
        options: new Map(),
        line: index + 1,
        rows: [],
      });
    const block = blocks.at(-1);
    const heading = starts || (continued && /^[a-z]/i.test(trimmed));
    if (!heading) block?.rows.push({ cells, line: index + 1 });
    else
      for (const [name, value = ''] of cells.map((cell) => cell.split('=')))
        block?.options.set(name.trim().toLowerCase(), value.trim().replace(/^"|"$/g, ''));
    continued = heading && trimmed.endsWith(',');
  });
  return blocks;
}

export function readAbaqus(path: string, text: string): RawMesh {
  const raw: RawMesh = { format: 'Abaqus', nodes: new Map(), elements: [], faces: new Map(), warnings: [] };
  const elementSets = new Map<string, number[]>();
  const sections: string[] = [];
  /** Sets that only serve to define surfaces. */
  const internal = new Set<string>();
  const numberAt = (cell: string, line: number): number => {
    const value = parseNumber(cell);
    if (value === undefined) throw fileError(path, `has ${quoted(cell)} in place of a number`, line);
    return value;
  };
  // Names are not case-sensitive.
  const extend = (sets: Map<string, number[]>, name: string | undefined, ids: number[]): void =>
    void (name && sets.set(name.toLowerCase(), (sets.get(name.toLowerCase()) ?? []).concat(ids)));
  const membersOf = (sets: Map<string, number[]>, { rows, options }: Block): number[] =>
    rows.flatMap(({ cells, line }) => {
      if (!options.has('generate'))
        return cells.flatMap((cell) => sets.get(cell.toLowerCase()) ?? numberAt(cell, line));
      const [first, last, step = 1] = cells.map((cell) => numberAt(cell, line));
      const length = Math.floor((last - first) / step) + 1;
      if (!(length > 0 && length <= MAX_GENERATED))
        throw fileError(path, 'has a range that cannot be generated', line);
      return Array.from({ length }, (_, index) => first + index * step);
    });
  const elementsOf = ({ options, rows, line: start }: Block): RawElement[] => {
    const type = (options.get('type') ?? '').toUpperCase();
    const count = Number(/^D?C3D(\d+)/.exec(type)?.[1]);
    if (!count) return (raw.warnings.push(`Elements of type ${type} are not solids, and are left out.`), []);
    if (![4, 10, 8, 20].includes(count))
      throw fileError(path, `has elements of type ${type}. Only tetrahedra and bricks can be used`, start);
    const elements: RawElement[] = [];
    let pending: number[] = [];
    for (const [index, { cells, line }] of rows.entries()) {
      pending.push(...cells.map((cell) => numberAt(cell, line)));
      if (pending.length <= count && index + 1 < rows.length) continue;
      if (pending.length !== count + 1)
        throw fileError(path, `element ${pending[0]} does not have the ${count} nodes of ${type}`, line);
      elements.push({
        id: pending[0],
        nodes: pending.slice(1),
        shape: count === 4 || count === 10 ? 'tetrahedron' : 'hexahedron',
        grain: 0,
      });
      pending = [];
    }
    return elements;
  };

  const met = new Set<string>();
  for (const block of blocksOf(text)) {
    const { keyword, options, rows, line } = block;
    if (keyword === '*include' || options.has('input'))
      throw fileError(path, 'reads another file. Put its content in this one', line);
    if (['*part', '*instance'].includes(keyword) && met.has(keyword))
      throw fileError(path, `has more than one ${keyword.slice(1)}. Merge them into one`, line);
    met.add(keyword);
    if (keyword === '*instance' && rows.length > 0)
      raw.warnings.push('The instance is moved or turned. The part is used in its own axes.');
    if (keyword === '*node') {
      const ids = rows.map(({ cells, line: at }) => {
        const [id, x = 0, y = 0, z = 0] = cells.map((cell) => numberAt(cell, at));
        // An assembly numbers its reference points from 1 again.
        if (!met.has('*end instance')) raw.nodes.set(id, [x, y, z]);
        return id;
      });
      extend(raw.faces, options.get('nset'), ids);
    } else if (keyword === '*element') {
      const elements = elementsOf(block);
      raw.elements = raw.elements.concat(elements);
      extend(
        elementSets,
        options.get('elset'),
        elements.map(({ id }) => id),
      );
    } else if (keyword === '*nset' && (!met.has('*end instance') || options.has('instance')))
      extend(raw.faces, options.get('nset'), membersOf(raw.faces, block));
    else if (keyword === '*elset') {
      extend(elementSets, options.get('elset'), membersOf(elementSets, block));
      if (options.has('internal')) internal.add((options.get('elset') ?? '').toLowerCase());
    } else if (keyword === '*solid section') sections.push((options.get('elset') ?? '').toLowerCase());
  }
  if (met.has('*part') && !met.has('*end part'))
    raw.warnings.push('The part has no end, so the file may be cut short.');

  // Where sets overlap, the smaller one counts. Elements in no set form the last grain.
  const sets = (
    sections.length > 0 ? sections : [...elementSets.keys()].filter((name) => !internal.has(name))
  ).map((name, grain) => ({
    grain,
    ids: elementSets.get(name) ?? [],
  }));
  const grainOf = new Map(
    sets
      .sort((a, b) => b.ids.length - a.ids.length)
      .flatMap(({ grain, ids }) => ids.map((id) => [id, grain])),
  );
  for (const element of raw.elements) element.grain = grainOf.get(element.id) ?? sets.length;
  return raw;
}
