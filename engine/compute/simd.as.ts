// Two doubles at a time. Only IEEE operations are used, so every machine gives the same bits.

// @inline
export function splat(x: f64): v128 {
  return f64x2.splat(x);
}
// @inline
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}
// @inline
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}
// @inline
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}
// @inline
export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}
/** sum + a b */
// @inline
export function addMul(sum: v128, a: v128, b: v128): v128 {
  return add(sum, mul(a, b));
}
/** sum − a b */
// @inline
export function subMul(sum: v128, a: v128, b: v128): v128 {
  return sub(sum, mul(a, b));
}
// @inline
export function dot3(a0: v128, b0: v128, a1: v128, b1: v128, a2: v128, b2: v128): v128 {
  return addMul(addMul(mul(a0, b0), a1, b1), a2, b2);
}
/** A magnitude, which must not be negative, with the sign of `sign`. */
// @inline
export function withSign(magnitude: v128, sign: v128): v128 {
  return v128.or(magnitude, v128.and(sign, splat(-0.0)));
}
// @inline
export function laneSum(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}
/** (a₀, b₀) */
// @inline
export function firstLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}
/** (a₁, b₁) */
// @inline
export function secondLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Entry `index` of an array of lane pairs. */
// @inline
export function get(array: usize, index: usize = 0): v128 {
  return v128.load(array + (index << 4));
}
// @inline
export function set(array: usize, index: usize, value: v128): void {
  v128.store(array + (index << 4), value);
}
// @inline
export function accumulate(array: usize, index: usize, value: v128): void {
  set(array, index, add(get(array, index), value));
}
/** Entry `index` of an array of lane pairs that is stored in single precision. */
// @inline
export function getSingle(array: usize, index: usize = 0): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(array + (index << 3)));
}
// @inline
export function setSingle(array: usize, index: usize, value: v128): void {
  store<f64>(array + (index << 3), f64x2.extract_lane(f32x4.demote_f64x2_zero(value), 0));
}
/** Entry `index` of an array of doubles, in both lanes. */
// @inline
export function broadcast(table: usize, index: usize = 0): v128 {
  return v128.load64_splat(table + (index << 3));
}
// @inline
export function real(table: usize, index: usize): f64 {
  return load<f64>(table + (index << 3));
}
// @inline
export function put(table: usize, index: usize, value: f64): void {
  store<f64>(table + (index << 3), value);
}
// @inline
export function addAt(table: usize, index: usize, amount: f64): void {
  store<f64>(table + (index << 3), real(table, index) + amount);
}
// @inline
export function dotTriple(a: usize, b: usize): f64 {
  return real(a, 0) * real(b, 0) + real(a, 1) * real(b, 1) + real(a, 2) * real(b, 2);
}
/** Entry `index` of a table of counts and addresses. */
// @inline
export function word(table: usize, index: usize): usize {
  return load<u32>(table + (index << 2));
}
