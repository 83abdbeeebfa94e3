/** Grains from the orientation of a plane lattice, with about one voxel for each atom. */
import { DEGREE, fromBunge } from '../crystal/orientation';
import type { PlaneLattice } from '../declaration/links';
import { InputError } from '../errors';
import { formatNumber } from '../format';
import type { Microstructure } from '../microstructure/microstructure';

/** Aluminium's, in µm. It sets only the labels of the axes: crystal plasticity has no length scale. */
export const NEIGHBOUR_DISTANCE = 2.86e-4;
/** A grain takes in the neighbours that are this close to its mean, in degrees. */
export const GRAIN_SPREAD = 2.5;
/** A grain starts only where the lattice is uniform over this many atoms each way, and so never in a boundary. */
const SEED_REACH = 2;
const MOST_LIQUID = 0.25;

/** Bunge's Φ for the face-centred cubic plane with the lattice's symmetry: (111) or (001). φ2 = 45° puts [1 −1 0] along x. */
const TILT = { triangular: Math.acos(1 / Math.sqrt(3)), square: 0 };

export function grainsOfLattice({ lattice, size, box, angles }: PlaneLattice): {
  structure: Microstructure;
  liquid: number;
} {
  const [nx, ny] = box.map((length, axis) => Math.max(1, Math.min(size[axis], Math.round(length))));
  const period = lattice === 'square' ? 90 : 60;
  const turn = (from: number, to: number): number => to - from - period * Math.round((to - from) / period);
  const at = (voxel: number, dx: number, dy: number): number =>
    (((((voxel % nx) + dx) % nx) + nx) % nx) + nx * ((((Math.floor(voxel / nx) + dy) % ny) + ny) % ny);
  const neighbours = (voxel: number, reach = 1): number[] => [
    at(voxel, reach, 0),
    at(voxel, -reach, 0),
    at(voxel, 0, reach),
    at(voxel, 0, -reach),
  ];
  const angle = Float64Array.from({ length: nx * ny }, (_, voxel) => {
    const [i, j] = [((voxel % nx) + 0.5) / nx, (Math.floor(voxel / nx) + 0.5) / ny].map((share, axis) =>
      Math.floor(share * size[axis]),
    );
    return angles[i + size[0] * j];
  });
  const liquid = angle.filter(Number.isNaN).length / angle.length;
  if (liquid > MOST_LIQUID)
    throw new InputError(`${formatNumber(100 * liquid, 2)}% of the box is still liquid. Run it for longer.`);

  const roughness = angle.map((own, voxel) =>
    Math.max(
      ...[...neighbours(voxel), ...neighbours(voxel, SEED_REACH)].map((other) =>
        Math.abs(turn(own, angle[other])),
      ),
    ),
  );
  const seeds = [...angle.keys()]
    .filter((voxel) => roughness[voxel] < GRAIN_SPREAD / 2)
    .sort((a, b) => roughness[a] - roughness[b]);
  const grain = new Int32Array(angle.length).fill(-1);
  const means: number[] = [];
  for (const seed of seeds) {
    if (grain[seed] >= 0 || neighbours(seed, SEED_REACH).some((other) => grain[other] >= 0)) continue;
    let mean = angle[seed];
    const region = [seed];
    grain[seed] = means.length;
    for (const voxel of region)
      for (const other of neighbours(voxel)) {
        if (grain[other] >= 0 || !(Math.abs(turn(mean, angle[other])) < GRAIN_SPREAD)) continue;
        grain[other] = means.length;
        mean += turn(mean, angle[other]) / region.push(other);
      }
    means.push(mean);
  }
  if (means.length === 0)
    throw new InputError('No region of the box has a uniform lattice, so it has no grains.');

  // Boundaries, cores and the last liquid go to the nearest grain.
  const front = [...grain.keys()].filter((voxel) => grain[voxel] >= 0);
  for (const voxel of front)
    for (const other of neighbours(voxel).filter((candidate) => grain[candidate] < 0)) {
      grain[other] = grain[voxel];
      front.push(other);
    }
  const structure: Microstructure = {
    size: [nx, ny, 1],
    spacing: [(NEIGHBOUR_DISTANCE * box[0]) / nx, (NEIGHBOUR_DISTANCE * box[1]) / ny, NEIGHBOUR_DISTANCE],
    yDown: false,
    phases: [{ name: 'Crystal', symmetry: 'cubic', lattice: 'fcc' }],
    phase: new Int8Array(grain.length),
    grain,
    grainCount: means.length,
    orientations: Float64Array.from(
      means.flatMap((mean) => fromBunge(mean * DEGREE, TILT[lattice], 45 * DEGREE)),
    ),
    orientationIndex: grain,
    warnings: [],
  };
  return { structure, liquid };
}
