// A complex amplitude is one vector.
import { add, mul, splat } from '../../../compute/simd.as';
import * as L from './layout';

/** Bytes of a node's amplitudes, and of its neighbours. */
export const AMPLITUDE: usize = L.AMPLITUDE_LENGTH * 8;
export const RING: usize = L.NEIGHBOURS * 4;

// @inline
export function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}
// @inline
export function conjugate(x: f64): v128 {
  return f64x2.replace_lane(splat(x), 1, -x);
}
/** (a b)* */
// @inline
export function conjugateProduct(a: v128, b: v128, flip: v128): v128 {
  const straight = mul(mul(a, b), flip);
  const crossed = mul(a, swapped(b));
  return mul(
    add(v128.shuffle<f64>(straight, crossed, 0, 2), v128.shuffle<f64>(straight, crossed, 1, 3)),
    flip,
  );
}
/** |z|² in both lanes. */
// @inline
export function norm(z: v128): v128 {
  const squares = mul(z, z);
  return add(squares, swapped(squares));
}
