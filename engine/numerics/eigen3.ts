/** Principal values and directions of a symmetric 3 × 3 matrix, by Jacobi rotations, without allocating. */
export class Eigen3 {
  /** By rows. Fill it, then call `solve`, which leaves the principal values on its diagonal. */
  readonly matrix = new Float64Array(9);
  /** Row n is the direction of diagonal entry n. */
  readonly directions = new Float64Array(9);

  /** Sets the matrix from the components 11, 22, 33, 23, 13, 12. */
  set(a11: number, a22: number, a33: number, a23: number, a13: number, a12: number): void {
    const m = this.matrix;
    m[0] = a11;
    m[4] = a22;
    m[8] = a33;
    m[5] = m[7] = a23;
    m[2] = m[6] = a13;
    m[1] = m[3] = a12;
  }

  value(index: number): number {
    return this.matrix[4 * index];
  }

  solve(): void {
    const { matrix: m, directions } = this;
    directions.fill(0);
    directions[0] = directions[4] = directions[8] = 1;
    for (let sweep = 0; sweep < 12; sweep++) {
      if (m[1] ** 2 + m[2] ** 2 + m[5] ** 2 <= 1e-30 * (m[0] ** 2 + m[4] ** 2 + m[8] ** 2)) return;
      this.rotate(0, 1);
      this.rotate(0, 2);
      this.rotate(1, 2);
    }
  }

  /** Makes entry (p, q) zero. */
  private rotate(p: number, q: number): void {
    const { matrix: m, directions: v } = this;
    const off = m[3 * p + q];
    if (off === 0) return;
    const half = (m[4 * q] - m[4 * p]) / (2 * off);
    const tangent = (half < 0 ? -1 : 1) / (Math.abs(half) + Math.sqrt(half * half + 1));
    const cosine = 1 / Math.sqrt(tangent * tangent + 1);
    const sine = tangent * cosine;
    m[4 * p] -= tangent * off;
    m[4 * q] += tangent * off;
    m[3 * p + q] = m[3 * q + p] = 0;
    const r = 3 - p - q;
    const rp = m[3 * r + p];
    m[3 * r + p] = m[3 * p + r] = cosine * rp - sine * m[3 * r + q];
    m[3 * r + q] = m[3 * q + r] = sine * rp + cosine * m[3 * r + q];
    for (let c = 0; c < 3; c++) {
      const vp = v[3 * p + c];
      v[3 * p + c] = cosine * vp - sine * v[3 * q + c];
      v[3 * q + c] = sine * vp + cosine * v[3 * q + c];
    }
  }
}
