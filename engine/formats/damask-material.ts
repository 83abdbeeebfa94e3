/** DAMASK's material.yaml: the phase and orientation of each material id of a grid. */
import { setImmediate } from 'node:timers/promises';
import type { Lattice } from '../crystal/slip-systems';
import type { Phase } from '../microstructure/microstructure';
import { parseMaterialDocument } from './damask-entries';
import { requirePhaseCount } from './limits';
import { Column } from './numbers';
import { fileError, type ReadOptions } from './source-file';
import type { SourceMap } from './source-map';
import { readText } from './text';
import type { YamlValue } from './yaml-file';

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

export async function readDamaskMaterial(
  path: string,
  { signal }: ReadOptions = {},
): Promise<DamaskMaterial> {
  const { root, batches } = parseMaterialDocument(path, await readText(path, MAX_MATERIAL_BYTES));
  const entries = root.get('phase').entries();
  requirePhaseCount(path, entries.length);
  const names = entries.map(([name]) => name);
  const phaseIndex = new Column(Int32Array);
  const orientations = new Column(Float64Array);
  const schemes = new Set<string>();
  for (const batch of batches(names)) {
    await setImmediate();
    signal?.throwIfAborted();
    for (const { homogenization, phase, orientation } of batch) {
      const length = Math.hypot(...orientation);
      for (const value of orientation) orientations.push(value / length);
      phaseIndex.push(names.indexOf(phase));
      schemes.add(homogenization);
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
