/** The exact solution in a layer, wave by wave: its stiffness (22), and its field from the faces' displacements. */
import type { Heap } from '../../../compute/heap';
import type { Matrix } from '../../../numerics/matrix';
import { POINT_CHUNK, SERIES_DOUBLES, SERIES_POINT_DOUBLES } from './layout';
import { Relaxation } from './relaxation';
import { BOTTOM, normalModulus, TOP, type BodyField, type ImageMethod, type Slab } from './slab';

/** A wave is dropped where it has decayed by e to this power. */
const DECAYED = 32;

/** H of Eq. (22) at X = q times the height. Each term is divided by e^(2X)/4, so nothing overflows. X may be infinite. */
export function slabMatrix(poissonRatio: number, X: number): Matrix {
  const r = 1 / (3 - 4 * poissonRatio);
  const e = 2 * Math.exp(-X);
  const [S, C, x] = [-Math.expm1(-2 * X), 1 + Math.exp(-2 * X), e > 0 ? r * e * X : 0];
  const p = (1 - r) / (S * S - x * x);
  const [h11, h22, h34] = [
    p * (S * C - x * e),
    p * (S * C + x * e),
    (p * ((1 - r) * S * S - 2 * x * x)) / (1 + r),
  ];
  const [h13, h24, h23] = [p * (x * C - S * e), -p * (x * C + S * e), p * x * S];
  return [
    [h11, -h34, h13, -h23],
    [-h34, h22, h23, h24],
    [h13, h23, h11, h34],
    [-h23, h24, h34, h22],
  ];
}

export function stiffnessOf(slab: Slab, mode: number): Matrix {
  const { period, height, halfSpace, shearModulus, poissonRatio } = slab;
  const normal = normalModulus(slab);
  const q = (2 * Math.PI * mode) / period;
  if (mode > 0)
    return slabMatrix(poissonRatio, halfSpace ? Infinity : q * height).map((row) =>
      row.map((entry) => normal * q * entry),
    );
  const [x, y] = halfSpace ? [0, 0] : [shearModulus / height, normal / height];
  return [
    [x, 0, -x, 0],
    [0, y, 0, -y],
    [-x, 0, x, 0],
    [0, -y, 0, y],
  ];
}

/**
 * Eqs. (12)–(18) in functions that decay away from each face, since the paper's hyperbolic ones cancel and overflow.
 * At a distance d = t/q from a face, u_x = (A + Bt) e^(−t) and i u_y = ±(A + B(t + κ)) e^(−t), with + for the top.
 * Returns A and B of the bottom and of the top, as real and imaginary parts: 8 numbers a mode.
 */
function decayingAmplitudes(
  { period, height, halfSpace, poissonRatio, nodes }: Slab,
  faces: Float64Array,
): Float64Array {
  const kappa = 3 - 4 * poissonRatio;
  const amplitudes = new Float64Array(faces.length);
  for (let mode = 1; 8 * mode < faces.length; mode++) {
    const X = (2 * Math.PI * mode * height) / period;
    const e = halfSpace ? 0 : Math.exp(-X);
    // Each wave stands for itself and its conjugate, except the last of an even grid.
    const weight = 2 * mode === nodes ? 0.5 : 1;
    for (let at = 8 * mode; at < 8 * mode + 2; at++)
      for (let parity = 1; parity >= -1; parity -= 2) {
        const u = faces[at + 4] + parity * faces[at],
          v = faces[at + 6] - parity * faces[at + 2];
        const [a, b, c, d] = [
          1 + parity * e,
          parity * e * X,
          1 - parity * e,
          kappa - parity * e * (X + kappa),
        ];
        const scale = weight / (a * d - b * c);
        const A = scale * (d * u - b * v),
          B = scale * (a * v - c * u);
        amplitudes[at] += parity * A;
        amplitudes[at + 2] += parity * B;
        amplitudes[at + 4] += A;
        amplitudes[at + 6] += B;
      }
  }
  return amplitudes;
}

/** Three series whose terms are fA A + fB B. `add` takes their sums at a point, as in layout.ts, and its distance from the face. */
type Factors = (q: number) => [fA: number, fB: number][];
type AddSums = (point: number, sums: Float64Array, at: number, distance: number, sign: number) => void;

function sumWaves(
  heap: Heap,
  slab: Slab,
  amplitudes: Float64Array,
  xy: Float64Array,
  factors: Factors,
  add: AddSums,
): void {
  const [count, modes, q] = [xy.length / 2, amplitudes.length / 8, (2 * Math.PI) / slab.period];
  const free = heap.scope();
  const [terms, points, sums] = [
    SERIES_DOUBLES * modes,
    SERIES_POINT_DOUBLES * count,
    SERIES_DOUBLES * count,
  ].map((size) => heap.float64(size));
  for (const face of slab.halfSpace ? [TOP] : [BOTTOM, TOP]) {
    for (let mode = 1; mode < modes; mode++)
      factors(q * mode).forEach(([fA, fB], series) => {
        const [from, to] = [8 * mode + 4 * face, SERIES_DOUBLES * mode + [0, 1, 4][series]];
        terms[to] = fA * amplitudes[from] + fB * amplitudes[from + 2];
        terms[to + 2] = fA * amplitudes[from + 1] + fB * amplitudes[from + 3];
      });
    const distanceOf = (point: number): number => Math.abs(face * slab.height - xy[2 * point + 1]);
    for (let point = 0, at = 0; point < count; point++, at += SERIES_POINT_DOUBLES) {
      const decay = q * distanceOf(point),
        size = Math.exp(-decay);
      points[at] = size * Math.cos(q * xy[2 * point]);
      points[at + 1] = size * Math.sin(q * xy[2 * point]);
      points[at + 2] = Math.min(modes - 1, Math.ceil(DECAYED / decay));
    }
    heap.run(
      'sumSeries',
      Math.ceil(count / POINT_CHUNK),
      terms.byteOffset,
      points.byteOffset,
      count,
      sums.byteOffset,
    );
    for (let point = 0; point < count; point++)
      add(point, sums, SERIES_DOUBLES * point, distanceOf(point), face === TOP ? 1 : -1);
  }
  free();
}

function greenField(heap: Heap, slab: Slab, faces: Float64Array): BodyField {
  const { shearModulus: mu, poissonRatio, height, halfSpace } = slab;
  const kappa = 3 - 4 * poissonRatio;
  const amplitudes = decayingAmplitudes(slab, faces);
  // The mean displacements of the faces give a uniform strain.
  const [topX, topY] = [faces[4], faces[7]];
  const [shear, stretch] = halfSpace ? [0, 0] : [(topX - faces[0]) / height, (topY - faces[3]) / height];
  const meanStress = (normalModulus(slab) - mu) * stretch;
  return {
    stressAt(xy) {
      const stresses = new Float64Array(1.5 * xy.length);
      for (let at = 0; at < stresses.length; at += 3) {
        stresses[at] = meanStress;
        stresses[at + 1] = mu * stretch;
        stresses[at + 2] = mu * shear;
      }
      const factors: Factors = (q) => [
        [-2 * mu * q, (1 - kappa) * mu * q],
        [0, -2 * mu * q * q],
        [0, -2 * mu * q],
      ];
      sumWaves(heap, slab, amplitudes, xy, factors, (point, sums, at, distance, sign) => {
        stresses[3 * point] -= sums[at + 6];
        stresses[3 * point + 1] -= sums[at + 2] + distance * sums[at + 3];
        stresses[3 * point + 2] -= sign * (sums[at] + distance * sums[at + 1]);
      });
      return stresses;
    },
    displacementAt(xy) {
      const displacements = xy.map((_, at) =>
        at % 2 ? topY + stretch * (xy[at] - height) : topX + shear * (xy[at + 1] - height),
      );
      const factors: Factors = (q) => [
        [1, 0],
        [0, q],
        [1, kappa],
      ];
      sumWaves(heap, slab, amplitudes, xy, factors, (point, sums, at, distance, sign) => {
        displacements[2 * point] += sums[at] + distance * sums[at + 1];
        displacements[2 * point + 1] += sign * (sums[at + 6] + distance * sums[at + 3]);
      });
      return displacements;
    },
  };
}

export function greenMethod(heap: Heap, slab: Slab, tolerance: number): ImageMethod {
  const { solve, spectra } = new Relaxation(heap, slab, tolerance, (mode) => stiffnessOf(slab, mode));
  return { solve, bodyField: (displacement) => greenField(heap, slab, spectra.faceAmplitudes(displacement)) };
}
