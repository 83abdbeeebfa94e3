/**
 * Derivatives of any order of the anisotropic Green's function (Yin, Barnett, Fitzgerald and Cai, appendices A to C):
 *
 *   ∂^α G = (−1)ⁿ / (4π² rⁿ⁺¹) ∫₀^π ∂ⁿ/∂uⁿ [M*(z) z^α] dΨ at u = 0,
 *
 * where z is a unit vector with z·T = u, T = x/r, and M* is the inverse of M_ir = C_ijrs z_j z_s. Functions of u are
 * held as Taylor coefficients, which absorbs the binomial factors of Leibniz' rule.
 */
import type { Vector3 } from '../../../declaration/outputs';
import type { Matrix } from '../../../numerics/matrix';
import { factorial, multiIndices, parentOf, termCount } from '../../../numerics/multi-index';
import { cross, normalise } from '../../../numerics/vector3';
import { VOIGT_PAIRS, voigtIndex } from './stiffness';

/** What the integrand is differentiated by: u itself (Appendix C), or the angle σ = arccos u (Appendix B). */
export type GreenAlgorithm = 'cosine' | 'angle';

interface Path {
  /** The Taylor coefficients of z's parts along z₀ and along T. */
  across: number[];
  along: number[];
  /** The derivative of order n is the sum over m of `weights[n][m]` times Taylor coefficient m. */
  weights: number[][];
}

/** A_n^m of (B.15), which turn derivatives by σ into the nth by u. */
export function angleCoefficients(order: number): number[][] {
  const rows = [[1], [0, 1]];
  for (let n = 0; n + 2 <= order; n++)
    rows.push(Array.from({ length: n + 3 }, (_, m) => (rows[n][m - 2] ?? 0) + n * n * (rows[n][m] ?? 0)));
  return rows.slice(0, order + 1);
}

function pathOf(algorithm: GreenAlgorithm, order: number): Path {
  const powers = Array.from({ length: order + 1 }, (_, m) => m);
  if (algorithm === 'angle')
    // (B.6): the derivatives of z cycle through z₀, −T, −z₀, T.
    return {
      across: powers.map((m) => [1, 0, -1, 0][m % 4] / factorial(m)),
      along: powers.map((m) => [0, -1, 0, 1][m % 4] / factorial(m)),
      weights: angleCoefficients(order).map((row) => row.map((a, m) => a * factorial(m))),
    };
  // (C.6): z = z₀ √(1 − u²) + u T.
  const root = (m: number): number => (m === 0 ? 1 : m % 2 ? 0 : (root(m - 2) * (m - 3)) / m);
  return {
    across: powers.map(root),
    along: powers.map((m) => +(m === 1)),
    weights: powers.map((n) => powers.slice(0, n + 1).map((m) => (m === n ? (-1) ** n * factorial(n) : 0))),
  };
}

/** Where the six distinct entries of a symmetric 3 × 3 matrix are, by rows. */
const DISTINCT = VOIGT_PAIRS.map(([i, j]) => 3 * i + j);

export class GreenFunction {
  private readonly path: Path;
  private readonly parents: { parent: number; axis: number }[];
  /** M's nine entries from the six products z_j z_s. */
  private readonly christoffel = new Float64Array(54);
  private readonly z: Float64Array;
  private readonly matrices: Float64Array;
  private readonly inverses: Float64Array;
  private readonly monomials: Float64Array;
  private readonly factors: Float64Array;
  private readonly sum = new Float64Array(9);

  /** `angles` is the number of equal steps in Ψ. The error falls exponentially with it. */
  constructor(
    stiffness: Matrix,
    readonly order: number,
    private readonly angles: number,
    algorithm: GreenAlgorithm = 'cosine',
  ) {
    this.path = pathOf(algorithm, order);
    this.parents = multiIndices(order).map(parentOf);
    for (let entry = 0; entry < 81; entry++) {
      const [i, r, j, s] = [27, 9, 3, 1].map((stride) => Math.floor(entry / stride) % 3);
      this.christoffel[9 * voigtIndex(j, s) + 3 * i + r] += stiffness[voigtIndex(i, j)][voigtIndex(r, s)];
    }
    [this.z, this.matrices, this.inverses, this.factors, this.monomials] = [3, 9, 9, 6, termCount(order)].map(
      (size) => new Float64Array(size * (order + 1)),
    );
    this.monomials[0] = 1;
  }

  /** For each multi-index up to the order, the components 11, 22, 33, 23, 13 and 12 of ∂^α G at `x`. */
  derivatives(x: Vector3): Float64Array {
    const { order, angles, z, path } = this;
    const t = normalise(x);
    const a = normalise(cross(t, Math.abs(t[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
    const b = cross(t, a);
    const result = new Float64Array(6 * termCount(order));
    for (let step = 0; step < angles; step++) {
      const cos = Math.cos((Math.PI * step) / angles);
      const sin = Math.sin((Math.PI * step) / angles);
      for (let axis = 0; axis < 3; axis++)
        for (let m = 0; m <= order; m++)
          z[axis * (order + 1) + m] =
            (a[axis] * cos + b[axis] * sin) * path.across[m] + t[axis] * path.along[m];
      this.expandChristoffel();
      this.expandInverse();
      this.expandMonomials();
      for (let n = 0; n <= order; n++) this.addIntegrand(n, result);
    }
    const r = Math.hypot(...x);
    for (let n = 0, scale = 1 / (4 * Math.PI * angles * r); n <= order; n++, scale /= r)
      for (let at = 6 * termCount(n - 1); at < 6 * termCount(n); at++) result[at] *= scale;
    return result;
  }

  /** (C.1) */
  private expandChristoffel(): void {
    const { z, matrices, christoffel } = this;
    const length = this.order + 1;
    matrices.fill(0);
    for (let pair = 0; pair < 6; pair++) {
      const j = length * VOIGT_PAIRS[pair][0];
      const s = length * VOIGT_PAIRS[pair][1];
      for (let m = 0; m < length; m++) {
        let product = 0;
        for (let k = 0; k <= m; k++) product += z[j + k] * z[s + m - k];
        for (let entry = 0; entry < 9; entry++)
          matrices[9 * m + entry] += christoffel[9 * pair + entry] * product;
      }
    }
  }

  /** (C.7), with the factor that the paper drops: M*_m = −M*₀ Σ_k M_(m−k) M*_k. */
  private expandInverse(): void {
    const { matrices: m, inverses, sum } = this;
    inverses[0] = m[4] * m[8] - m[5] * m[5];
    inverses[4] = m[0] * m[8] - m[2] * m[2];
    inverses[8] = m[0] * m[4] - m[1] * m[1];
    inverses[1] = inverses[3] = m[2] * m[5] - m[1] * m[8];
    inverses[2] = inverses[6] = m[1] * m[5] - m[2] * m[4];
    inverses[5] = inverses[7] = m[1] * m[2] - m[0] * m[5];
    const determinant = m[0] * inverses[0] + m[1] * inverses[1] + m[2] * inverses[2];
    for (let entry = 0; entry < 9; entry++) inverses[entry] /= determinant;
    for (let n = 1; n <= this.order; n++) {
      for (let i = 0; i < 9; i += 3)
        for (let j = 0; j < 3; j++) {
          let value = 0;
          for (let left = 9 * n + i, right = j; left >= 9; left -= 9, right += 9)
            value +=
              m[left] * inverses[right] +
              m[left + 1] * inverses[right + 3] +
              m[left + 2] * inverses[right + 6];
          sum[i + j] = value;
        }
      for (let i = 0; i < 9; i += 3)
        for (let j = 0; j < 3; j++)
          inverses[9 * n + i + j] = -(
            inverses[i] * sum[j] +
            inverses[i + 1] * sum[j + 3] +
            inverses[i + 2] * sum[j + 6]
          );
    }
  }

  /** (C.8) */
  private expandMonomials(): void {
    const { z, monomials, parents } = this;
    const length = this.order + 1;
    for (let term = 1; term < parents.length; term++) {
      const from = length * parents[term].parent;
      const factor = length * parents[term].axis;
      for (let m = 0; m < length; m++) {
        let product = 0;
        for (let k = 0; k <= m; k++) product += z[factor + k] * monomials[from + m - k];
        monomials[length * term + m] = product;
      }
    }
  }

  /** (C.9) or (B.15), for all multi-indices of degree n. `factors` is what multiplies each coefficient of z^α. */
  private addIntegrand(n: number, result: Float64Array): void {
    const { factors, inverses, monomials } = this;
    const weights = this.path.weights[n];
    factors.fill(0, 0, 6 * (n + 1));
    for (let m = 0; m <= n; m++)
      for (let k = 0; k <= m && weights[m] !== 0; k++)
        for (let c = 0; c < 6; c++) factors[6 * k + c] += weights[m] * inverses[9 * (m - k) + DISTINCT[c]];
    for (let term = termCount(n - 1), end = termCount(n); term < end; term++)
      for (let c = 0, first = (this.order + 1) * term; c < 6; c++) {
        let value = 0;
        for (let k = 0; k <= n; k++) value += monomials[first + k] * factors[6 * k + c];
        result[6 * term + c] += value;
      }
  }
}
