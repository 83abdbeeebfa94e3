/** Green functions of lattices of nearest-neighbour springs: L_h G = δ, with G(0) = 0. */
import { gaussLegendre } from '../../numerics/legendre';
import { positionOf, type Dimension, type Site } from './lattice';

/** Forces on sites, with their components interleaved. */
export interface Forces {
  sites: Site[];
  values: Float64Array;
}

export interface GreenFunction {
  /** G at an offset, by rows. */
  at(offset: Site): number[];
  /** The displacements Σ G(ξ − η) f(η) of the targets ξ. */
  displace(forces: Forces, targets: Site[]): Float64Array;
}

type Complex = [number, number];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const inverse = ([a, b]: Complex): Complex => [a / (a * a + b * b), -b / (a * a + b * b)];

/** The principal root in the upper half plane, with both parts to full relative precision. */
function root([a, b]: Complex): Complex {
  const larger = Math.sqrt((Math.hypot(a, b) + Math.abs(a)) / 2);
  return a >= 0 ? [larger, b / (2 * larger)] : [b / (2 * larger), larger];
}

/**
 * k̄G as xx, xy, yy at the sites with X = 2m + n from 0 to 2 `reach`, for the rows n from 0 to `rows`.
 *
 * G is the Brillouin-zone mean of (cos k·ξ − 1) D(k)⁻¹. With k·ξ = Xp + nq, det D is a quadratic in cos q with the roots
 * c = cos p + 2 sin²p e^{±ip}, so the mean over q is a residue. With w = √(c² − 1), z = c − w and h = (zⁿ cos Xp − 1)/w,
 * what is left are the means over 0 < p < π/2 of
 *
 *   xx: Im(e^{2ip} h) / (2 sin p),   yy: Im((e^{2ip} − 4) h) / (6 sin p),   xy: −sin Xp Im zⁿ / (2√3 sin²p).
 *
 * These are smooth at p = 0, so a Gauss rule that resolves cos Xp gives them to rounding error.
 */
function triangularQuadrant(reach: number, rows: number): Float64Array {
  const columns = 2 * reach + 1;
  const table = new Float64Array(3 * columns * (rows + 1));
  const { points, weights } = gaussLegendre(reach + 40);
  points.forEach((point, index) => {
    const [p, weight] = [(Math.PI / 4) * (point + 1), weights[index] / 2];
    const sin = Math.sin(p);
    const below: Complex = [2 * sin * sin * Math.cos(p) - 2 * Math.sin(p / 2) ** 2, 2 * sin ** 3];
    const w = times(root(below), root([below[0] + 2, below[1]]));
    const z = inverse([1 + below[0] + w[0], below[1] + w[1]]);
    const xx = times([Math.cos(2 * p), Math.sin(2 * p)], inverse([2 * sin * w[0], 2 * sin * w[1]]));
    const yy = times([Math.cos(2 * p) - 4, Math.sin(2 * p)], inverse([6 * sin * w[0], 6 * sin * w[1]]));
    const cosines = new Float64Array(columns).map((_, x) => Math.cos(x * p));
    const sines = new Float64Array(columns).map((_, x) => Math.sin(x * p));
    let power: Complex = [1, 0];
    for (let n = 0; n <= rows; n++, power = times(power, z)) {
      const [alongX, alongY] = [times(xx, power)[1], times(yy, power)[1]];
      const across = -power[1] / (2 * Math.sqrt(3) * sin * sin);
      for (let x = n % 2; x < columns; x += 2) {
        const at = 3 * (n * columns + x);
        table[at] += weight * (alongX * cosines[x] - xx[1]);
        table[at + 1] += weight * across * sines[x];
        table[at + 2] += weight * (alongY * cosines[x] - yy[1]);
      }
    }
  });
  return table;
}

/** Tabulated for offsets up to `reach` lattice constants long. */
function triangularGreen(stiffness: number, reach: number): GreenFunction {
  const span = Math.ceil(1.16 * reach);
  const quadrant = triangularQuadrant(reach, span);
  // The whole plane is stored, so that an offset's place is the difference of its ends' places.
  const placeOf = ([m, n]: Site): number => 3 * (n * (2 * span + 1) + m);
  const centre = placeOf([span, span]);
  const table = new Float64Array(2 * centre + 3).fill(NaN);
  for (let n = -span; n <= span; n++)
    for (let m = -span; m <= span; m++) {
      const x = 2 * m + n;
      if (Math.abs(x) > 2 * reach) continue;
      const [from, to] = [3 * (Math.abs(n) * (2 * reach + 1) + Math.abs(x)), centre + placeOf([m, n])];
      table[to] = quadrant[from] / stiffness;
      table[to + 1] = (Math.sign(x * n) * quadrant[from + 1]) / stiffness;
      table[to + 2] = quadrant[from + 2] / stiffness;
    }
  return {
    at: (offset) => [0, 1, 1, 2].map((part) => table[centre + placeOf(offset) + part]),
    displace({ sites, values }, targets) {
      const sources = Int32Array.from(sites.map(placeOf));
      const u = new Float64Array(2 * targets.length);
      for (let target = 0; target < targets.length; target++) {
        const origin = centre + placeOf(targets[target]);
        let x = 0;
        let y = 0;
        for (let source = 0; source < sources.length; source++) {
          const at = origin - sources[source];
          x += table[at] * values[2 * source] + table[at + 1] * values[2 * source + 1];
          y += table[at + 1] * values[2 * source] + table[at + 2] * values[2 * source + 1];
        }
        u[2 * target] = x;
        u[2 * target + 1] = y;
      }
      return u;
    },
  };
}

function chainGreen(stiffness: number): GreenFunction {
  const green = (distance: number): number => -Math.abs(distance) / (2 * stiffness);
  return {
    at: ([m]) => [green(m)],
    displace: ({ sites, values }, targets) =>
      Float64Array.from(targets, ([m]) =>
        sites.reduce((sum, [source], index) => sum + green(m - source) * values[index], 0),
      ),
  };
}

export function latticeGreen(dimension: Dimension, stiffness: number, reach: number): GreenFunction {
  return dimension === 1 ? chainGreen(stiffness) : triangularGreen(stiffness, Math.ceil(reach));
}

/**
 * The continuum's G by rows, for offsets other than 0. Its free constant makes its mean vanish at the distance `anchor`.
 * The triangular lattice is isotropic, with λ = μ = √3 k̄/4.
 */
export function continuumGreen(dimension: Dimension, stiffness: number, offset: Site, anchor = 1): number[] {
  const [x, y] = positionOf(offset);
  if (dimension === 1) return [(anchor - Math.abs(x)) / (2 * stiffness)];
  const square = x * x + y * y;
  const scale = 2 / (3 * Math.sqrt(3) * Math.PI * stiffness);
  const isotropic = Math.log(square / anchor ** 2) + 0.5;
  return [x * x, x * y, x * y, y * y].map(
    (part, at) => scale * (part / square - (at % 3 === 0 ? isotropic : 0)),
  );
}
