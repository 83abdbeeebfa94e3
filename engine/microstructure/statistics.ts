/** Grain sizes, boundary misorientations and phase fractions. */
import { DEGREE } from '../crystal/orientation';
import { misorientationCosine, symmetryOperators } from '../crystal/symmetry';
import { forEachNeighbourPair } from './grains';
import { histogramOf, type Histogram } from './histogram';
import { countLabels, countPhase, UNINDEXED, VOID, type Microstructure } from './microstructure';

export interface Statistics {
  /** Those that have voxels. */
  grains: number;
  /** Shares of the whole grid. */
  phases: { name: string; fraction: number }[];
  voidFraction: number;
  unindexedFraction: number;
  /** Of the circle with a grain's area in a map, or the sphere with its volume, in micrometres. */
  diameter: { mean: number; median: number; meanByVolume: number; byNumber: Histogram; byVolume: Histogram };
  /** In degrees, over the voxel faces between grains of one phase. Faces across the cell's edges are left out. */
  misorientation: Histogram;
}

const SIZE_BINS = 30;
const DEGREES_PER_BIN = 2.5;
const LARGEST_ANGLE: Record<string, number | undefined> = { cubic: 65, unknown: 65, hexagonal: 95 };

function diameters(
  { size, spacing: [dx, dy, dz] }: Microstructure,
  voxels: Int32Array,
): Statistics['diameter'] {
  const values = Float64Array.from(voxels, (count) =>
    size[2] === 1
      ? 2 * Math.sqrt((count * dx * dy) / Math.PI)
      : Math.cbrt((6 * count * dx * dy * dz) / Math.PI),
  );
  const total = voxels.reduce((sum, count) => sum + count, 0);
  const shares = Float64Array.from(voxels, (count) => count / total);
  const range: [number, number] = [0, values.at(-1) ?? 1];
  return {
    mean: values.reduce((sum, value) => sum + value / values.length, 0),
    median: ((values[(values.length - 1) >> 1] ?? 0) + (values[values.length >> 1] ?? 0)) / 2,
    meanByVolume: values.reduce((sum, value, index) => sum + value * shares[index], 0),
    byNumber: histogramOf(values, SIZE_BINS, range),
    byVolume: histogramOf(values, SIZE_BINS, range, shares),
  };
}

function misorientations({
  size,
  phases,
  phase,
  grain,
  orientations,
  orientationIndex,
}: Microstructure): Histogram {
  const largest = Math.max(65, ...phases.map(({ symmetry }) => LARGEST_ANGLE[symmetry] ?? 180));
  const histogram = histogramOf([], largest / DEGREES_PER_BIN, [0, largest]);
  const operators = phases.map(({ symmetry }) => symmetryOperators(symmetry));
  forEachNeighbourPair({ size }, (a, b) => {
    if (grain[a] === grain[b] || phase[a] < 0 || phase[a] !== phase[b]) return;
    const cosine = misorientationCosine(
      orientations,
      orientationIndex[a],
      orientationIndex[b],
      operators[phase[a]],
    );
    histogram.counts[
      Math.min(Math.floor((2 * Math.acos(cosine)) / DEGREE / DEGREES_PER_BIN), histogram.counts.length - 1)
    ]++;
  });
  return histogram;
}

export function statisticsOf(structure: Microstructure): Statistics {
  const { phases, phase, grain, grainCount } = structure;
  const voxels = countLabels(grain, grainCount)
    .filter((count) => count > 0)
    .sort();
  const counts = countLabels(phase, phases.length);
  return {
    grains: voxels.length,
    phases: phases.map(({ name }, index) => ({ name, fraction: counts[index] / phase.length })),
    voidFraction: countPhase(phase, VOID) / phase.length,
    unindexedFraction: countPhase(phase, UNINDEXED) / phase.length,
    diameter: diameters(structure, voxels),
    misorientation: misorientations(structure),
  };
}
