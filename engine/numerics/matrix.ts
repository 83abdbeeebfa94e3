/** Small dense matrices, by rows. For set-up and means, never for a loop over voxels. */

export type Matrix = number[][];

export function matrixOf(size: number, entry: (row: number, column: number) => number): Matrix {
  return Array.from({ length: size }, (_, row) =>
    Array.from({ length: size }, (_, column) => entry(row, column)),
  );
}

export function identity(size: number): Matrix {
  return matrixOf(size, (row, column) => (row === column ? 1 : 0));
}

/** A loop of its own: V8 runs one that has met many kinds of array several times slower, for every caller. */
function innerOfDoubles(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export function inner(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (a instanceof Float64Array && b instanceof Float64Array) return innerOfDoubles(a, b);
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

/** a ← a + factor b */
export function accumulate(a: Float64Array, factor: number, b: Float64Array): void {
  for (let index = 0; index < a.length; index++) a[index] += factor * b[index];
}

/** a + factor b */
export function addScaled(a: number[], factor: number, b: ArrayLike<number>): number[] {
  return a.map((value, index) => value + factor * b[index]);
}

/** A + factor B */
export function addMatrices(a: Matrix, factor: number, b: Matrix): Matrix {
  return a.map((row, index) => addScaled(row, factor, b[index]));
}

export function apply(matrix: Matrix, vector: ArrayLike<number>): number[] {
  return matrix.map((row) => inner(row, vector));
}

export function transpose(matrix: Matrix): Matrix {
  return matrix[0].map((_, column) => matrix.map((row) => row[column]));
}

export function product(a: Matrix, b: Matrix): Matrix {
  const columns = transpose(b);
  return a.map((row) => apply(columns, row));
}

export function determinant3([[a, b, c], [d, e, f], [g, h, i]]: Matrix): number {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
}

/** By Gauss–Jordan elimination with partial pivoting. A singular matrix gives non-finite entries. */
export function invert(matrix: Matrix): Matrix {
  const size = matrix.length;
  const rows = identity(size).map((unit, index) => [...matrix[index], ...unit]);
  for (let column = 0; column < size; column++) {
    let pivot = column;
    for (let row = column + 1; row < size; row++)
      if (Math.abs(rows[row][column]) > Math.abs(rows[pivot][column])) pivot = row;
    const leading = rows[pivot].map((value) => value / rows[pivot][column]);
    rows[pivot] = rows[column];
    for (let row = 0; row < size; row++)
      rows[row] = row === column ? leading : addScaled(rows[row], -rows[row][column], leading);
  }
  return rows.map((row) => row.slice(size));
}
