/** A case in the solver's units: nm, ps and MPa. */
import { DEGREE, fromBungeDegrees } from '../../../crystal/orientation';
import type { Vector3 } from '../../../declaration/outputs';
import { refuse } from '../../../errors';
import type { BrickMesh } from '../../../fem/bricks/brick';
import { boxMesh, cylinderMesh } from '../../../fem/bricks/mapped';
import { formatNumber } from '../../../format';
import { mean } from '../../../numerics/statistics';
import { scaled } from '../../../numerics/vector3';
import type { Box } from '../ddd-core/network';
import type { IsotropicModuli } from '../ddd-core/stiffness';
import { cube, cylinder, type Body } from './body';
import { planeOf, ring, type Loop } from './loop';
import type { Parameters, Wire } from './schema';
import { calibratedWidth, selfStresses, type Ring } from './self-stress';
import { placeSources, type Source } from './sources';

/** The pair sums are direct, so a step with this many takes about a minute. */
export const MAX_MONOPOLES = 50_000;
const MAX_BRICKS = { quadratic: 12_000, linear: 70_000 };
const NODES = { quadratic: 20, linear: 8 } as const;

export interface Setup extends Parameters {
  moduli: IsotropicModuli;
  /** In MPa ps. */
  drag: number;
  /** A new loop, the width of its core, and the self-stress of each of its monopoles. */
  ring: Ring;
  width: number;
  selfStresses: number[];
  body?: Body;
  mesh?: BrickMesh;
  /** What the view shows. */
  box: Box;
  loops: Loop[];
  sources: Source[];
  /** The resolved stress at which a source fires, whether that includes the loops' own, and how far its last loop must be. */
  nucleation: { stress: number; total: boolean; clearance: number };
  /** In radians per ps; 0 for a single loop. */
  twistRate: number;
  /** σ13, which is resolved on a single loop. */
  shearStress: number;
}

type Specimen = Pick<Setup, 'body' | 'mesh' | 'box' | 'loops' | 'sources'>;

function coreWidth({ core, burgersLength }: Parameters['material'], shape: Ring): number {
  const width = core.width * burgersLength;
  if (core.kind === 'given') return width;
  const radius = core.kind === 'scaled' ? core.referenceRadius : shape.radius;
  const calibrated = radius > 4 * width ? calibratedWidth({ ...shape, radius }, width) : NaN;
  if (!(calibrated > 0))
    refuse(
      ['material', 'core', 'width'],
      `no core gives a loop of ${formatNumber(radius)} nm that strength. The radius must exceed four widths`,
    );
  return (calibrated * shape.radius) / radius;
}

function requireBricks(count: number, element: keyof typeof NODES): void {
  if (count > MAX_BRICKS[element])
    refuse(['geometry', 'mesh'], `has ${count} bricks, and the limit for these is ${MAX_BRICKS[element]}`);
}

function wireSpecimen(
  { diameter, aspect, orientation, sources, mesh }: Wire,
  { radius, monopoles, burgersLength }: Ring,
): Specimen {
  const body = cylinder(diameter / 2, aspect * diameter);
  const count =
    sources.density > 0
      ? Math.max(Math.round((1e-18 * sources.density * body.volume) / (2 * Math.PI * radius)), 1)
      : 0;
  if (count * monopoles > MAX_MONOPOLES)
    refuse(
      ['geometry', 'sources', 'density'],
      `gives ${count} sources of ${monopoles} monopoles, and the limit is ${MAX_MONOPOLES} monopoles`,
    );
  requireBricks(mesh.core * (mesh.core + 4 * mesh.rings) * mesh.layers, mesh.element);
  const turn = fromBungeDegrees(orientation);
  return {
    body,
    box: body.box,
    mesh: cylinderMesh(diameter / 2, aspect * diameter, mesh, NODES[mesh.element]),
    loops: [],
    sources: placeSources(body, { ...sources, count, exclusion: 2 * radius }, turn, burgersLength),
  };
}

/** The loop lies in the plane z = 0, with b along x. */
function loopSpecimen(
  geometry: Exclude<Parameters['geometry'], Wire>,
  { radius, monopoles, burgersLength }: Ring,
): Specimen {
  const origin: Vector3 = [0, 0, 0];
  const loops = [
    ring(planeOf(origin, [0, 0, 1], [1, 0, 0]), origin, radius, monopoles, [burgersLength, 0, 0]),
  ];
  if (geometry.kind === 'infinite')
    return {
      box: { low: scaled([3, 3, 0.5], -radius), high: scaled([3, 3, 0.5], radius) },
      loops,
      sources: [],
    };
  const {
    side,
    mesh: { divisions, element },
  } = geometry;
  if (2 * radius >= side)
    refuse(['geometry', 'radius'], `must be less than half of the cube's edge, ${side / 2} nm`);
  requireBricks(divisions ** 3, element);
  const body = cube(side);
  return {
    body,
    box: body.box,
    mesh: boxMesh([side, side, side], [divisions, divisions, divisions], NODES[element]),
    loops,
    sources: [],
  };
}

export function setupOf(parameters: Parameters): Setup {
  const { geometry, material, loading, solver } = parameters;
  const isWire = geometry.kind === 'wire';
  if (isWire !== (loading.kind === 'torsion'))
    refuse(['loading', 'kind'], isWire ? 'a wire is loaded in torsion' : 'a single loop is loaded in shear');
  const { shearModulus, poissonRatio, burgersLength } = material;
  const moduli = { shearModulus, poissonRatio };
  const size = isWire
    ? { radius: geometry.sources.radius * geometry.diameter, monopoles: geometry.sources.monopoles }
    : geometry;
  const shape: Ring = { ...moduli, burgersLength, radius: size.radius, monopoles: size.monopoles };
  const width = coreWidth(material, shape);
  if (2 * width > shape.radius)
    refuse(
      ['material', 'core'],
      `is ${formatNumber(width)} nm wide, and must be less than half of the loop's radius, ${formatNumber(shape.radius)} nm`,
    );
  const own = selfStresses(shape, width, solver.selfForce);
  return {
    ...parameters,
    ...(isWire ? wireSpecimen(geometry, shape) : loopSpecimen(geometry, shape)),
    moduli,
    drag: 1e6 * material.drag,
    ring: shape,
    width,
    selfStresses: own,
    nucleation: isWire
      ? {
          stress: geometry.sources.strength * mean(own),
          total: geometry.sources.criterion === 'total',
          clearance: geometry.sources.clearance * shape.radius,
        }
      : { stress: Infinity, total: true, clearance: 0 },
    twistRate: loading.kind === 'torsion' ? 1e-3 * DEGREE * loading.twistRate : 0,
    shearStress: loading.kind === 'shear' ? loading.stress * (loading.unit === 'MPa' ? 1 : mean(own)) : 0,
  };
}
