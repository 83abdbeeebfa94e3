/** Pole figures: where a family of crystal planes points in the sample, seen along z. */
import { quaternionAt, rotate } from '../crystal/orientation';
import type { Vector3 } from '../declaration/outputs';
import { normalise } from '../numerics/vector3';

export type Projection = 'equal-area' | 'stereographic';

export interface PoleFamily {
  label: string;
  /** Unit normals in the crystal frame, one of each opposite pair. */
  normals: Vector3[];
}

const cubic = (label: string, normals: string): PoleFamily => ({
  label,
  normals: normals.split(', ').map((normal) => normalise(normal.split(' ').map(Number) as Vector3)),
});

const prism = (label: string, first: number): PoleFamily => ({
  label,
  normals: [0, 1, 2].map((k) => [
    Math.cos(first + (k * Math.PI) / 3),
    Math.sin(first + (k * Math.PI) / 3),
    0,
  ]),
});

export function poleFamilies(symmetry: string): PoleFamily[] {
  if (symmetry === 'hexagonal')
    return [
      { label: '{0001}', normals: [[0, 0, 1]] },
      prism('{1 0 −1 0}', Math.PI / 6),
      prism('{1 1 −2 0}', 0),
    ];
  if (symmetry !== 'cubic') return [];
  return [
    cubic('{100}', '1 0 0, 0 1 0, 0 0 1'),
    cubic('{110}', '1 1 0, 1 -1 0, 1 0 1, 1 0 -1, 0 1 1, 0 1 -1'),
    cubic('{111}', '1 1 1, -1 1 1, 1 -1 1, 1 1 -1'),
  ];
}

/** A unit vector's place in the unit disc. One that points down is drawn as its opposite. */
export function project([x, y, z]: Vector3, projection: Projection = 'equal-area'): [number, number] {
  const scale =
    (z < 0 ? -1 : 1) / (projection === 'equal-area' ? Math.sqrt(1 + Math.abs(z)) : 1 + Math.abs(z));
  return [x * scale, y * scale];
}

/** The poles of at most `limit` evenly spread cells. `include` picks cells, such as those of one phase. */
export function samplePoles(
  orientations: ArrayLike<number>,
  { normals }: PoleFamily,
  include: (cell: number) => boolean = () => true,
  limit = 4000,
): Vector3[] {
  const cells: number[] = [];
  for (let cell = 0; 4 * cell < orientations.length; cell++)
    if (!Number.isNaN(orientations[4 * cell]) && include(cell)) cells.push(cell);
  // A regular stride could fall in step with the grid's rows, so each pick is offset by the golden ratio.
  const stride = Math.max(1, cells.length / limit);
  return Array.from({ length: Math.min(limit, cells.length) }, (_, pick) => {
    const cell = cells[Math.floor(stride * (pick + ((pick * 0.6180339887) % 1)))];
    return normals.map((normal) => rotate(quaternionAt(orientations, cell), normal));
  }).flat();
}

/**
 * The density of poles in multiples of a random distribution, on `size` × `size` cells that cover the equal-area
 * disc, by rows from y = −1, and NaN outside it. Each pole is spread by a von Mises–Fisher kernel that falls to
 * half at `halfWidth` degrees.
 */
export function poleDensity(poles: Vector3[], size = 64, halfWidth = 7.5): Float32Array {
  const kappa = Math.LN2 / (1 - Math.cos((halfWidth * Math.PI) / 180));
  const reach = 1 - 10 / kappa;
  const flat = Float64Array.from(poles.flat());
  const density = new Float32Array(size * size).fill(NaN);
  for (let cell = 0; cell < density.length; cell++) {
    const u = (2 * (cell % size) + 1) / size - 1;
    const v = (2 * Math.floor(cell / size) + 1) / size - 1;
    const z = 1 - u * u - v * v;
    if (z < 0) continue;
    const [x, y] = [u * Math.sqrt(1 + z), v * Math.sqrt(1 + z)];
    let sum = 0;
    for (let at = 0; at < flat.length; at += 3) {
      const cosine = Math.abs(x * flat[at] + y * flat[at + 1] + z * flat[at + 2]);
      if (cosine > reach) sum += Math.exp(kappa * (cosine - 1));
    }
    density[cell] = (sum * kappa) / (1 - Math.exp(-kappa)) / Math.max(poles.length, 1);
  }
  return density;
}
