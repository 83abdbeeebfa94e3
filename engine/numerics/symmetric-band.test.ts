import { expect, test } from 'vitest';
import { apply, matrixOf } from './matrix';
import { SymmetricBand } from './symmetric-band';

test('an indefinite band is solved, and its negative eigenvalues are counted', () => {
  // The eigenvalues are 0.7 − 2 cos(kπ/10), of which three are negative.
  const matrix = matrixOf(9, (row, column) => [0.7, -1][Math.abs(row - column)] ?? 0);
  const band = new SymmetricBand(9, 2);
  matrix.forEach((entries, row) => entries.forEach((value, column) => value && band.add(row, column, value)));
  expect(band.factor()).toBe(3);
  const x = new Float64Array(9).map((_, at) => at - 2);
  band.solve(x);
  apply(matrix, x).forEach((value, at) => expect(value).toBeCloseTo(at - 2, 10));
});
