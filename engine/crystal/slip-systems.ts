/** Slip systems, generated from one plane and one direction per family by the lattice's symmetry. */
import type { Vector3 } from '../declaration/outputs';
import { cross, dot, normalise } from '../numerics/vector3';

export const LATTICE_LABELS = {
  fcc: 'Face-centred cubic',
  bcc: 'Body-centred cubic',
  hcp: 'Hexagonal close-packed',
};
export type Lattice = keyof typeof LATTICE_LABELS;

interface SlipFamily {
  lattice: Lattice;
  label: string;
  /** Miller indices, or Miller–Bravais for hexagonal crystals. */
  plane: number[];
  direction: number[];
}

export const SLIP_FAMILIES = {
  'fcc-octahedral': {
    lattice: 'fcc',
    label: 'FCC octahedral {111}⟨110⟩',
    plane: [1, 1, 1],
    direction: [1, 1, 0],
  },
  'fcc-cube': { lattice: 'fcc', label: 'FCC cube {100}⟨110⟩', plane: [1, 0, 0], direction: [1, 1, 0] },
  'fcc-110': { lattice: 'fcc', label: 'FCC {110}⟨110⟩', plane: [1, 1, 0], direction: [1, 1, 0] },
  'bcc-110': { lattice: 'bcc', label: 'BCC {110}⟨111⟩', plane: [1, 1, 0], direction: [1, 1, 1] },
  'bcc-112': { lattice: 'bcc', label: 'BCC {112}⟨111⟩', plane: [1, 1, 2], direction: [1, 1, 1] },
  'bcc-123': { lattice: 'bcc', label: 'BCC {123}⟨111⟩', plane: [1, 2, 3], direction: [1, 1, 1] },
  'hcp-basal': { lattice: 'hcp', label: 'Basal ⟨a⟩', plane: [0, 0, 0, 1], direction: [2, -1, -1, 0] },
  'hcp-prismatic': {
    lattice: 'hcp',
    label: 'Prismatic ⟨a⟩',
    plane: [1, 0, -1, 0],
    direction: [2, -1, -1, 0],
  },
  'hcp-pyramidal-a': {
    lattice: 'hcp',
    label: 'Pyramidal ⟨a⟩',
    plane: [1, 0, -1, 1],
    direction: [2, -1, -1, 0],
  },
  'hcp-pyramidal-1': {
    lattice: 'hcp',
    label: 'First-order pyramidal ⟨c+a⟩',
    plane: [1, 0, -1, 1],
    direction: [2, -1, -1, 3],
  },
  'hcp-pyramidal-2': {
    lattice: 'hcp',
    label: 'Second-order pyramidal ⟨c+a⟩',
    plane: [1, 1, -2, 2],
    direction: [2, -1, -1, 3],
  },
} satisfies Record<string, SlipFamily>;
export type SlipFamilyName = keyof typeof SLIP_FAMILIES;

export const SLIP_FAMILY_LABELS = Object.fromEntries(
  Object.entries(SLIP_FAMILIES).map(([name, { label }]) => [name, label]),
) as Record<SlipFamilyName, string>;

export interface SlipSystem {
  family: SlipFamilyName;
  planeIndices: number[];
  directionIndices: number[];
  /** Unit vectors in the crystal frame. */
  normal: Vector3;
  direction: Vector3;
}

const PERMUTATIONS = ['012', '021', '102', '120', '201', '210'].map((order) => [...order].map(Number));

/** The equivalents of `indices`, one of each opposite pair, in descending lexical order. */
function equivalents(indices: number[]): number[][] {
  const hexagonal = indices.length === 4;
  const found = new Map<string, number[]>();
  for (const order of PERMUTATIONS) {
    for (let signs = 0; signs < 8; signs++) {
      const sign = (bit: number): number => ((signs >> bit) & 1 ? -1 : 1);
      // The three basal indices sum to zero, so they change sign together.
      const image = order.map((from, to) => indices[from] * sign(hexagonal ? 0 : to) + 0);
      if (hexagonal) image.push(indices[3] * sign(1) + 0);
      if ((image.find((index) => index !== 0) ?? 0) > 0) found.set(image.join(), image);
    }
  }
  return [...found.values()].sort((a, b) => a.map((index, i) => b[i] - index).find((gap) => gap !== 0) ?? 0);
}

/** The unit vector along Miller or Miller–Bravais direction indices. */
export function directionVector(indices: number[], cOverA = 1): Vector3 {
  if (indices.length === 3) return normalise(indices as Vector3);
  const [u, v, , w] = indices;
  return normalise([1.5 * u, ((u + 2 * v) * Math.sqrt(3)) / 2, w * cOverA]);
}

/** The unit normal of the plane with Miller or Miller–Bravais indices. */
export function planeNormal(indices: number[], cOverA = 1): Vector3 {
  if (indices.length === 3) return normalise(indices as Vector3);
  const [h, k, , l] = indices;
  return normalise([h, (h + 2 * k) / Math.sqrt(3), l / cOverA]);
}

/** A family's systems, plane by plane. Slip runs both ways on each. */
export function slipSystems(family: SlipFamilyName, cOverA?: number): SlipSystem[] {
  const { plane, direction } = SLIP_FAMILIES[family];
  return equivalents(plane).flatMap((planeIndices) =>
    equivalents(direction)
      .filter((candidate) => candidate.reduce((sum, index, i) => sum + index * planeIndices[i], 0) === 0)
      .map((directionIndices) => ({
        family,
        planeIndices,
        directionIndices,
        normal: planeNormal(planeIndices, cOverA),
        direction: directionVector(directionIndices, cOverA),
      })),
  );
}

export function systemCount(family: SlipFamilyName): number {
  return slipSystems(family).length;
}

export function parallel(a: Vector3, b: Vector3): boolean {
  const normal = cross(a, b);
  return dot(normal, normal) < 1e-12;
}
