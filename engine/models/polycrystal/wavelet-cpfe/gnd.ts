/** Hardening by geometrically necessary dislocations, from the curl of Fp. */
import type { Vector3 } from '../../../declaration/outputs';
import type { Hierarchy } from '../../../fem/hierarchy';
import {
  apply,
  determinant3,
  inner,
  invert,
  matrixOf,
  product,
  transpose,
  type Matrix,
} from '../../../numerics/matrix';
import { cross, dot } from '../../../numerics/vector3';
import type { Alloy } from '../cpfe-core/alloy';
import { systemsOf } from '../cpfe-core/law';
import type { Parameters } from './schema';

/** Σ b ⊗ (b, Fp) over some leaves, with b = (1, x, y, z) at their centroids: four rows of 13. */
type Moments = Float64Array;

/** The linear fit's value at `position`; nothing if the centroids nearly lie in a plane. */
function fitted(moments: Moments, position: number[]): number[] | undefined {
  const mean = Array.from(moments.subarray(0, 13), (sum) => sum / moments[0]);
  const covariance = (i: number, column: number): number =>
    moments[13 * (i + 1) + column] / moments[0] - mean[i + 1] * mean[column];
  const spread = matrixOf(3, (i, j) => covariance(i, j + 1));
  if (
    moments[0] < 4 ||
    !(determinant3(spread) > 0.02 * ((spread[0][0] + spread[1][1] + spread[2][2]) / 3) ** 3)
  )
    return undefined;
  const weights = apply(
    invert(spread),
    position.map((x, axis) => x - mean[axis + 1]),
  );
  return mean
    .slice(4)
    .map(
      (value, entry) =>
        value + weights.reduce((sum, weight, i) => sum + weight * covariance(i, entry + 4), 0),
    );
}

/**
 * Nye's tensor Λ_ij = ε_jkl ∂_k Fp_il of each leaf. Fp is recovered at the nodes within each grain by a linear fit over
 * the leaves around them, and over the next ring too where those are too few.
 */
export function nyeTensors(hierarchy: Hierarchy, leaves: number[], plastic: number[][]): Matrix[] {
  const { corners, nodes, roots, mesh } = hierarchy;
  const keysOf = (leaf: number): number[] =>
    corners.slice(4 * leaf, 4 * leaf + 4).map((node) => node * mesh.grainCount + mesh.grain[roots[leaf]]);
  const placeOf = (key: number): number[] =>
    [0, 1, 2].map((axis) => nodes[3 * Math.floor(key / mesh.grainCount) + axis] - nodes[axis]);
  const around = new Map<number, { moments: Moments; leaves: number[] }>();
  leaves.forEach((leaf, point) => {
    const places = keysOf(leaf).map(placeOf);
    const row = [
      1,
      ...[0, 1, 2].map((axis) => places.reduce((sum, place) => sum + place[axis] / 4, 0)),
      ...plastic[point],
    ];
    for (const key of keysOf(leaf)) {
      const entry = around.get(key) ?? { moments: new Float64Array(52), leaves: [] };
      around.set(key, entry);
      entry.leaves.push(leaf);
      for (let i = 0; i < 4; i++) for (let j = 0; j < 13; j++) entry.moments[13 * i + j] += row[i] * row[j];
    }
  });
  const recovered = new Map<number, number[]>();
  for (const [key, { moments, leaves: own }] of around) {
    const wider = (): Moments => {
      const sum = new Float64Array(52);
      for (const other of new Set(own.flatMap(keysOf)))
        around.get(other)?.moments.forEach((value, at) => (sum[at] += value));
      return sum;
    };
    recovered.set(
      key,
      fitted(moments, placeOf(key)) ??
        fitted(wider(), placeOf(key)) ??
        Array.from(moments.subarray(4, 13), (sum) => sum / moments[0]),
    );
  }
  const g = new Float64Array(12);
  return leaves.map((leaf) => {
    hierarchy.gradientsOf(leaf, g);
    const values = keysOf(leaf).map((key) => recovered.get(key) as number[]);
    return matrixOf(3, (i, j) => {
      const [k, l] = [(j + 1) % 3, (j + 2) % 3];
      return values.reduce(
        (sum, fp, corner) => sum + g[3 * corner + k] * fp[3 * i + l] - g[3 * corner + l] * fp[3 * i + k],
        0,
      );
    });
  });
}

/** From Nye's tensor in the crystal's axes: the additions to each athermal, then each thermal resistance. */
export function obstacleLaw(
  alloy: Alloy,
  { passing, width, jump, energy, shearModulus }: Parameters['gnd'],
): (nye: Matrix) => number[] {
  const systems = systemsOf(alloy);
  const kinds = systems.flatMap(({ direction, normal, burgersVector }) =>
    [direction, cross(normal, direction)].map((line: Vector3) => ({
      line,
      dyad: direction.flatMap((m) => line.map((t) => 1e-3 * burgersVector * m * t)),
    })),
  );
  // The densities of least norm. The small shift serves crystals whose systems do not span all nine components.
  const dyads = kinds.map(({ dyad }) => dyad);
  const gram = product(transpose(dyads), dyads);
  const shift = 1e-10 * gram.reduce((sum, row, i) => sum + row[i], 0);
  const split = product(
    dyads,
    invert(gram.map((row, i) => row.map((value, j) => value + (i === j ? shift : 0)))),
  );
  const cosines = systems.map(({ normal }) => kinds.map(({ line }) => Math.abs(dot(normal, line))));
  const sines = cosines.map((row) => row.map((cosine) => Math.sqrt(Math.max(0, 1 - cosine ** 2))));
  const burgers = systems.map(({ burgersVector }) => 1e-3 * burgersVector);
  return (nye) => {
    const densities = apply(split, nye.flat()).map(Math.abs);
    return [
      ...burgers.map((b, system) => passing * shearModulus * b * Math.sqrt(inner(sines[system], densities))),
      ...burgers.map(
        (b, system) =>
          (1e12 * energy * Math.sqrt(inner(cosines[system], densities))) / (width * jump * b * b),
      ),
    ];
  };
}
