/** What is measured on a film's mesh, and sampled from it. */
import type { Vector3 } from '../../../declaration/outputs';
import type { Dislocation } from '../analysis/dislocations';
import { coresOf, vortexBurgers, winding } from '../analysis/windings';
import { DEGREE, LATTICES } from '../lattices';
import type { Film } from './film';
import { Interpolation } from './interpolation';
import { EAST, NEIGHBOURS, NORTH, NORTH_EAST } from './layout';
import { measureGradients } from './regions';
import { WAVES } from './stepper';

const lattice = LATTICES.triangular;

export function boxOf({ setup: { size, equation } }: Pick<Film, 'setup'>): Vector3 {
  return [size[0] * equation.spacing, size[1] * equation.spacing, 1];
}

/** Shares of the area, and the mean of the Swift–Hohenberg free energy of the amplitudes over the liquid's. */
export function integrals({ mesh, stepper, setup }: Film): {
  solid_fraction: number;
  polar_fraction: number;
  free_energy: number;
} {
  const { growth, meanDensity } = setup.equation;
  const areas = new Float64Array(mesh.count + 1);
  mesh.tree.forEachLeaf((i, j, level) => {
    for (let c = 0; c < 4; c++)
      areas[mesh.nodeAt(i + ((c & 1) << level), j + ((c >> 1) << level))] += (1 << (2 * level)) / 4;
  });
  stepper.applyOperator();
  const [a, g] = [mesh.amplitudes, stepper.covariant];
  let [solid, polar, energy] = [0, 0, 0];
  for (let node = 1; node <= mesh.count; node++) {
    const at = 6 * node;
    const sum = mesh.intensity(node);
    const product =
      (a[at] * a[at + 2] - a[at + 1] * a[at + 3]) * a[at + 4] -
      (a[at] * a[at + 3] + a[at + 1] * a[at + 2]) * a[at + 5];
    let density = (3 * sum - growth) * sum + 12 * meanDensity * product;
    for (let j = 0, part = at; j < 3; j++, part += 2) {
      const norm = a[part] ** 2 + a[part + 1] ** 2;
      density -= 1.5 * norm * norm;
      if (!mesh.polar[node]) density += g[part] ** 2 + g[part + 1] ** 2;
      else
        density +=
          norm *
          ((mesh.gradients[part] + WAVES[j][0]) ** 2 + (mesh.gradients[part + 1] + WAVES[j][1]) ** 2 - 1) **
            2;
    }
    if (mesh.meanModulus(node) > setup.bulk / 2) solid += areas[node];
    polar += areas[node] * mesh.polar[node];
    energy += areas[node] * density;
  }
  const area = setup.size[0] * setup.size[1];
  return { solid_fraction: solid / area, polar_fraction: polar / area, free_energy: energy / area };
}

export interface Vortex extends Dislocation {
  amplitude: number;
  polar: boolean;
}

/** The phase vortices in the solid's finest cells. No wider cell can hold one. */
export function vortices({ mesh, setup }: Film): Vortex[] {
  const { rings, count, amplitudes } = mesh;
  const { spacing } = setup.equation;
  const parts = Array.from({ length: 6 }, (_, part) => amplitudes.subarray(part));
  const found: Vortex[] = [];
  const corners = [0, 0, 0, 0];
  for (let node = 1; node <= count; node++) {
    if (mesh.level[node] > 0 || mesh.intensity(node) < 0.03 * setup.bulk ** 2) continue;
    corners[0] = 6 * node;
    corners[1] = 6 * rings[NEIGHBOURS * node + EAST];
    corners[2] = 6 * rings[NEIGHBOURS * node + NORTH_EAST];
    corners[3] = 6 * rings[NEIGHBOURS * node + NORTH];
    if (
      Math.min(corners[1], corners[2], corners[3]) === 0 ||
      Math.max(corners[1], corners[2], corners[3]) > 6 * count
    )
      continue;
    for (let j = 0; j < 3; j++) {
      const turns = winding(parts[2 * j], parts[2 * j + 1], corners);
      if (turns === 0) continue;
      const position: Vector3 = [(mesh.i[node] + 0.5) * spacing, (mesh.j[node] + 0.5) * spacing, 0];
      found.push({
        position,
        burgers: vortexBurgers(lattice, j, turns),
        amplitude: j,
        polar: corners.some((at) => mesh.polar[at / 6]),
      });
    }
  }
  return found;
}

export function dislocations(film: Film): Dislocation[] {
  return coresOf(vortices(film), lattice, boxOf(film), film.setup.equation.spacing);
}

/** ψ = ψ̄ + Σ A_j exp(i k_j·x) + c.c. (equation 5) */
export function densityAt(film: Film, amplitudes: Float64Array, x: number, y: number): number {
  let sum = 0;
  for (let j = 0; j < 3; j++) {
    const phase = WAVES[j][0] * x + WAVES[j][1] * y;
    sum += amplitudes[2 * j] * Math.cos(phase) - amplitudes[2 * j + 1] * Math.sin(phase);
  }
  return film.setup.equation.meanDensity + 2 * sum;
}

/** The mean angle in degrees from k_j to k_j + w_j, at each node; NaN where there is too little crystal. */
function rotations({ mesh, setup }: Film): Float32Array {
  const gradients = mesh.gradients.slice();
  measureGradients(mesh, setup.equation.spacing, setup.bulk, gradients);
  return Float32Array.from(mesh.polar, (_, node) => {
    if (mesh.meanModulus(node) < setup.bulk / 2) return NaN;
    let [sin, cos] = [0, 0];
    for (let j = 0; j < 3; j++) {
      // An amplitude that vanishes at a core has no phase to speak of there.
      const weight = mesh.modulus(node, j) ** 2;
      sin +=
        weight * (WAVES[j][0] * gradients[6 * node + 2 * j + 1] - WAVES[j][1] * gradients[6 * node + 2 * j]);
      cos +=
        weight *
        (1 + WAVES[j][0] * gradients[6 * node + 2 * j] + WAVES[j][1] * gradients[6 * node + 2 * j + 1]);
    }
    return Math.atan2(sin, cos) / DEGREE;
  });
}

/** A field at the points of a regular picture of the box. */
export function sampleField(film: Film, name: string, [nx, ny]: number[]): Float32Array {
  const { mesh, setup } = film;
  const { spacing } = setup.equation;
  const point = new Interpolation(mesh);
  const angles = name === 'orientation' ? rotations(film) : undefined;
  const values = new Float32Array(nx * ny);
  const valueAt = (x: number, y: number): number => {
    if (name === 'spacing') return spacing * (1 << mesh.tree.leafLevel(Math.floor(x), Math.floor(y)));
    if (name === 'density' || name === 'amplitude_1_re') {
      point.sample(x, y, spacing);
      return name === 'density'
        ? densityAt(film, point.amplitudes, x * spacing, y * spacing)
        : point.amplitudes[0];
    }
    const level = point.locate(x, y);
    if (name === 'region') return point.corners.every((node) => mesh.polar[node]) ? 1 : level === 0 ? 0 : -1;
    return point.blend((node) =>
      angles ? angles[node] : name === 'modulus_1' ? mesh.modulus(node, 0) : mesh.meanModulus(node),
    );
  };
  for (let j = 0; j < ny; j++)
    for (let i = 0; i < nx; i++)
      values[i + nx * j] = valueAt((i * setup.size[0]) / nx, (j * setup.size[1]) / ny);
  return values;
}

/** Along `axis` at `offset` on the other: the place, the mean modulus, Ψ₁ and Re A₁ at each finest spacing. */
export function cut({ mesh, setup }: Film, axis: number, offset: number): number[][] {
  const { spacing } = setup.equation;
  const point = new Interpolation(mesh);
  const across = (offset / spacing) % setup.size[1 - axis];
  return Array.from({ length: setup.size[axis] }, (_, along) => {
    point.sample(axis === 0 ? along : across, axis === 0 ? across : along, spacing);
    return [along * spacing, point.moduli.reduce((a, b) => a + b) / 3, point.moduli[0], point.amplitudes[0]];
  });
}

/** The root mean square of the gap in Ψ₁/A₀ between two films, over a picture of the box. */
export function modulusGap(film: Film, reference: Film, size: number[]): number {
  const [a, b] = [film, reference].map((each) => sampleField(each, 'modulus_1', size));
  return (
    Math.sqrt(a.reduce((sum, value, index) => sum + (value - b[index]) ** 2, 0) / a.length) / film.setup.bulk
  );
}
