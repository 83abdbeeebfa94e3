// The four steps of the paper's section 2.2, and the shifts between levels. Lengths are scaled by the half cell size.
import { accumulate, addMul, broadcast, get, mul, real, splat, word } from '../../../compute/simd.as';
import {
  PIECE_VECTOR,
  RESULT_LENGTH,
  SOURCE_BURGERS,
  SOURCE_LENGTH,
  TARGET_CELL,
  TARGET_CHUNK,
  TARGET_LENGTH,
  TARGET_SERIES,
} from '../ddd-core/layout';
import {
  EXPANSION_DEGREES,
  EXPANSION_MONOMIALS,
  EXPANSION_ORDER,
  EXPANSION_RULE,
  EXPANSION_RULE_POINTS,
  EXPANSION_SUMS,
  EXPANSION_TERMS,
  GRID_CELL_SIZE,
  GRID_SIDE,
  LEAF_WORDS,
  MOMENT_BYTES,
  SERIES_BYTES,
  SHIFT_WORDS,
  TRANSLATION_WORDS,
} from './layout';

export { sumPairs } from '../ddd-core/pair-sums.as';

/** Writes y^α/α! for the place `u` along a piece, with y measured from the centre of a cell. Returns their address. */
function monomialsAt(
  expansion: usize,
  grid: usize,
  cell: usize,
  piece: usize,
  u: f64,
  scratch: usize,
): usize {
  const side = <usize>real(grid, GRID_SIDE),
    values = scratch + 24,
    table = word(expansion, EXPANSION_MONOMIALS);
  for (let axis: usize = 0; axis < 3; axis++, cell /= side) {
    const x = real(piece, axis) + u * real(piece, axis + PIECE_VECTOR) - real(grid, axis);
    store<f64>(scratch + (axis << 3), 2.0 * (x / real(grid, GRID_CELL_SIZE) - <f64>(cell % side)) - 1.0);
  }
  store<f64>(values, 1);
  for (let term: usize = 1; term < word(expansion, EXPANSION_TERMS); term++) {
    const entry = table + term * 12;
    store<f64>(
      values + (term << 3),
      (real(values, word(entry, 0)) * real(scratch, word(entry, 1))) / <f64>word(entry, 2),
    );
  }
  return values;
}

/** (16) */
export function gatherMoments(
  chunk: usize,
  thread: usize,
  jobs: usize,
  starts: usize,
  expansion: usize,
  grid: usize,
  sources: usize,
  scratch: usize,
  stride: usize,
): void {
  const own = scratch + thread * stride,
    rule = word(expansion, EXPANSION_RULE);
  for (
    let job = jobs + (word(starts, chunk) << 2);
    job < jobs + (word(starts, chunk + 1) << 2);
    job += 4 * LEAF_WORDS
  )
    for (let index = word(job, 1); index < word(job, 2); index++) {
      const source = sources + index * 8 * SOURCE_LENGTH;
      for (let entry: usize = 0; entry < 9; entry++)
        store<f64>(
          own + (entry << 3),
          real(source, entry / 3 + SOURCE_BURGERS) * real(source, (entry % 3) + PIECE_VECTOR),
        );
      for (let point: usize = 0; point < word(expansion, EXPANSION_RULE_POINTS); point++) {
        const values = monomialsAt(
          expansion,
          grid,
          word(job, 0),
          source,
          real(rule, point << 1),
          own + MOMENT_BYTES,
        );
        for (let term: usize = 0; term < word(expansion, EXPANSION_TERMS); term++) {
          const factor = splat(real(values, term) * real(rule, (point << 1) + 1));
          for (let pair: usize = 0; pair < 5; pair++)
            accumulate(word(job, 3) + term * MOMENT_BYTES, pair, mul(factor, get(own, pair)));
        }
      }
    }
}

/** A table's entry has a term to read, a term to add to, and a weight. Terms are `bytes` long. */
export function shiftExpansions(
  chunk: usize,
  _thread: usize,
  jobs: usize,
  starts: usize,
  entries: usize,
  bytes: usize,
): void {
  for (
    let job = jobs + (word(starts, chunk) << 2);
    job < jobs + (word(starts, chunk + 1) << 2);
    job += 4 * SHIFT_WORDS
  )
    for (let entry = word(job, 0), end = entry + (entries << 4); entry < end; entry += 16) {
      const from = word(job, 1) + word(entry, 0) * bytes,
        to = word(job, 2) + word(entry, 1) * bytes;
      for (let pair: usize = 0; pair < bytes >> 4; pair++)
        accumulate(to, pair, mul(broadcast(entry, 1), get(from, pair)));
    }
}

// @inline
function addCoefficient(series: usize, beta: usize, factor: v128, a: v128, b: v128, c: v128): void {
  if (series == 0) return;
  accumulate(series + beta * SERIES_BYTES, 0, mul(factor, a));
  accumulate(series + beta * SERIES_BYTES, 1, mul(factor, b));
  accumulate(series + beta * SERIES_BYTES, 2, mul(factor, c));
}

// @inline
function termsBelow(degree: usize): usize {
  return (degree * (degree + 1) * (degree + 2)) / 6;
}

/**
 * (17) for one β and three cell pairs that share a kernel. The sum runs down the degrees of α and is multiplied by
 * `alternation` after each, which gives the factor (−1)^|α|.
 */
function translateTerm(
  job: usize,
  sums: usize,
  degrees: usize,
  beta: usize,
  alternation: f64,
  scale: f64,
): void {
  const kernel = word(job, 0),
    first = word(job, 2),
    second = word(job, 4),
    third = word(job, 6);
  let a0 = splat(0),
    a1 = a0,
    a2 = a0,
    b0 = a0,
    b1 = a0,
    b2 = a0,
    c0 = a0,
    c1 = a0,
    c2 = a0;
  for (let degree = degrees; degree-- > 0;) {
    const sign = splat(alternation);
    a0 = mul(a0, sign);
    a1 = mul(a1, sign);
    a2 = mul(a2, sign);
    b0 = mul(b0, sign);
    b1 = mul(b1, sign);
    b2 = mul(b2, sign);
    c0 = mul(c0, sign);
    c1 = mul(c1, sign);
    c2 = mul(c2, sign);
    for (let alpha = termsBelow(degree), last = termsBelow(degree + 1); alpha < last; alpha++)
      for (
        let row = kernel + word(sums, alpha), at = alpha * MOMENT_BYTES, end = at + 72;
        at < end;
        at += 8, row += 48
      ) {
        const k0 = get(row, 0),
          k1 = get(row, 1),
          k2 = get(row, 2);
        let moment = broadcast(first + at);
        a0 = addMul(a0, k0, moment);
        a1 = addMul(a1, k1, moment);
        a2 = addMul(a2, k2, moment);
        moment = broadcast(second + at);
        b0 = addMul(b0, k0, moment);
        b1 = addMul(b1, k1, moment);
        b2 = addMul(b2, k2, moment);
        moment = broadcast(third + at);
        c0 = addMul(c0, k0, moment);
        c1 = addMul(c1, k1, moment);
        c2 = addMul(c2, k2, moment);
      }
  }
  addCoefficient(word(job, 3), beta, splat(scale), a0, a1, a2);
  addCoefficient(word(job, 5), beta, splat(scale), b0, b1, b2);
  addCoefficient(word(job, 7), beta, splat(scale), c0, c1, c2);
}

/** At the opposite offset a kernel's term changes by −(−1)^|α + β|, so half of the kernels serve all offsets. */
export function translateMoments(
  chunk: usize,
  _thread: usize,
  jobs: usize,
  starts: usize,
  expansion: usize,
  scale: f64,
): void {
  const terms = word(expansion, EXPANSION_TERMS);
  for (
    let job = jobs + (word(starts, chunk) << 2);
    job < jobs + (word(starts, chunk + 1) << 2);
    job += 4 * TRANSLATION_WORDS
  )
    for (let degree: usize = 0; degree <= word(expansion, EXPANSION_ORDER); degree++) {
      const degrees = word(word(expansion, EXPANSION_DEGREES), degree),
        mirrored = word(job, 1) != 0;
      const factor = mirrored && degree % 2 == 0 ? -scale : scale;
      for (let beta = termsBelow(degree); beta < termsBelow(degree + 1) && degrees > 0; beta++)
        translateTerm(
          job,
          word(expansion, EXPANSION_SUMS) + ((beta * terms) << 2),
          degrees,
          beta,
          mirrored ? 1 : -1,
          factor,
        );
    }
}

/** Adds `weight` times (19) and (20) to six results. */
function addSeries(series: usize, values: usize, terms: usize, weight: f64, result: usize): void {
  for (let pair: usize = 0; pair < 3; pair++) {
    let sum = splat(0);
    for (let term: usize = 0; term < terms; term++)
      sum = addMul(sum, broadcast(values, term), get(series + term * SERIES_BYTES, pair));
    accumulate(result, pair, mul(sum, splat(weight)));
  }
}

/** Adds the far field to the results of `sumPairs`. */
export function evaluateSeries(
  chunk: usize,
  thread: usize,
  expansion: usize,
  grid: usize,
  targets: usize,
  count: usize,
  results: usize,
  scratch: usize,
  stride: usize,
): void {
  const own = scratch + thread * stride + MOMENT_BYTES,
    terms = word(expansion, EXPANSION_TERMS),
    rule = word(expansion, EXPANSION_RULE);
  for (let index = chunk * TARGET_CHUNK; index < min(count, (chunk + 1) * TARGET_CHUNK); index++) {
    const target = targets + index * 8 * TARGET_LENGTH,
      result = results + index * 8 * RESULT_LENGTH;
    const series = <usize>real(target, TARGET_SERIES);
    if (series == 0) continue;
    const cell = <usize>real(target, TARGET_CELL);
    if (
      real(target, PIECE_VECTOR) == 0 &&
      real(target, PIECE_VECTOR + 1) == 0 &&
      real(target, PIECE_VECTOR + 2) == 0
    ) {
      addSeries(series, monomialsAt(expansion, grid, cell, target, 0, own), terms, 1, result);
      continue;
    }
    for (let point: usize = 0; point < word(expansion, EXPANSION_RULE_POINTS); point++) {
      const u = real(rule, point << 1),
        weight = real(rule, (point << 1) + 1);
      const values = monomialsAt(expansion, grid, cell, target, u, own);
      addSeries(series, values, terms, weight * (1.0 - u), result);
      addSeries(series, values, terms, weight * u, result + SERIES_BYTES);
    }
  }
}
