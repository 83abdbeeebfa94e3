// The voxel law's 5 × 5 Jacobian J = A + Σ (∂Δγ/∂τ) m⊗m, as its lower triangle by rows, and J = L D Lᵀ.
import { addMul, broadcast, div, get, mul, set, splat, subMul } from '../../../../compute/simd.as';
import { activeEnd, ENTRY_BYTES, firstActive, SLIP_SLOPE, systemOf } from './flow.as';
import * as P from './layout';

/** Factorises the Jacobian of the listed systems, with A's diagonal at `linear`, into `out`: L below the diagonal, and 1/D on it. */
export function factoriseTangent(linear: usize, out: usize): void {
  const zero = splat(0),
    one = splat(1),
    end = activeEnd;
  // Two loops, so that the sums of each fit in the registers.
  let j00 = get(linear, 0),
    j10 = zero,
    j11 = get(linear, 1),
    j20 = zero,
    j21 = zero,
    j22 = get(linear, 2);
  for (let entry = firstActive(); entry < end; entry += ENTRY_BYTES) {
    const mm = systemOf(entry) + 8 * P.SCHMID_SQUARED,
      slope = get(entry, SLIP_SLOPE);
    j00 = addMul(j00, slope, broadcast(mm, 0));
    j10 = addMul(j10, slope, broadcast(mm, 1));
    j11 = addMul(j11, slope, broadcast(mm, 2));
    j20 = addMul(j20, slope, broadcast(mm, 3));
    j21 = addMul(j21, slope, broadcast(mm, 4));
    j22 = addMul(j22, slope, broadcast(mm, 5));
  }
  const d0 = div(one, j00),
    l10 = mul(j10, d0),
    l20 = mul(j20, d0);
  const d1 = div(one, subMul(j11, l10, j10)),
    u21 = subMul(j21, l20, j10),
    l21 = mul(u21, d1);
  const d2 = div(one, subMul(subMul(j22, l20, j20), l21, u21));
  set(out, 0, d0);
  set(out, 1, l10);
  set(out, 2, d1);
  set(out, 3, l20);
  set(out, 4, l21);
  set(out, 5, d2);

  let j30 = zero,
    j31 = zero,
    j32 = zero,
    j33 = get(linear, 3);
  let j40 = zero,
    j41 = zero,
    j42 = zero,
    j43 = zero,
    j44 = get(linear, 4);
  for (let entry = firstActive(); entry < end; entry += ENTRY_BYTES) {
    const mm = systemOf(entry) + 8 * P.SCHMID_SQUARED,
      slope = get(entry, SLIP_SLOPE);
    j30 = addMul(j30, slope, broadcast(mm, 6));
    j31 = addMul(j31, slope, broadcast(mm, 7));
    j32 = addMul(j32, slope, broadcast(mm, 8));
    j33 = addMul(j33, slope, broadcast(mm, 9));
    j40 = addMul(j40, slope, broadcast(mm, 10));
    j41 = addMul(j41, slope, broadcast(mm, 11));
    j42 = addMul(j42, slope, broadcast(mm, 12));
    j43 = addMul(j43, slope, broadcast(mm, 13));
    j44 = addMul(j44, slope, broadcast(mm, 14));
  }
  const u31 = subMul(j31, j30, get(out, 1)),
    u32 = subMul(subMul(j32, j30, get(out, 3)), u31, get(out, 4));
  const l30 = mul(j30, get(out, 0)),
    l31 = mul(u31, get(out, 2)),
    l32 = mul(u32, get(out, 5));
  const d3 = div(one, subMul(subMul(subMul(j33, l30, j30), l31, u31), l32, u32));
  const u41 = subMul(j41, j40, get(out, 1)),
    u42 = subMul(subMul(j42, j40, get(out, 3)), u41, get(out, 4));
  const u43 = subMul(subMul(subMul(j43, j40, l30), u41, l31), u42, l32);
  const l40 = mul(j40, get(out, 0)),
    l41 = mul(u41, get(out, 2)),
    l42 = mul(u42, get(out, 5)),
    l43 = mul(u43, d3);
  set(out, 6, l30);
  set(out, 7, l31);
  set(out, 8, l32);
  set(out, 9, d3);
  set(out, 10, l40);
  set(out, 11, l41);
  set(out, 12, l42);
  set(out, 13, l43);
  set(out, 14, div(one, subMul(subMul(subMul(subMul(j44, l40, j40), l41, u41), l42, u42), l43, u43)));
}

/** x ← J⁻¹ x, for the first five components. */
// @inline
export function solveTangent(f: usize, x: usize): void {
  const y0 = get(x, 0);
  const y1 = subMul(get(x, 1), get(f, 1), y0);
  const y2 = subMul(subMul(get(x, 2), get(f, 3), y0), get(f, 4), y1);
  const y3 = subMul(subMul(subMul(get(x, 3), get(f, 6), y0), get(f, 7), y1), get(f, 8), y2);
  const y4 = subMul(
    subMul(subMul(subMul(get(x, 4), get(f, 10), y0), get(f, 11), y1), get(f, 12), y2),
    get(f, 13),
    y3,
  );
  const x4 = mul(y4, get(f, 14));
  const x3 = subMul(mul(y3, get(f, 9)), get(f, 13), x4);
  const x2 = subMul(subMul(mul(y2, get(f, 5)), get(f, 12), x4), get(f, 8), x3);
  const x1 = subMul(subMul(subMul(mul(y1, get(f, 2)), get(f, 11), x4), get(f, 7), x3), get(f, 4), x2);
  set(
    x,
    0,
    subMul(
      subMul(subMul(subMul(mul(y0, get(f, 0)), get(f, 10), x4), get(f, 6), x3), get(f, 3), x2),
      get(f, 1),
      x1,
    ),
  );
  set(x, 1, x1);
  set(x, 2, x2);
  set(x, 3, x3);
  set(x, 4, x4);
}
