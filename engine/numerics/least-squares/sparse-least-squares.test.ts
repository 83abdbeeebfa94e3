import { Matrix, pseudoInverse } from 'ml-matrix';
import { expect, test } from 'vitest';
import { seededRandom } from '../random';
import { SparseLeastSquares } from './sparse-least-squares';
import { SparseRows } from './sparse-rows';

const BANDED = 20;

/** Five entries about the diagonal, two dense columns, and dense rows at the end. */
function problem(sparseRows, denseRows) {
  const random = seededRandom(sparseRows + 100 * denseRows);
  const dense = Array.from({ length: sparseRows + denseRows }, (_, i) =>
    Array.from({ length: BANDED + 2 }, (_, j) =>
      i >= sparseRows || j >= BANDED || Math.abs((i % BANDED) - j) <= 2 ? random() - 0.5 + +(i === j) : 0,
    ),
  );
  const rows = new SparseRows();
  for (const row of dense) {
    row.forEach((value, j) => rows.add(j, value));
    rows.endRow();
  }
  const order = Array.from({ length: BANDED }, (_, j) => j);
  return {
    dense,
    rows,
    b: Float64Array.from(dense, random),
    structure: { order, border: [20, 7, 21], denseRows },
  };
}

test.each([
  [20, 0, 0],
  [21, 0, 0],
  [20, 0, 0.3],
  [22, 0, 0],
  [30, 0, 0],
  [20, 1, 0],
  [20, 3, 0.3],
  [26, 2, 0],
])(
  '%i sparse and %i dense rows, shifted by %d, give what the pseudoinverse does',
  (sparseRows, denseRows, shift) => {
    const { dense, rows, b, structure } = problem(sparseRows, denseRows);
    for (let i = 0; shift > 0 && i < sparseRows; i++) dense[i][i] += shift;
    const expected = pseudoInverse(new Matrix(dense)).mmul(Matrix.columnVector([...b]));
    const x = new SparseLeastSquares().solve(rows, b, structure, shift);
    expected.to1DArray().forEach((value, j) => expect(x[j]).toBeCloseTo(value, 9));
  },
);

test('a loss of rank is reported', () => {
  const { rows, b, structure } = problem(20, 0);
  rows.columns.forEach((column, at) => column === 3 && (rows.values[at] = 0));
  expect(new SparseLeastSquares().solve(rows, b, structure)).toBeUndefined();
});
