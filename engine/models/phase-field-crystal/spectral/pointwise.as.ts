// Kernels that treat each value of a field, or each wave of a spectrum, alone. `length` counts doubles.
import { addMul, get, mul, set, splat, sub, subMul } from '../../../compute/simd.as';
import { CHUNK_LENGTH } from './layout';

// @inline
export function chunkStart(chunk: usize): usize {
  return chunk * CHUNK_LENGTH * 8;
}
// @inline
export function chunkEnd(chunk: usize, length: usize): usize {
  return min((chunk + 1) * CHUNK_LENGTH, length) * 8;
}

/** ψ ← c₂ψ² + c₃ψ³ */
export function cubic(chunk: usize, _thread: usize, length: usize, field: usize, c2: f64, c3: f64): void {
  const second = splat(c2);
  const third = splat(c3);
  for (let at = chunkStart(chunk), end = chunkEnd(chunk, length); at < end; at += 16) {
    const psi = get(field + at);
    set(field + at, 0, mul(mul(psi, psi), addMul(second, third, psi)));
  }
}

/** ψ̂ ← R ψ̂ + S n̂. `work` holds n̂, and receives the new ψ̂ times `scale`. `factors` holds R, R, S, S. */
// prettier-ignore
export function semiImplicit(
  chunk: usize, _thread: usize, length: usize, spectrum: usize, work: usize, factors: usize, scale: f64,
): void {
  const normalise = splat(scale);
  for (let at = chunkStart(chunk), end = chunkEnd(chunk, length); at < end; at += 32) {
    const r = get(factors + at, 0), s = get(factors + at, 1);
    const re = addMul(mul(r, get(spectrum + at, 0)), s, get(work + at, 0));
    const im = addMul(mul(r, get(spectrum + at, 1)), s, get(work + at, 1));
    set(spectrum + at, 0, re);
    set(spectrum + at, 1, im);
    set(work + at, 0, mul(normalise, re));
    set(work + at, 1, mul(normalise, im));
  }
}

/**
 * Multiplies the spectrum of a + ib, held as the half spectra of a and then b, by a real symbol with even and odd
 * parts E and O: â ← E â + i O b̂ and b̂ ← E b̂ − i O â. `symbol` holds E, E, O, O.
 */
// prettier-ignore
export function multiplyComplex(chunk: usize, _thread: usize, length: usize, a: usize, symbol: usize): void {
  const b = a + length * 8;
  for (let at = chunkStart(chunk), end = chunkEnd(chunk, length); at < end; at += 32) {
    const even = get(symbol + at, 0), odd = get(symbol + at, 1);
    const ax = get(a + at, 0), ay = get(a + at, 1), bx = get(b + at, 0), by = get(b + at, 1);
    set(a + at, 0, subMul(mul(even, ax), odd, by));
    set(a + at, 1, addMul(mul(even, ay), odd, bx));
    set(b + at, 0, addMul(mul(even, bx), odd, ay));
    set(b + at, 1, subMul(mul(even, by), odd, ax));
  }
}

/** Nesterov's look-ahead: η ← η + β(η − previous), and previous ← the old η. */
// prettier-ignore
export function extrapolate(
  chunk: usize, _thread: usize, length: usize, field: usize, previous: usize, momentum: f64,
): void {
  const beta = splat(momentum);
  for (let at = chunkStart(chunk), end = chunkEnd(chunk, length); at < end; at += 16) {
    const now = get(field + at);
    set(field + at, 0, addMul(now, beta, sub(now, get(previous + at))));
    set(previous + at, 0, now);
  }
}
