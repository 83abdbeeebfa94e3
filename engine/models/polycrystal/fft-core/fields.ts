/** Reads the fields of `CORE_FIELDS` from the cell's committed state. */
import { DEGREE } from '../../../crystal/orientation';
import { equivalentStrain, vonMises } from '../../../crystal/tensor';
import type { FieldValues, GridDomain } from '../../../declaration/outputs';
import { domainOf, type Microstructure } from '../../../microstructure/microstructure';
import type { Matrix } from '../../../numerics/matrix';
import { newFloats, type Allocate, type Cell, type CellSetup } from './cell';
import * as P from './points/layout';
import type { Slot } from './points/shard';

function historySlot(offset: number, components: number, precision: Slot['precision'] = 'single'): Slot {
  return { record: 'history', offset, components, precision };
}

const ORIENTATION: Slot = { record: 'crystal', offset: P.ORIENTATION, components: 4, precision: 'double' };

function perVoxel(out: Float32Array, value: (voxel: number) => number): Float32Array {
  for (let voxel = 0; voxel < out.length; voxel++) out[voxel] = value(voxel);
  return out;
}

/** The angle between each voxel's first and present orientation. */
function latticeRotation(
  cell: Cell,
  { orientations, orientationIndex }: Microstructure,
  allocate: Allocate,
): Float32Array {
  const now = cell.read(ORIENTATION, undefined, allocate);
  return perVoxel(allocate(cell.voxels), (voxel) => {
    // |q − q₀| = 2 sin(θ/4), which keeps its digits at small angles where acos does not.
    let squared = 0;
    for (let c = 0; c < 4; c++)
      squared += (now[4 * voxel + c] - Math.fround(orientations[4 * orientationIndex[voxel] + c])) ** 2;
    const angle = 4 * Math.asin(Math.min(1, Math.sqrt(squared) / 2));
    return Math.min(angle, 2 * Math.PI - angle) / DEGREE;
  });
}

/** The mean and the maximum over the voxels that have a value. */
export function fieldStatistics(values: FieldValues): [number, number] {
  let [count, sum, max] = [0, 0, -Infinity];
  for (let voxel = 0; voxel < values.length; voxel++) {
    if (Number.isNaN(values[voxel])) continue;
    count++;
    sum += values[voxel];
    max = Math.max(max, values[voxel]);
  }
  return [sum / count, max];
}

/** The grid. A generated phase has no symmetry of its own, and takes its material's. */
export function cellDomain({ microstructure, materials }: CellSetup, deformation: Matrix): GridDomain {
  const phases = microstructure.phases.map(({ name, symmetry }, index) => {
    const material = materials[index];
    if (symmetry !== 'unknown' || material.kind === 'void') return { name, symmetry };
    return { name, symmetry: material.lattice === 'hcp' ? 'hexagonal' : 'cubic' };
  });
  return { ...domainOf(microstructure), phases, deformation: deformation.flat() };
}

/** The sum of `count` hardening variables from `first`, in the phases that have the given law. */
export function sumOfVariables(cell: Cell, law: number, first: number, count: number): Float32Array {
  const values = cell.read(
    historySlot(P.HARDENING + 16 * first, count, 'double'),
    (phase) => phase.values[P.PHASE_LAW] === law,
  );
  return perVoxel(newFloats(cell.voxels), (voxel) => {
    let sum = 0;
    for (let index = 0; index < count; index++) sum += values[count * voxel + index];
    return sum;
  });
}

export function readCoreField(
  cell: Cell,
  microstructure: Microstructure,
  name: string,
  lent = false,
): FieldValues {
  const allocate = lent ? cell.lender() : newFloats;
  const read = (slot: Slot): Float32Array => cell.read(slot, undefined, allocate);
  const measure = (offset: number, of: typeof vonMises): Float32Array => {
    const tensors = read(historySlot(offset, 6));
    return perVoxel(allocate(cell.voxels), (voxel) => of(tensors, 6 * voxel));
  };
  switch (name) {
    case 'von_mises_stress':
      return measure(P.STRESS, vonMises);
    case 'stress':
      return read(historySlot(P.STRESS, 6));
    case 'equivalent_strain':
      return measure(P.STRAIN, equivalentStrain);
    case 'strain':
      return read(historySlot(P.STRAIN, 6));
    case 'cumulative_plastic_strain':
      return read(historySlot(P.CUMULATIVE_PLASTIC_STRAIN, 1));
    case 'plastic_strain':
      return read(historySlot(P.PLASTIC_STRAIN, 6));
    case 'cumulative_slip':
      return read(historySlot(P.SLIP, 1, 'double'));
    case 'lattice_rotation':
      return latticeRotation(cell, microstructure, allocate);
    case 'orientation':
      return read(ORIENTATION);
    case 'phase':
      return Int32Array.from(microstructure.phase);
    case 'grain':
      return lent ? microstructure.grain : microstructure.grain.slice();
    default:
      throw new Error(`there is no field ${name}`);
  }
}
