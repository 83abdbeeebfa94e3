import type { Lattice } from '../crystal/slip-systems';
import type { Dataset, FieldOutput, FieldValues, GridDomain, Vector3 } from '../declaration/outputs';
import { InputError } from '../errors';

/** The phase number of a pore. It needs no material. */
export const VOID = -1;

/** The phase number of a point without a measured orientation. None is left in a structure that is ready to simulate. */
export const UNINDEXED = -2;

export interface Phase {
  name: string;
  /** `cubic`, `hexagonal`, another crystal system's name, or `unknown` when any lattice may be given to it. */
  symmetry: string;
  /** Where the source tells. */
  lattice?: Lattice;
  cOverA?: number;
  /** The lattice constant a, in ångströms. */
  latticeConstant?: number;
}

export interface QualityMap {
  output: FieldOutput;
  values: Float32Array;
}

/** A periodic grid of voxels, ready to simulate. In every array x runs fastest, then y, then z. */
export interface Microstructure {
  size: Vector3;
  /** In micrometres. */
  spacing: Vector3;
  /** A microscope's map: y runs down the picture and z into the sample. */
  yDown: boolean;
  phases: Phase[];
  /** Per voxel: an index into `phases`, or `VOID`. */
  phase: Int8Array;
  /** Per voxel: a grain number from 0, or −1 in a void. */
  grain: Int32Array;
  grainCount: number;
  /** Quaternions (see crystal/orientation) in the grid's own axes: one per grain, or one per measured point. */
  orientations: Float64Array;
  /** Per voxel: an index into `orientations`. It may be the same array as `grain`. Ignored in a void. */
  orientationIndex: Int32Array;
  /** Per voxel: how well a measured point was indexed, or an image's grey level. */
  quality?: QualityMap[];
  /** What the user should know about how it was read or made. */
  warnings: string[];
}

export function voxelCount([nx, ny, nz]: Vector3): number {
  return nx * ny * nz;
}

/** How many voxels have each phase number from 0 to `count` − 1. It also counts the voxels of grains. */
export function countLabels(labels: Int8Array | Int32Array, count: number): Int32Array {
  const counts = new Int32Array(count);
  for (let voxel = 0; voxel < labels.length; voxel++) if (labels[voxel] >= 0) counts[labels[voxel]]++;
  return counts;
}

export function countPhase(phase: Int8Array, number: number): number {
  let count = 0;
  for (let voxel = 0; voxel < phase.length; voxel++) if (phase[voxel] === number) count++;
  return count;
}

export const ORIENTATION_FIELD: FieldOutput = {
  name: 'orientation',
  label: 'Orientation',
  unit: '',
  kind: 'orientation',
};
export const PHASE_FIELD: FieldOutput = { name: 'phase', label: 'Phase', unit: '', kind: 'label' };
export const GRAIN_FIELD: FieldOutput = { name: 'grain', label: 'Grain', unit: '', kind: 'label' };

export function domainOf({ size, spacing, yDown, phases }: Microstructure): GridDomain {
  const named = phases.map(({ name, symmetry }) => ({ name, symmetry }));
  return { kind: 'grid', size, spacing, lengthUnit: 'µm', yDown, phases: named };
}

/** The orientation, phase, grain and quality maps, for viewing. */
export function datasetOf(microstructure: Microstructure): Dataset {
  const { phase, grain, orientations, orientationIndex } = microstructure;
  const orientation = new Float32Array(4 * phase.length).fill(NaN);
  for (let voxel = 0; voxel < phase.length; voxel++) {
    if (phase[voxel] < 0) continue;
    for (let c = 0; c < 4; c++) orientation[4 * voxel + c] = orientations[4 * orientationIndex[voxel] + c];
  }
  return {
    domain: domainOf(microstructure),
    fields: [
      { output: ORIENTATION_FIELD, values: orientation },
      { output: PHASE_FIELD, values: Int32Array.from(phase) },
      { output: GRAIN_FIELD, values: grain },
      ...(microstructure.quality ?? []),
    ],
  };
}

/** The orientations of a run's frame, or of any dataset that has them, as a microstructure for the writers. */
export function microstructureOfDataset({ domain, fields }: Dataset): Microstructure {
  const valuesOf = ({ name }: FieldOutput): FieldValues | undefined =>
    fields.find(({ output }) => output.name === name)?.values;
  const orientation = valuesOf(ORIENTATION_FIELD);
  if (!orientation) throw new InputError('These results have no orientations.');
  const [phases, grains] = [PHASE_FIELD, GRAIN_FIELD].map(valuesOf);
  const orientationIndex = new Int32Array(orientation.length / 4).map((_, voxel) => voxel);
  const phase = new Int8Array(orientationIndex.length).map((_, voxel) =>
    Number.isNaN(orientation[4 * voxel]) ? VOID : (phases?.[voxel] ?? 0),
  );
  const grain = orientationIndex.map((voxel) => (phase[voxel] < 0 ? -1 : (grains?.[voxel] ?? 0)));
  return {
    size: domain.size,
    spacing: domain.spacing,
    yDown: domain.yDown ?? false,
    phases: domain.phases ?? [{ name: 'Grains', symmetry: 'unknown' }],
    phase,
    grain,
    grainCount: grain.reduce((most, number) => Math.max(most, number), -1) + 1,
    orientations: Float64Array.from(orientation),
    orientationIndex,
    warnings: [],
  };
}
