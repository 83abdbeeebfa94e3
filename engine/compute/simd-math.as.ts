// Elementary functions on two doubles, accurate to a few units in the last place.
import { add, addMul, div, mul, splat, sub, subMul } from './simd.as';

const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;
/** 1.5 × 2⁵²: adding it rounds to an integer, and leaves that integer in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

/** eˣ, with x clamped to ±700. */
export function exp(exponent: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(exponent, splat(-700)), splat(700));
  const shifted = addMul(splat(ROUNDER), x, splat(Math.LOG2E));
  const k = sub(shifted, splat(ROUNDER));
  const r = subMul(subMul(x, k, splat(LN2_HIGH)), k, splat(LN2_LOW));
  // Taylor series on |r| ≤ ½ ln 2, as even and odd halves that run side by side.
  const r2 = mul(r, r);
  let even = addMul(splat(1.0 / 3628800), r2, splat(1.0 / 479001600));
  let odd = addMul(splat(1.0 / 362880), r2, splat(1.0 / 39916800));
  even = addMul(splat(1.0 / 40320), r2, even);
  odd = addMul(splat(1.0 / 5040), r2, odd);
  even = addMul(splat(1.0 / 720), r2, even);
  odd = addMul(splat(1.0 / 120), r2, odd);
  even = addMul(splat(1.0 / 24), r2, even);
  odd = addMul(splat(1.0 / 6), r2, odd);
  even = addMul(splat(0.5), r2, even);
  const series = add(splat(1), addMul(r, r2, addMul(even, r, odd)));
  return mul(series, i64x2.shl(i64x2.add(shifted, i64x2.splat(1023)), 52));
}

/** ln x for x > 0. Zero gives about −709. */
export function log(x: v128): v128 {
  // x = 2ᵏ m with m in [√½, √2); then ln m = 2 artanh s, with s = (m − 1)/(m + 1).
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.sub(splat(1), splat(Math.SQRT1_2))), 52);
  const k = sub(i64x2.add(biased, splat(ROUNDER)), splat(ROUNDER + 1023));
  const m = i64x2.sub(i64x2.add(x, splat(1)), i64x2.shl(biased, 52));
  const s = div(sub(m, splat(1)), add(m, splat(1)));
  const s2 = mul(s, s);
  const s4 = mul(s2, s2);
  let even = addMul(splat(2.0 / 13), s4, splat(2.0 / 17));
  let odd = addMul(splat(2.0 / 15), s4, splat(2.0 / 19));
  even = addMul(splat(2.0 / 9), s4, even);
  odd = addMul(splat(2.0 / 11), s4, odd);
  even = addMul(splat(2.0 / 5), s4, even);
  odd = addMul(splat(2.0 / 7), s4, odd);
  even = addMul(splat(2), s4, even);
  odd = addMul(splat(2.0 / 3), s4, odd);
  return addMul(mul(s, addMul(even, s2, odd)), k, splat(Math.LN2));
}

/** xⁿ for x ≥ 0 and n ≥ 0, by repeated squaring when n is whole. */
// @inline
export function pow(x: v128, n: f64): v128 {
  let bits = i32(n);
  if (f64(bits) != n) return exp(mul(splat(n), log(x)));
  let square = x;
  let result = bits & 1 ? x : splat(1);
  for (bits >>= 1; bits != 0; bits >>= 1) {
    square = mul(square, square);
    if (bits & 1) result = mul(result, square);
  }
  return result;
}
