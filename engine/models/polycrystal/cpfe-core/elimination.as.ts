// The seven equations of a point, laid out as in scratch.as.ts.
import { broadcast, get, mul, put, real, set, splat, subMul } from '../../../compute/simd.as';
import { ROW } from './scratch.as';

/** Gauss–Jordan elimination without pivoting. The leading row stays in registers. */
// prettier-ignore
export function eliminate(system: usize, withStrains: bool): void {
  for (let pivot: usize = 0, leading = system; pivot < 7; pivot++, leading += ROW) {
    const reciprocal = splat(1.0 / real(leading, pivot));
    const l0 = mul(reciprocal, get(leading, 0)), l1 = mul(reciprocal, get(leading, 1));
    const l2 = mul(reciprocal, get(leading, 2)), l3 = mul(reciprocal, get(leading, 3));
    const l4 = withStrains ? mul(reciprocal, get(leading, 4)) : reciprocal;
    const l5 = withStrains ? mul(reciprocal, get(leading, 5)) : reciprocal;
    const l6 = withStrains ? mul(reciprocal, get(leading, 6)) : reciprocal;
    // The next leading row comes first, so that its division overlaps the rest.
    for (let count = 0, row = leading; count < 6; count++) {
      row = row == system + 6 * ROW ? system : row + ROW;
      const factor = broadcast(row, pivot);
      set(row, 0, subMul(get(row, 0), factor, l0));
      set(row, 1, subMul(get(row, 1), factor, l1));
      set(row, 2, subMul(get(row, 2), factor, l2));
      set(row, 3, subMul(get(row, 3), factor, l3));
      if (!withStrains) continue;
      set(row, 4, subMul(get(row, 4), factor, l4));
      set(row, 5, subMul(get(row, 5), factor, l5));
      set(row, 6, subMul(get(row, 6), factor, l6));
    }
    set(leading, 0, l0);
    set(leading, 1, l1);
    set(leading, 2, l2);
    set(leading, 3, l3);
    if (!withStrains) continue;
    set(leading, 4, l4);
    set(leading, 5, l5);
    set(leading, 6, l6);
  }
}

/** Copies a solution: column 7 for the residual, and the next six for the unit strains. */
// @inline
export function takeColumn(system: usize, column: usize, target: usize): void {
  set(target, 0, f64x2(real(system, column), real(system + ROW, column)));
  set(target, 1, f64x2(real(system + 2 * ROW, column), real(system + 3 * ROW, column)));
  set(target, 2, f64x2(real(system + 4 * ROW, column), real(system + 5 * ROW, column)));
  put(target, 6, real(system + 6 * ROW, column));
}
