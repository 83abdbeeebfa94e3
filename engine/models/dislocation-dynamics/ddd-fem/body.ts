/** The solid: its outer shape and what fills it. Lengths are in nm, from its centre. */
import { DEGREE } from '../../../crystal/orientation';
import type { Vector3 } from '../../../declaration/outputs';
import { refuse } from '../../../errors';
import { ellipsoidSurface, type Surface } from '../../../fem/meshing/surfaces';
import { formatNumber } from '../../../format';
import { drawGrains } from '../../../microstructure/draw-grains';
import { seededRandom } from '../../../numerics/random';
import { distance, plus, scaled } from '../../../numerics/vector3';
import type { Box } from '../ddd-core/network';
import { materialOf, type Material } from './materials';
import type { Parameters } from './schema';

export interface Layer {
  bottom: number;
  top: number;
  material: number;
  /** Whether lines glide through its lower interface. */
  passable: boolean;
}

export interface Inclusion {
  centre: Vector3;
  semiAxes: Vector3;
  surface: Surface;
  /** −1 for a void. */
  material: number;
}

export interface Body {
  size: Vector3;
  periodic: boolean[];
  /** The side of a pillar, whose axis is z. */
  pillar?: Surface;
  /** Its top and bottom are held. */
  gripped: boolean;
  /** The crystal's, then those of the layers or of the other grains, then the precipitates'. */
  materials: Material[];
  /** From the top down. The last is the crystal. */
  layers: Layer[];
  /** The seeds of Voronoi grains, whose materials have the same numbers. Empty for a single grain. */
  grains: Vector3[];
  inclusions: Inclusion[];
}

export const boxOf = ({ size }: Body): Box => ({ low: scaled(size, -0.5), high: scaled(size, 0.5) });

function layersOf({ layers }: Parameters['material'], height: number): Layer[] {
  let top = height / 2;
  const stacked = layers.map(({ thickness, passable }, at) => ({
    top,
    bottom: (top -= thickness),
    material: at + 1,
    passable,
  }));
  if (top < -0.4999 * height)
    refuse(
      ['material', 'layers'],
      `they are ${formatNumber(height / 2 - top)} nm thick together, which must be less than the body’s height of ${height} nm`,
    );
  return [...stacked, { top, bottom: -height / 2, material: 0, passable: false }];
}

/** Seeds are drawn in the body, no closer to each other than half the mean spacing. */
function addGrains(
  body: Body,
  { elasticity, grains: { count, seed, firstCentre } }: Parameters['material'],
): void {
  if (count === 1) return;
  if (body.layers.length > 1 || body.periodic[0])
    refuse(
      ['material', 'grains', 'count'],
      'must be 1 in a body with layers or periodic faces, and so in the layered theory',
    );
  if (materialAt(body, firstCentre) < 0)
    refuse(['material', 'grains', 'firstCentre'], 'must lie in the body');
  const random = seededRandom(seed);
  const apart = 0.5 * Math.cbrt((body.size[0] * body.size[1] * body.size[2]) / count);
  const seeds = [firstCentre];
  for (let draws = 0; seeds.length < count; draws++) {
    const [{ centre, euler }] = drawGrains(1, random);
    const position = centre.map((share, axis) => (share - 0.5) * body.size[axis]) as Vector3;
    const crowded = seeds.some((other) => distance(other, position) < apart / (1 + draws / (100 * count)));
    if (crowded || materialAt(body, position) < 0) continue;
    seeds.push(position);
    body.materials.push(materialOf(elasticity, scaled(euler, 1 / DEGREE)));
  }
  body.grains = seeds;
}

/** A grid of longitudes and latitudes, a little outside the surface if `growth` exceeds 1. */
export function ellipsoidGrid(
  { centre, semiAxes }: Pick<Inclusion, 'centre' | 'semiAxes'>,
  growth = 1,
): Vector3[][] {
  return Array.from({ length: 17 }, (_, latitude) =>
    Array.from({ length: 33 }, (_, longitude) => {
      const [polar, azimuth] = [(Math.PI * latitude) / 16, (Math.PI * longitude) / 16];
      const unit = [
        Math.sin(polar) * Math.cos(azimuth),
        Math.sin(polar) * Math.sin(azimuth),
        Math.cos(polar),
      ];
      return plus(centre, unit.map((part, axis) => part * semiAxes[axis]) as Vector3, growth);
    }),
  );
}

function addInclusions(body: Body, inclusions: Parameters['inclusions']): void {
  inclusions.forEach((inclusion, at) => {
    const { centre, semiAxes } = inclusion;
    const surface = ellipsoidSurface(centre, semiAxes);
    if (Math.max(...semiAxes) > 10 * Math.min(...semiAxes))
      refuse(['inclusions', at, 'semiAxes'], 'the longest may be at most 10 times the shortest');
    const around = ellipsoidGrid(inclusion, 1.05).flat();
    if (around.some((point) => !isWithin(body, point)))
      refuse(['inclusions', at], 'it must lie inside the body, with 5 % of its size to spare');
    const meets = (other: Inclusion): boolean =>
      [centre, ...around].some((point) => other.surface.level(point) < 0) ||
      ellipsoidGrid(other, 1.05)
        .flat()
        .some((point) => surface.level(point) < 0);
    if (body.inclusions.some(meets))
      refuse(['inclusions', at], 'it must keep 5 % of its size away from the inclusions before it');
    const material =
      inclusion.kind === 'void'
        ? -1
        : body.materials.push(materialOf(inclusion.elasticity, inclusion.orientation)) - 1;
    body.inclusions.push({ centre, semiAxes, surface, material });
  });
}

export function bodyOf({ body: shape, material, inclusions, loading, solver }: Parameters): Body {
  const size: Vector3 = shape.shape === 'box' ? shape.size : [shape.diameter, shape.diameter, shape.height];
  const faces = solver.method === 'theory' ? 'sides' : shape.shape === 'box' ? shape.periodic : 'none';
  if (faces === 'all' && material.layers.length > 0)
    refuse(['body', 'periodic'], 'with layers, only the sides can be periodic');
  if (solver.method === 'elements' && faces !== 'none' && loading.kind === 'grips')
    refuse(['loading', 'kind'], 'a periodic body cannot be gripped; load it by a stress');
  const body: Body = {
    size,
    periodic: [faces !== 'none', faces !== 'none', faces === 'all'],
    pillar:
      shape.shape === 'pillar'
        ? ellipsoidSurface([0, 0, 0], [size[0] / 2, size[1] / 2, Infinity])
        : undefined,
    gripped: loading.kind === 'grips',
    materials: [material, ...material.layers].map((part) => materialOf(part.elasticity, part.orientation)),
    layers: layersOf(material, size[2]),
    grains: [],
    inclusions: [],
  };
  addGrains(body, material);
  addInclusions(body, inclusions);
  return body;
}

/** Inside the outer surface. */
export function isWithin({ size, pillar }: Body, point: Vector3): boolean {
  return point.every((x, axis) => Math.abs(x) <= size[axis] / 2) && !(pillar && pillar.level(point) > 0);
}

/** The material of the layer or grain at a point, whatever inclusion is there. */
export function matrixAt({ layers, grains }: Body, point: Vector3): number {
  if (grains.length === 0) return layers.find(({ bottom }) => point[2] >= bottom)?.material ?? 0;
  let [nearest, least] = [0, Infinity];
  for (let grain = 0; grain < grains.length; grain++) {
    const apart = distance(grains[grain], point);
    if (apart < least) [nearest, least] = [grain, apart];
  }
  return nearest;
}

/** The number of the material at a point, or −1 outside the solid. */
export function materialAt(body: Body, point: Vector3): number {
  if (!isWithin(body, point)) return -1;
  return body.inclusions.find(({ surface }) => surface.level(point) < 0)?.material ?? matrixAt(body, point);
}

/** The whole periods, up to `reach` of them along each periodic axis, starting with none. */
export function periodsOf({ size, periodic }: Body, reach: number): Vector3[] {
  const [xs, ys, zs] = size.map((period, axis) =>
    Array.from(
      { length: periodic[axis] ? 2 * reach + 1 : 1 },
      (_, at) => period * (at % 2 ? (at + 1) / 2 : -at / 2) + 0,
    ),
  );
  return zs.flatMap((z) => ys.flatMap((y) => xs.map((x): Vector3 => [x, y, z])));
}
