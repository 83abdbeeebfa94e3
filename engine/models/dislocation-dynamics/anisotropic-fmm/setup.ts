/** The network, the crystal and the field points of a case. Lengths are in nm and stresses in MPa. */
import { fromBungeDegrees, rotate, type Quaternion } from '../../../crystal/orientation';
import { slipSystems } from '../../../crystal/slip-systems';
import type { Vector3 } from '../../../declaration/outputs';
import { refuse } from '../../../errors';
import { boundsOf, positionOf } from '../../../fem/mesh';
import type { Matrix } from '../../../numerics/matrix';
import { seededRandom } from '../../../numerics/random';
import { cross, normalise } from '../../../numerics/vector3';
import { burgersFamilies, cellCentres, type BurgersFamilies } from '../ddd-core/line-layers';
import { mediumOf, type Medium } from '../ddd-core/medium';
import { networkOf, segmentCount, type Box, type Line, type Network } from '../ddd-core/network';
import { readNetwork } from '../ddd-core/paradis-network';
import { piecesOf } from '../ddd-core/pieces';
import { isPositiveDefinite, rotatedStiffness, voigtStiffness } from '../ddd-core/stiffness';
import { pointsAlong } from '../ddd-core/stress-field';
import type { Workload } from './cost';
import type { Truncation } from './expansion';
import type { Geometry, Parameters } from './schema';

const MAX_SEGMENTS = 1_200_000;
const MAX_GRID_POINTS = 2 ** 23;
/** Beyond this the finest table of the Green's function is too coarse. */
const MAX_ANISOTROPY = 50;

export interface NetworkSetup extends Parameters {
  network: Network;
  families: BurgersFamilies;
  /** The unit of an exported ParaDiS file. */
  burgersLength: number;
  /** Its points are those of the grid, of the profile and of the user's list, in that order. */
  work: Workload;
}

const orientationOf = ({ orientation }: Parameters['material']): Quaternion => fromBungeDegrees(orientation);

function crystalStiffness({ elasticity }: Parameters['material']): Matrix {
  if (elasticity.symmetry !== 'general') return voigtStiffness(elasticity);
  const { rows } = elasticity;
  const path = ['material', 'elasticity', 'rows'];
  rows.forEach((row, i) =>
    row.forEach((value, j) => {
      if (Math.abs(value - rows[j][i]) > 1e-9 * Math.abs(rows[0][0]))
        refuse(
          path,
          `must be symmetric, but C${i + 1}${j + 1} is ${value} and C${j + 1}${i + 1} is ${rows[j][i]}`,
        );
    }),
  );
  if (!isPositiveDefinite(rows)) refuse(path, 'is not positive definite, so the crystal is unstable');
  return rows;
}

export function crystalOf({ material, solver: { method, pairAccuracy } }: Parameters): Medium {
  const { elasticity, coreRadius } = material;
  const accuracy = Math.min(pairAccuracy, method.kind === 'automatic' ? method.tolerance / 2000 : 1);
  const medium = mediumOf(
    elasticity.symmetry === 'isotropic'
      ? {
          shearModulus: elasticity.youngsModulus / (2 + 2 * elasticity.poissonRatio),
          poissonRatio: elasticity.poissonRatio,
        }
      : rotatedStiffness(crystalStiffness(material), orientationOf(material)),
    coreRadius,
    accuracy,
  );
  if (!(medium.anisotropy <= MAX_ANISOTROPY))
    refuse(
      ['material', 'elasticity'],
      `its slowest shear wave's modulus varies ${Math.round(medium.anisotropy)}-fold with direction, and the limit is ${MAX_ANISOTROPY}`,
    );
  return medium;
}

export function truncationOf(
  order: number,
  { truncation, momentOrder }: Pick<Geometry<'cell-pair'>, 'truncation' | 'momentOrder'>,
): Truncation {
  return truncation === 'triangular'
    ? { order }
    : { order, momentOrder: Math.min(momentOrder ?? Math.ceil(order / 2), order) };
}

/** Clockwise seen from the tip of the normal. */
function circle(
  { centre, normal: given, radius, burgers, sides }: Geometry<'loops'>['loops'][number],
  turn = 0,
): Line {
  const normal = normalise(given);
  const first = normalise(cross(cross(normal, Math.abs(normal[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]), normal));
  const second = cross(first, normal);
  const points = Array.from({ length: sides }, (_, corner) => {
    const angle = 2 * Math.PI * (turn + corner / sides);
    return centre.map(
      (x, axis) => x + radius * (first[axis] * Math.cos(angle) + second[axis] * Math.sin(angle)),
    ) as Vector3;
  });
  return { points, burgers, normal };
}

function loopCloud(
  { loops, sides, radius, size, systems, burgersLength, seed }: Geometry<'loop-cloud'>,
  orientation: Quaternion,
): Line[] {
  if (2 * radius >= size)
    refuse(['geometry', 'radius'], `must be less than half of the cube's edge, ${size / 2} nm`);
  const random = seededRandom(seed);
  const choices = slipSystems(systems);
  return Array.from({ length: loops }, () => {
    const { normal, direction } = choices[Math.floor(random() * choices.length)];
    const centre = [0, 1, 2].map(() => (random() - 0.5) * (size - 2 * radius)) as Vector3;
    const length = random() < 0.5 ? burgersLength : -burgersLength;
    const burgers = rotate(orientation, direction).map((part) => length * part) as Vector3;
    return circle({ centre, normal: rotate(orientation, normal), radius, burgers, sides }, random());
  });
}

function requireSegments(count: number): void {
  if (count > MAX_SEGMENTS) refuse(['geometry'], `has ${count} segments, and the limit is ${MAX_SEGMENTS}`);
}

async function buildNetwork(
  geometry: Exclude<Parameters['geometry'], { kind: 'cell-pair' }>,
  orientation: Quaternion,
): Promise<Network> {
  switch (geometry.kind) {
    case 'file':
      return readNetwork(geometry.file, geometry.burgersLength);
    case 'loop-cloud':
      requireSegments(geometry.loops * geometry.sides);
      return networkOf(loopCloud(geometry, orientation));
    case 'polygons':
      return networkOf(geometry.polygons.map(({ corners, burgers }) => ({ points: corners, burgers })));
    case 'loops':
      requireSegments(geometry.loops.reduce((sum, { sides }) => sum + sides, 0));
      geometry.loops.forEach(({ normal }, index) => {
        if (!(Math.hypot(...normal) > 0)) refuse(['geometry', 'loops', index, 'normal'], 'must not be zero');
      });
      return networkOf(geometry.loops.map((loop) => circle(loop)));
  }
}

/** A file's own box, the cloud's cube, or else the lines with a margin. */
function boxOf(geometry: Parameters['geometry'], network: Network): Box {
  if (network.periodic) return network.periodic;
  if (geometry.kind === 'loop-cloud') {
    const half = geometry.size / 2;
    return { low: [-half, -half, -half], high: [half, half, half] };
  }
  const { low, high } = boundsOf(network);
  const margin = 0.3 * Math.max(...high.map((end, axis) => end - low[axis]));
  return { low: low.map((x) => x - margin) as Vector3, high: high.map((x) => x + margin) as Vector3 };
}

function fieldPoints(
  { grid, lineFrom, lineTo, linePoints, points }: Parameters['output'],
  box: Box,
): Float64Array {
  const count = grid[0] * grid[1] * grid[2];
  if (count > MAX_GRID_POINTS)
    refuse(['output', 'grid'], `has ${count} points, and the limit is ${MAX_GRID_POINTS}`);
  if (!lineFrom !== !lineTo)
    refuse(['output', lineFrom ? 'lineTo' : 'lineFrom'], 'give both ends of the profile, or neither');
  const [, y, z] = box.low.map((start, axis) => (start + box.high[axis]) / 2);
  const all = new Float64Array(3 * (count + linePoints + points.length));
  all.set(cellCentres(box, grid));
  all.set(pointsAlong(lineFrom ?? [box.low[0], y, z], lineTo ?? [box.high[0], y, z], linePoints), 3 * count);
  all.set(points.flat(), 3 * (count + linePoints));
  return all;
}

export async function networkSetup(
  parameters: Parameters,
  geometry: Exclude<Parameters['geometry'], { kind: 'cell-pair' }>,
): Promise<NetworkSetup> {
  const { material, output } = parameters;
  const medium = crystalOf(parameters);
  const network = await buildNetwork(geometry, orientationOf(material));
  requireSegments(segmentCount(network));
  const pieces = piecesOf(network);
  const charged = pieces.owners.find((segment) => Math.hypot(...positionOf(network.burgers, segment)) > 0);
  if (charged === undefined) refuse(['geometry'], 'has no segment with a length and a Burgers vector');
  const box = boxOf(geometry, network);
  const extent = Math.max(...box.high.map((end, axis) => end - box.low[axis]));
  if (material.coreRadius < 1e-7 * extent)
    refuse(
      ['material', 'coreRadius'],
      `must be at least 10⁻⁷ of the network's size, which is ${Math.round(extent)} nm`,
    );
  return {
    ...parameters,
    network,
    families: burgersFamilies(network.burgers),
    burgersLength:
      'burgersLength' in geometry
        ? geometry.burgersLength
        : Math.hypot(...positionOf(network.burgers, charged)),
    work: { medium, box, pieces, points: fieldPoints(output, box), forces: output.forces },
  };
}
