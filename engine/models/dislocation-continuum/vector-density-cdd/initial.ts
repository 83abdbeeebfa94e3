/** Starting states. Density and slip obey ρ = m × ∇γ/b wherever a periodic slip exists. */
import type { Vector3 } from '../../../declaration/outputs';
import { erf } from '../../../numerics/error-function';
import { seededRandom } from '../../../numerics/random';
import { dot } from '../../../numerics/vector3';
import type { Crystal } from './crystal';
import type { Parameters } from './schema';
import { FRAMES } from './systems';

/** A Gaussian is cut off at this many standard deviations. */
const REACH = 6;

function gaussian(x: number, deviation: number): number {
  return Math.exp(-0.5 * (x / deviation) ** 2) / (deviation * Math.sqrt(2 * Math.PI));
}

/** A loop of `content` Burgers vectors, wrapped periodically. A positive one grows under a positive stress. */
function addLoop(
  crystal: Crystal,
  system: number,
  centre: number[],
  radius: number,
  deviation: number,
  content: number,
): void {
  const { lattice, density, slip } = crystal;
  const { m, s, e2 } = FRAMES[system];
  const spacing = lattice.position([1, 1, 1]);
  const [thickness, extent] = [REACH * deviation, radius + REACH * deviation];
  const range = (axis: number, middle: number, reach: number): number[] => [
    Math.ceil((middle - reach) / spacing[axis]),
    Math.floor((middle + reach) / spacing[axis]),
  ];
  const [[i0, i1], [j0, j1]] = [0, 1].map((axis) => range(axis, centre[axis], extent + thickness));
  for (let j = j0; j <= j1; j++)
    for (let i = i0 + ((i0 ^ j) & 1); i <= i1; i += 2) {
      const [x, y] = [i * spacing[0] - centre[0], j * spacing[1] - centre[1]];
      const [k0, k1] = range(2, centre[2] - (m[0] * x + m[1] * y) / m[2], thickness / Math.abs(m[2]));
      for (let k = k0 + ((k0 ^ j) & 1); k <= k1; k += 2) {
        const offset: Vector3 = [x, y, k * spacing[2] - centre[2]];
        const [x1, x2] = [dot(offset, s), dot(offset, e2)];
        const r = Math.hypot(x1, x2);
        if (r > extent) continue;
        const node = lattice.nodeAt(i, j, k);
        const across = content * gaussian(dot(offset, m), deviation);
        const line = r > 1e-9 * deviation ? (across * gaussian(r - radius, deviation)) / r : 0;
        density[crystal.vectorAt(system, node)] += line * x2;
        density[crystal.vectorAt(system, node) + 2] -= line * x1;
        slip[crystal.at(system, node)] +=
          (crystal.constants.burgers * across * (1 + erf((radius - r) / (Math.SQRT2 * deviation)))) / 2;
      }
    }
}

/** Sets a system from `state(position)`, which gives ρ₁, ρ₂ and γ. */
function fill(crystal: Crystal, system: number, state: (position: Vector3) => number[]): void {
  const { lattice, density, slip } = crystal;
  for (let node = 0; node < lattice.nodes; node++) {
    const at = crystal.vectorAt(system, node);
    [density[at], density[at + 2], slip[crystal.at(system, node)]] = state(
      lattice.position(lattice.siteOf(node)),
    );
  }
}

export function waveVector(box: Vector3, indices: number[]): Vector3 {
  return indices.map((index, axis) => (2 * Math.PI * index) / box[axis]) as Vector3;
}

export function initialise(crystal: Crystal, initial: Parameters['initial']): void {
  const { box, size } = crystal.lattice;
  switch (initial.kind) {
    case 'loops':
      for (const { system, centre, radius, content } of initial.loops) {
        const place = centre.map((offset, axis) => offset + box[axis] / 2);
        addLoop(crystal, system - 1, place, radius, initial.deviation * size, content);
      }
      return;
    case 'random-loops': {
      const random = seededRandom(initial.seed);
      for (let loop = 0; loop < FRAMES.length * initial.count; loop++) {
        const centre = box.map((length) => length * random());
        const radius = initial.smallestRadius + (initial.largestRadius - initial.smallestRadius) * random();
        addLoop(
          crystal,
          Math.floor(loop / initial.count),
          centre,
          radius,
          initial.deviation * size,
          loop % 2 ? -1 : 1,
        );
      }
      const scale = initial.density / crystal.measureDensity().means.reduce((sum, mean) => sum + mean);
      for (const array of [crystal.density, crystal.slip])
        array.forEach((value, at) => (array[at] = scale * value));
      return;
    }
    case 'uniform':
      return FRAMES.forEach((_, system) => fill(crystal, system, () => [initial.density, 0, 0]));
    case 'wall':
      return fill(crystal, initial.system - 1, ([x]) => {
        const offset = x - initial.position - box[0] * Math.round((x - initial.position) / box[0]);
        return [initial.density * Math.exp(-0.5 * (offset / (initial.deviation * size)) ** 2), 0, 0];
      });
    case 'wave': {
      const { s, e2 } = FRAMES[initial.system - 1];
      const k = waveVector(box, initial.indices);
      return fill(crystal, initial.system - 1, (position) => {
        const slope = (initial.slip * Math.cos(dot(k, position))) / crystal.constants.burgers;
        return [-slope * dot(k, e2), slope * dot(k, s), initial.slip * Math.sin(dot(k, position))];
      });
    }
  }
}
