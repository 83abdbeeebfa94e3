// The explicit half of an amplitude step, η_j ← η_j − Δt G_j, in place. Fields of `length` doubles follow each other:
// Re η₁, Im η₁, Re η₂ and so on.
import { add, addMul, get, mul, set, splat, sub, subMul } from '../../../compute/simd.as';
import { chunkEnd, chunkStart } from './pointwise.as';

// The real and imaginary parts of a b, and of a b*.
// @inline
function re(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return subMul(mul(ax, bx), ay, by);
}
// @inline
function im(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return addMul(mul(ax, by), ay, bx);
}
// @inline
function reStar(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return addMul(mul(ax, bx), ay, by);
}
// @inline
function imStar(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return subMul(mul(ay, bx), ax, by);
}
// @inline
function norm(x: v128, y: v128): v128 {
  return addMul(mul(x, x), y, y);
}

/** Stores a ← (keep + self |a|²) a + cubic b* c*. */
// prettier-ignore
// @inline
function triad(
  at: usize, gap: usize, keep: v128, self: v128, cubic: v128,
  ax: v128, ay: v128, bx: v128, by: v128, cx: v128, cy: v128,
): void {
  const own = addMul(keep, self, norm(ax, ay));
  set(at, 0, addMul(mul(own, ax), cubic, re(bx, by, cx, cy)));
  set(at + gap, 0, subMul(mul(own, ay), cubic, im(bx, by, cx, cy)));
}

/** G_j = 3v(A² − |η_j|²)η_j − 2τ Π η_k* */
// prettier-ignore
export function triangularForces(
  chunk: usize, _thread: usize, length: usize, fields: usize, timeStep: f64, tau: f64, v: f64,
): void {
  const gap = length * 8, one = splat(1), self = splat(3 * v * timeStep), cubic = splat(2 * tau * timeStep);
  for (let at = fields + chunkStart(chunk), end = fields + chunkEnd(chunk, length); at < end; at += 16) {
    const ax = get(at), ay = get(at + gap), bx = get(at + gap * 2), by = get(at + gap * 3);
    const cx = get(at + gap * 4), cy = get(at + gap * 5);
    const keep = subMul(one, add(self, self), add(add(norm(ax, ay), norm(bx, by)), norm(cx, cy)));
    triad(at, gap, keep, self, cubic, ax, ay, bx, by, cx, cy);
    triad(at + gap * 2, gap, keep, self, cubic, bx, by, cx, cy, ax, ay);
    triad(at + gap * 4, gap, keep, self, cubic, cx, cy, ax, ay, bx, by);
  }
}

/**
 * With a mean density ψ₀ as the seventh field: G_j = (ψ₀² − δψ₀ + Φ − |η_j|²)η_j + c Π η_k*, with c = 2ψ₀ − δ.
 * ψ₀ is replaced by the explicit part of its chemical potential, cΦ/2 + 4 Re(η₁η₂η₃) + n(ψ₀).
 */
// prettier-ignore
export function coupledForces(
  chunk: usize, _thread: usize, length: usize, fields: usize, timeStep: f64, asymmetry: f64,
): void {
  const gap = length * 8, one = splat(1), dt = splat(timeStep), back = splat(-timeStep), delta = splat(asymmetry);
  const third = splat(1.0 / 3), halfDelta = splat(asymmetry / 2), four = splat(4);
  for (let at = fields + chunkStart(chunk), end = fields + chunkEnd(chunk, length); at < end; at += 16) {
    const ax = get(at), ay = get(at + gap), bx = get(at + gap * 2), by = get(at + gap * 3);
    const cx = get(at + gap * 4), cy = get(at + gap * 5), mean = get(at + gap * 6);
    const halfPhi = add(add(norm(ax, ay), norm(bx, by)), norm(cx, cy)), c = sub(add(mean, mean), delta);
    const keep = subMul(one, dt, addMul(add(halfPhi, halfPhi), mean, sub(mean, delta))), cubic = mul(back, c);
    triad(at, gap, keep, dt, cubic, ax, ay, bx, by, cx, cy);
    triad(at + gap * 2, gap, keep, dt, cubic, bx, by, cx, cy, ax, ay);
    triad(at + gap * 4, gap, keep, dt, cubic, cx, cy, ax, ay, bx, by);
    const product = re(re(ax, ay, bx, by), im(ax, ay, bx, by), cx, cy);
    const n = mul(mul(mean, mean), sub(mul(third, mean), halfDelta));
    set(at + gap * 6, 0, addMul(addMul(n, c, halfPhi), four, product));
  }
}

/**
 * Steps η₁ and η₄ of (η₁ … η₆) = (a, b, c, d, e, f); cyclic permutations give the others. The couplings are
 *   ∂f_s/∂a* = −2τ(b d + c f*) + 6v(c d e + b e* f*) and ∂f_s/∂d* = −2τ(a b* + e* f*) + 6v(a c* e* + c b* f*).
 */
// prettier-ignore
// @inline
function bccPair(
  at: usize, gap: usize, keep: v128, self: v128, cubic: v128,
  ax: v128, ay: v128, bx: v128, by: v128, cx: v128, cy: v128,
  dx: v128, dy: v128, ex: v128, ey: v128, fx: v128, fy: v128,
): void {
  const quartic = add(self, self);
  const efx = re(ex, ey, fx, fy), efy = im(ex, ey, fx, fy), cex = re(cx, cy, ex, ey), cey = im(cx, cy, ex, ey);
  const cfx = reStar(cx, cy, fx, fy), cfy = imStar(cx, cy, fx, fy);
  const ownA = addMul(keep, self, norm(ax, ay)), ownD = addMul(keep, self, norm(dx, dy));
  const a3x = add(re(bx, by, dx, dy), cfx), a4x = add(re(cex, cey, dx, dy), reStar(bx, by, efx, efy));
  const a3y = add(im(bx, by, dx, dy), cfy), a4y = add(im(cex, cey, dx, dy), imStar(bx, by, efx, efy));
  set(at, 0, subMul(addMul(mul(ownA, ax), cubic, a3x), quartic, a4x));
  set(at + gap, 0, subMul(addMul(mul(ownA, ay), cubic, a3y), quartic, a4y));
  const d3x = add(reStar(ax, ay, bx, by), efx), d4x = add(reStar(ax, ay, cex, cey), reStar(cfx, cfy, bx, by));
  const d3y = sub(imStar(ax, ay, bx, by), efy), d4y = add(imStar(ax, ay, cex, cey), imStar(cfx, cfy, bx, by));
  set(at + gap * 6, 0, subMul(addMul(mul(ownD, dx), cubic, d3x), quartic, d4x));
  set(at + gap * 7, 0, subMul(addMul(mul(ownD, dy), cubic, d3y), quartic, d4y));
}

/** G_j = 3v(A² − |η_j|²)η_j + ∂f_s/∂η_j* */
// prettier-ignore
export function bccForces(
  chunk: usize, _thread: usize, length: usize, fields: usize, timeStep: f64, tau: f64, v: f64,
): void {
  const gap = length * 8, one = splat(1), self = splat(3 * v * timeStep), cubic = splat(2 * tau * timeStep);
  for (let at = fields + chunkStart(chunk), end = fields + chunkEnd(chunk, length); at < end; at += 16) {
    const ax = get(at), ay = get(at + gap), bx = get(at + gap * 2), by = get(at + gap * 3);
    const cx = get(at + gap * 4), cy = get(at + gap * 5), dx = get(at + gap * 6), dy = get(at + gap * 7);
    const ex = get(at + gap * 8), ey = get(at + gap * 9), fx = get(at + gap * 10), fy = get(at + gap * 11);
    const first = add(add(norm(ax, ay), norm(bx, by)), norm(cx, cy));
    const keep = subMul(one, add(self, self), add(first, add(add(norm(dx, dy), norm(ex, ey)), norm(fx, fy))));
    bccPair(at, gap, keep, self, cubic, ax, ay, bx, by, cx, cy, dx, dy, ex, ey, fx, fy);
    bccPair(at + gap * 2, gap, keep, self, cubic, bx, by, cx, cy, ax, ay, ex, ey, fx, fy, dx, dy);
    bccPair(at + gap * 4, gap, keep, self, cubic, cx, cy, ax, ay, bx, by, fx, fy, dx, dy, ex, ey);
  }
}
