/** The `material` list of DAMASK's material.yaml. A map's has an entry for every point, too many for one YAML tree. */
import { parseNumber } from './numbers';
import { parseYaml, type YamlValue } from './yaml-file';

export interface Entry {
  homogenization: string;
  phase: string;
  /** DAMASK's passive quaternion with P = −1 has the same four numbers as Slipline's active one with P = +1. */
  orientation: number[];
}

const ENTRIES_PER_BATCH = 500;

const isUnit = (quaternion: number[]): boolean => Math.abs(Math.hypot(...quaternion) - 1) <= 0.01;

function checkedEntry(entry: YamlValue, phases: string[]): Entry {
  entry.allowOnly(['homogenization', 'constituents']);
  const constituents = entry.get('constituents').items();
  if (constituents.length !== 1)
    throw entry.error(`has ${constituents.length} constituents, and only one is supported`);
  const [constituent] = constituents;
  constituent.allowOnly(['phase', 'v', 'O', 'V_e']);
  const fraction = constituent.optional('v');
  if (fraction && Math.abs(fraction.number() - 1) > 1e-6)
    throw fraction.error('must be 1 for a single constituent');
  const stretch = constituent.optional('V_e');
  if (stretch?.items().some((row, i) => row.numbers(3).some((value, j) => value !== (i === j ? 1 : 0))))
    throw stretch.error('an initial elastic stretch is not supported');
  const orientation = constituent.get('O').numbers(4);
  if (!isUnit(orientation)) throw constituent.get('O').error('is not a unit quaternion');
  const phase = constituent.get('phase');
  if (!phases.includes(phase.text())) throw phase.error(`${phase.text()} is not defined under "phase"`);
  return { homogenization: entry.get('homogenization').text(), phase: phase.text(), orientation };
}

/** A valid entry of the usual five lines, read much faster than the YAML parser can. Anything else is left to that. */
function plainEntry(lines: string[], phases: string[]): Entry | undefined {
  const pairs = lines.filter((line) => line !== '').map((line) => /^[ -]*(\w+):(?: +([^#]*))?$/.exec(line));
  const values = new Map(pairs.map((pair) => [pair?.[1], pair?.[2]?.trimEnd() ?? '']));
  const [homogenization = '', phase = '', O = ''] = ['homogenization', 'phase', 'O'].map((key) =>
    values.get(key),
  );
  const orientation = /^\[.*\]$/.test(O)
    ? O.slice(1, -1)
        .split(',')
        .map((token) => parseNumber(token) ?? NaN)
    : [];
  const usual =
    pairs.length === 5 &&
    values.get('constituents') === '' &&
    Number(values.get('v')) === 1 &&
    /^\w+$/.test(homogenization);
  return usual && phases.includes(phase) && orientation.length === 4 && isUnit(orientation)
    ? { homogenization, phase, orientation }
    : undefined;
}

export interface MaterialDocument {
  root: YamlValue;
  batches(phases: string[]): Iterable<Entry[]>;
}

/** A plain `material` block is cut out and read in batches. One with anchors or aliases stays in the tree. */
export function parseMaterialDocument(path: string, text: string): MaterialDocument {
  const lines = text.split('\n');
  const start = lines.findIndex((line) => /^material:\s*(#.*)?$/.test(line)) + 1;
  const after = lines.findIndex((line, index) => index >= start && /^([^\s#-]|---)/.test(line));
  const block = lines.slice(start, after < 0 ? undefined : after);
  const dash = /^ *-(?= |$)/.exec(block.find((line) => /^\s*[^\s#]/.test(line)) ?? '')?.[0];
  const checked = (list: YamlValue | undefined, phases: string[]): Entry[] =>
    list?.items().map((entry) => checkedEntry(entry, phases)) ?? [];
  if (start === 0 || !dash || block.some((line) => /[&*]/.test(line))) {
    const root = parseYaml(path, text);
    return { root, batches: (phases) => [checked(root.optional('material'), phases)] };
  }
  const starts = block.flatMap((line, index) => (line.startsWith(dash) ? [index] : []));
  const linesOf = (first: number, count: number): string[] =>
    block.slice(starts[first], starts[first + count]);
  function* batches(phases: string[]): Generator<Entry[]> {
    for (let first = 0; first < starts.length; first += ENTRIES_PER_BATCH) {
      const count = Math.min(ENTRIES_PER_BATCH, starts.length - first);
      const plain = Array.from(
        { length: count },
        (_, k) => plainEntry(linesOf(first + k, 1), phases) ?? [],
      ).flat();
      if (plain.length === count) yield plain;
      else
        yield checked(
          parseYaml(path, linesOf(first, count).join('\n'), start + starts[first] + 1, 'material', first),
          phases,
        );
    }
  }
  // Blank lines keep the numbers of those after the block. They cost nothing where nothing follows.
  const tail = lines.slice(start + block.length);
  const gap = tail.length > 0 ? '\n'.repeat(block.length + 1) : '';
  return { root: parseYaml(path, `${lines.slice(0, start).join('\n')}${gap}${tail.join('\n')}`), batches };
}
