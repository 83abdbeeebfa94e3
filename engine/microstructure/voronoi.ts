/** Periodic Voronoi grains with random orientations and, optionally, equal spherical voids. */
import { fromBunge } from '../crystal/orientation';
import type { Vector3 } from '../declaration/outputs';
import { InputError } from '../errors';
import { seededRandom } from '../numerics/random';
import type { VoronoiGeometry } from './geometry';
import { VOID, voxelCount, type Microstructure } from './microstructure';

export interface GrainSeed {
  /** As fractions of the cell's edges. */
  centre: Vector3;
  /** Bunge angles in radians. */
  euler: Vector3;
}

/** Six draws a grain: its centre, then a uniformly random orientation. */
export function drawGrains(count: number, random: () => number): GrainSeed[] {
  return Array.from({ length: count }, () => ({
    centre: [random(), random(), random()],
    euler: [2 * Math.PI * random(), Math.acos(2 * random() - 1), 2 * Math.PI * random()],
  }));
}

function squaredDistance(a: Vector3, b: Vector3, box: Vector3): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = a[axis] - b[axis];
    sum += ((gap - Math.round(gap)) * box[axis]) ** 2;
  }
  return sum;
}

function forEachVoxel([nx, ny, nz]: Vector3, visit: (voxel: number, centre: Vector3) => void): void {
  const centre: Vector3 = [0, 0, 0];
  for (let voxel = 0; voxel < nx * ny * nz; voxel++) {
    centre[0] = ((voxel % nx) + 0.5) / nx;
    centre[1] = ((Math.floor(voxel / nx) % ny) + 0.5) / ny;
    centre[2] = (Math.floor(voxel / (nx * ny)) + 0.5) / nz;
    visit(voxel, centre);
  }
}

/** Centres at least 2.5 radii apart, by rejection. */
function drawVoids(count: number, radius: number, box: Vector3, random: () => number): Vector3[] {
  const centres: Vector3[] = [];
  for (let attempt = 0; centres.length < count; attempt++) {
    if (attempt > 1000 * count)
      throw new InputError([
        { path: ['geometry', 'porosity'], message: `is too high to keep ${count} voids apart` },
      ]);
    const candidate: Vector3 = [random(), random(), random()];
    if (centres.every((centre) => squaredDistance(centre, candidate, box) >= (2.5 * radius) ** 2))
      centres.push(candidate);
  }
  return centres;
}

export function generateVoronoi({
  size,
  spacing,
  grains,
  seed,
  voids,
  porosity,
}: VoronoiGeometry): Microstructure {
  const random = seededRandom(seed);
  const box = size.map((cells, axis) => cells * spacing[axis]) as Vector3;
  const seeds = drawGrains(grains, random);
  const radius = Math.cbrt((3 * porosity * box[0] * box[1] * box[2]) / (4 * Math.PI * voids));
  const voidCentres = drawVoids(voids, radius, box, random);

  const grain = new Int32Array(voxelCount(size));
  const phase = new Int8Array(grain.length);
  forEachVoxel(size, (voxel, centre) => {
    let nearest = Infinity;
    for (let index = 0; index < grains; index++) {
      const distance = squaredDistance(seeds[index].centre, centre, box);
      if (distance >= nearest) continue;
      nearest = distance;
      grain[voxel] = index;
    }
    if (voidCentres.some((other) => squaredDistance(other, centre, box) <= radius ** 2)) {
      phase[voxel] = VOID;
      grain[voxel] = -1;
    }
  });
  return {
    size,
    spacing,
    yDown: false,
    phases: [{ name: 'Grains', symmetry: 'unknown' }],
    phase,
    grain,
    grainCount: grains,
    orientations: Float64Array.from(seeds.flatMap(({ euler }) => fromBunge(...euler))),
    orientationIndex: grain,
    warnings: [],
  };
}
