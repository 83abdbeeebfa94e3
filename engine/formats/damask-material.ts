/** DAMASK's material.yaml: the phase and orientation of each material id of a grid. */
import { setImmediate } from 'node:timers/promises';
import type { Lattice } from '../crystal/slip-systems';
import type { Phase } from '../microstructure/microstructure';
import { requirePhaseCount } from './limits';
import { Column } from './numbers';
import { fileError, type ReadOptions } from './source-file';
import type { SourceMap } from './source-map';
import { readText } from './text';
import { parseYaml, type YamlValue } from './yaml-file';

const MAX_MATERIAL_BYTES = 2 ** 28;

export const PEARSON_SYMBOLS: Record<Lattice, string> = { fcc: 'cF', bcc: 'cI', hcp: 'hP' };

export interface DamaskMaterial {
  path: string;
  phases: Phase[];
  /** Each phase's constants, which are read only if they are wanted (see damask-phase). */
  definitions: YamlValue[];
  /** Per material id: an index into `phases`. */
  phaseOf: Int32Array;
  /** Per material id. */
  orientations: Float64Array;
}

function phaseOf(name: string, definition: YamlValue): Phase {
  const symbol = definition.optional('lattice')?.text();
  if (symbol === undefined) return { name, symmetry: 'unknown' };
  const lattice = (Object.keys(PEARSON_SYMBOLS) as Lattice[]).find((key) => PEARSON_SYMBOLS[key] === symbol);
  if (!lattice)
    throw definition.get('lattice').error(`the lattice ${symbol} is not supported, only cF, cI and hP`);
  if (lattice !== 'hcp') return { name, symmetry: 'cubic', lattice };
  return { name, symmetry: 'hexagonal', lattice, cOverA: definition.get('c/a').number() };
}

function checkHomogenization(scheme: YamlValue): void {
  scheme.allowOnly(
    ['N_constituents', 'mechanical', 'references'],
    'is not supported: only mechanics is solved',
  );
  const count = scheme.optional('N_constituents');
  if (count && count.number() !== 1) throw count.error('several constituents in a voxel are not supported');
  const type = scheme.optional('mechanical')?.optional('type');
  if (type && !['pass', 'isostrain'].includes(type.text()))
    throw type.error(`the homogenization ${type.text()} is not supported`);
}

function constituentOf(entry: YamlValue): { phase: YamlValue; orientation: number[] } {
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
  // DAMASK's passive quaternion with P = −1 has the same four numbers as Slipline's active one with P = +1.
  const orientation = constituent.get('O').numbers(4);
  const length = Math.hypot(...orientation);
  if (Math.abs(length - 1) > 0.01) throw constituent.get('O').error('is not a unit quaternion');
  return { phase: constituent.get('phase'), orientation: orientation.map((value) => value / length) };
}

const ENTRIES_PER_BATCH = 500;

/**
 * A map's file has an entry for every point, too many to hold as one YAML tree. So a plain `material` block is
 * cut out and parsed in batches. One with anchors or aliases stays in the tree.
 */
function parseInBatches(path: string, text: string): { root: YamlValue; batches: Iterable<YamlValue> } {
  const lines = text.split('\n');
  const start = lines.findIndex((line) => /^material:\s*(#.*)?$/.test(line)) + 1;
  const after = lines.findIndex((line, index) => index >= start && /^([^\s#-]|---)/.test(line));
  const block = lines.slice(start, after < 0 ? undefined : after);
  const dash = /^ *-(?= |$)/.exec(block.find((line) => /^\s*[^\s#]/.test(line)) ?? '')?.[0];
  if (start === 0 || !dash || block.some((line) => /[&*]/.test(line))) {
    const root = parseYaml(path, text);
    return { root, batches: [root.optional('material') ?? []].flat() };
  }
  const entries = block.flatMap((line, index) => (line.startsWith(dash) ? [index] : []));
  function* batches(): Generator<YamlValue> {
    for (let entry = 0; entry < entries.length; entry += ENTRIES_PER_BATCH) {
      const part = block.slice(entries[entry], entries[entry + ENTRIES_PER_BATCH]).join('\n');
      yield parseYaml(path, part, start + entries[entry] + 1, 'material', entry);
    }
  }
  const rest = `${lines.slice(0, start).join('\n')}${'\n'.repeat(block.length + 1)}${lines.slice(start + block.length).join('\n')}`;
  return { root: parseYaml(path, rest), batches: batches() };
}

export async function readDamaskMaterial(
  path: string,
  { signal }: ReadOptions = {},
): Promise<DamaskMaterial> {
  const { root, batches } = parseInBatches(path, await readText(path, MAX_MATERIAL_BYTES));
  const entries = root.get('phase').entries();
  requirePhaseCount(path, entries.length);
  const names = entries.map(([name]) => name);
  const phaseIndex = new Column(Int32Array);
  const orientations = new Column(Float64Array);
  const schemes = new Set<string>();
  for (const batch of batches) {
    await setImmediate();
    signal?.throwIfAborted();
    for (const entry of batch.items()) {
      const { phase, orientation } = constituentOf(entry);
      if (!names.includes(phase.text())) throw phase.error(`${phase.text()} is not defined under "phase"`);
      phaseIndex.push(names.indexOf(phase.text()));
      for (const value of orientation) orientations.push(value);
      schemes.add(entry.get('homogenization').text());
    }
  }
  for (const name of schemes) checkHomogenization(root.get('homogenization').get(name));
  return {
    path,
    phases: entries.map(([name, definition]) => phaseOf(name, definition)),
    definitions: entries.map(([, definition]) => definition),
    phaseOf: phaseIndex.values(),
    orientations: orientations.values(),
  };
}

/** Gives each voxel of a grid the phase and orientation of its material id. */
export function assignMaterials(gridPath: string, map: SourceMap, material: DamaskMaterial): SourceMap {
  const { materialIds } = map;
  const { path, phases, phaseOf, orientations } = material;
  if (!materialIds) throw fileError(gridPath, `has no material ids, so ${path} cannot give it orientations`);
  const largest = materialIds.reduce((most, id) => Math.max(most, id));
  if (largest >= phaseOf.length)
    throw fileError(
      path,
      `lists ${phaseOf.length} materials, but ${gridPath} uses ids up to ${largest}, counted from 0`,
    );
  const phase = map.phase.map((number, voxel) =>
    number < 0 || materialIds[voxel] < 0 ? -1 : phaseOf[materialIds[voxel]],
  );
  return { ...map, phases, phase, orientations, orientationIndex: materialIds };
}
