/** The mesh of a case, with a material and an orientation for each element. */
import { fromBunge, fromBungeDegrees, quaternionAt, type Quaternion } from '../../../crystal/orientation';
import type { Vector3 } from '../../../declaration/outputs';
import { InputError } from '../../../errors';
import { refineUniformly } from '../../../fem/hierarchy';
import { brickMesh, toTetrahedra, type Mesh } from '../../../fem/mesh';
import { readMesh } from '../../../formats/read-mesh';
import { buildMicrostructure } from '../../../microstructure/build';
import { voxelCount } from '../../../microstructure/microstructure';
import { seededRandom } from '../../../numerics/random';
import type { Alloy } from './alloy';
import type { SpecimenGeometry } from './schema';

const MAX_BRICKS = 100_000;

export interface Specimen {
  mesh: Mesh;
  /** For each element. */
  phases: Int32Array;
  orientationOf(element: number): Quaternion;
  /** Whether each eight consecutive tetrahedra have one parent. */
  siblings: boolean;
  warnings: string[];
}

function admit(size: Vector3): void {
  if (voxelCount(size) > MAX_BRICKS)
    throw new InputError([
      {
        path: ['geometry'],
        message: `has ${voxelCount(size)} voxels, and finite elements take at most ${MAX_BRICKS}. Crop or coarsen it`,
      },
    ]);
}

function withOrientations(
  mesh: Mesh,
  { orientations, seed }: { orientations: number[][]; seed: number },
  own?: Float64Array,
): Specimen {
  if (orientations.length > mesh.grainCount)
    throw new InputError([
      {
        path: ['geometry', 'orientations'],
        message: `has ${orientations.length} entries, but there are ${mesh.grainCount} grains`,
      },
    ]);
  const random = seededRandom(seed);
  const table = Array.from({ length: mesh.grainCount }, (_, grain) => {
    const drawn = fromBunge(2 * Math.PI * random(), Math.acos(2 * random() - 1), 2 * Math.PI * random());
    return orientations[grain]
      ? fromBungeDegrees(orientations[grain])
      : own
        ? quaternionAt(own, grain)
        : drawn;
  });
  return {
    mesh,
    phases: new Int32Array(mesh.grain.length),
    orientationOf: (element) => table[mesh.grain[element]],
    siblings: false,
    warnings: [],
  };
}

/** Two mirrored cubes of five tetrahedra, refined twice. */
function bicrystalMesh(): Mesh {
  const cubes = brickMesh([1, 1, 2], [1, 1, 1], (voxel) => voxel);
  const lower = ['0124', '3217', '5471', '6742', '1247'].map((corners) => [...corners].map(Number));
  const upper = lower.map(([a, b, c, d]) => [b, a, c, d].map((node) => (node < 4 ? node + 8 : node)));
  const grain = Int32Array.from({ length: 10 }, (_, element) => (element < 5 ? 0 : 1));
  return refineUniformly(
    refineUniformly({
      ...cubes,
      shape: 'tetrahedron',
      cells: Int32Array.from([...lower, ...upper].flat()),
      grain,
    }),
  );
}

export async function loadSpecimen(geometry: SpecimenGeometry, alloys: Alloy[]): Promise<Specimen> {
  if (geometry.source === 'bicrystal')
    return {
      ...withOrientations(bicrystalMesh(), { orientations: [geometry.lower, geometry.upper], seed: 1 }),
      siblings: true,
    };
  if (geometry.source === 'bricks') {
    const { grains, divisions, box } = geometry;
    const size = grains.map((count) => count * divisions) as Vector3;
    admit(size);
    const mesh = brickMesh(size, box.map((length, axis) => length / size[axis]) as Vector3, (_, at) => {
      const [i, j, k] = at.map((index) => Math.floor(index / divisions));
      return i + grains[0] * (j + grains[1] * k);
    });
    return withOrientations(mesh, geometry);
  }
  if (geometry.source === 'mesh') {
    const { mesh, orientations, warnings, defect } = await readMesh(geometry.path);
    if (defect)
      throw new InputError([{ path: ['geometry', 'path'], message: `${geometry.path}: ${defect}` }]);
    const missing = orientations ? 0 : mesh.grainCount - geometry.orientations.length;
    if (missing > 0)
      warnings.push(
        `The file has no orientations, so ${missing} of its ${mesh.grainCount} grains have random ones.`,
      );
    return {
      ...withOrientations(
        { ...mesh, nodes: mesh.nodes.map((x) => x * geometry.scale) },
        geometry,
        orientations,
      ),
      warnings,
    };
  }
  const { size, spacing, phase, phases, grain, orientations, orientationIndex, warnings } =
    await buildMicrostructure(geometry, { admit });
  admit(size);
  if (alloys.length > 1 && alloys.length < phases.length)
    throw new InputError([
      { path: ['materials'], message: `needs one entry, or one for each of the ${phases.length} phases` },
    ]);
  const solid = Int32Array.from(phase.keys()).filter((voxel) => phase[voxel] >= 0);
  return {
    mesh: brickMesh(size, spacing, (voxel) => (phase[voxel] < 0 ? -1 : grain[voxel])),
    phases: solid.map((voxel) => (alloys.length > 1 ? phase[voxel] : 0)),
    orientationOf: (element) => quaternionAt(orientations, orientationIndex[solid[element]]),
    siblings: false,
    warnings: [
      ...warnings,
      ...(alloys.length < phases.length ? [`All ${phases.length} phases are given the one material.`] : []),
    ],
  };
}

export function inTetrahedra(specimen: Specimen): Specimen {
  if (specimen.mesh.shape === 'tetrahedron') return specimen;
  const mesh = toTetrahedra(specimen.mesh);
  const brickOf = (element: number): number => Math.floor(element / 6);
  return {
    ...specimen,
    mesh,
    phases: mesh.grain.map((_, element) => specimen.phases[brickOf(element)]),
    orientationOf: (element) => specimen.orientationOf(brickOf(element)),
  };
}
