// Elementary functions on two doubles, accurate to a few units in the last place. Their constants are loaded from
// tables, because V8 builds a vector literal anew, in three instructions, wherever it is used.
import { add, addMul, broadcast, div, mul, splat, sub, subMul } from './simd.as';

/** 1.5 × 2⁵²: adding it rounds to an integer, and leaves that integer in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

// prettier-ignore
const EXP = memory.data<f64>([
  -700, 700, ROUNDER + 1023, 1.4426950408889634, 0.6931471803691238, 1.9082149292705877e-10, 1,
  1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120,
  1.0 / 24, 1.0 / 6, 0.5,
]);

// prettier-ignore
const LOG = memory.data<f64>([
  1, 0.7071067811865476, ROUNDER, ROUNDER + 1023, 0.6931471805599453,
  2.0 / 19, 2.0 / 17, 2.0 / 15, 2.0 / 13, 2.0 / 11, 2.0 / 9, 2.0 / 7, 2.0 / 5, 2.0 / 3, 2,
]);

/** Horner's rule over every second of the nine or ten coefficients that start at `first`, highest power first. */
// @inline
function horner5(table: usize, first: usize, x: v128): v128 {
  const high = addMul(
    broadcast(table, first + 4),
    x,
    addMul(broadcast(table, first + 2), x, broadcast(table, first)),
  );
  return addMul(broadcast(table, first + 8), x, addMul(broadcast(table, first + 6), x, high));
}

/** eˣ, with x clamped to ±700. */
// @inline
export function exp(exponent: v128): v128 {
  // x = k ln 2 + r, with ln 2 in two parts; then a Taylor series on |r| ≤ ½ ln 2.
  const x = f64x2.pmin(f64x2.pmax(exponent, broadcast(EXP, 0)), broadcast(EXP, 1));
  const biased = addMul(broadcast(EXP, 2), x, broadcast(EXP, 3));
  const k = sub(biased, broadcast(EXP, 2));
  const r = subMul(subMul(x, k, broadcast(EXP, 4)), k, broadcast(EXP, 5));
  const r2 = mul(r, r);
  const tail = addMul(addMul(broadcast(EXP, 17), r2, horner5(EXP, 7, r2)), r, horner5(EXP, 8, r2));
  return mul(add(broadcast(EXP, 6), addMul(r, r2, tail)), i64x2.shl(biased, 52));
}

/** ln x for x > 0. Zero gives about −709. */
// @inline
export function log(x: v128): v128 {
  // x = 2ᵏ m with m in [√½, √2); then ln m = 2 artanh s, with s = (m − 1)/(m + 1).
  const one = broadcast(LOG, 0);
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.sub(one, broadcast(LOG, 1))), 52);
  const k = sub(i64x2.add(biased, broadcast(LOG, 2)), broadcast(LOG, 3));
  const m = i64x2.sub(i64x2.add(x, one), i64x2.shl(biased, 52));
  const s = div(sub(m, one), add(m, one));
  const s2 = mul(s, s);
  const s4 = mul(s2, s2);
  return addMul(mul(s, addMul(horner5(LOG, 6, s4), s2, horner5(LOG, 5, s4))), k, broadcast(LOG, 4));
}

/** xⁿ for a whole n ≥ 0, by repeated squaring. */
// @inline
export function wholePower(x: v128, n: i32): v128 {
  let square = x;
  let result = n & 1 ? x : splat(1);
  for (let bits = n >> 1; bits != 0; bits >>= 1) {
    square = mul(square, square);
    if (bits & 1) result = mul(result, square);
  }
  return result;
}

function fractionalPower(x: v128, n: f64): v128 {
  const quarters = i32(4 * n);
  if (f64(quarters) != 4 * n) return exp(mul(splat(n), log(x)));
  // Exponents such as 1.5 and 2.25 are common, and square roots cost far less than a logarithm.
  const root = f64x2.sqrt(x);
  const whole = wholePower(x, quarters >> 2);
  const halves = quarters & 2 ? mul(whole, root) : whole;
  return quarters & 1 ? mul(halves, f64x2.sqrt(root)) : halves;
}

/** xⁿ for x ≥ 0 and n ≥ 0. */
// @inline
export function pow(x: v128, n: f64): v128 {
  const whole = i32(n);
  return f64(whole) == n ? wholePower(x, whole) : fractionalPower(x, n);
}
