// The far field of F = Σ a/ρ and W = Σ (b/ρ − a ρ*/ρ²), where ρ runs from the target to the source.
// About a centre c, W = (z − c)* F′ + G with G analytic. The series of F and G share the two SIMD lanes, each term as
// its real and then its imaginary part, scaled by powers of the node's radius. Moving the centre by δ adds δ* F′ to G.
import {
  accumulate,
  add,
  addMul,
  broadcast,
  firstLanes,
  get,
  mul,
  real,
  secondLanes,
  set,
  splat,
  sub,
  subMul,
  word,
} from '../../../compute/simd.as';
import {
  MAX_TERMS,
  NODE_CHUNK,
  NODE_DOUBLES,
  NODE_END,
  NODE_FIRST,
  NODE_RADIUS,
  NODE_SECOND,
  NODE_X,
  NODE_Y,
  RESULT_DOUBLES,
  SET_EXPANSIONS,
  SET_NODE_COUNT,
  SET_NODES,
  SET_POINTS,
  SET_TERMS,
  SOURCE_DOUBLES,
  TARGET_DOUBLES,
} from './layout';

// @inline
export function nodeOf(points: usize, index: usize): usize {
  return word(points, SET_NODES) + index * NODE_DOUBLES * 8;
}
// @inline
function seriesOf(points: usize, index: usize): usize {
  return word(points, SET_EXPANSIONS) + index * word(points, SET_TERMS) * 32;
}
/** (0, a₀): takes a term of F to the lane of G. */
// @inline
function toG(a: v128): v128 {
  return firstLanes(splat(0), a);
}

/** G's term `to` gains (x + iy) times F's term `from`. */
// @inline
function addToG(series: usize, to: usize, from: usize, x: f64, y: f64): void {
  const re = toG(get(series, 2 * from)),
    im = toG(get(series, 2 * from + 1));
  accumulate(series, 2 * to, subMul(mul(re, splat(x)), im, splat(y)));
  accumulate(series, 2 * to + 1, addMul(mul(im, splat(x)), re, splat(y)));
}

/** Term `to` gains (x + iy) times term `from`. */
// @inline
function addTerm(series: usize, to: usize, from: usize, x: v128, y: v128): void {
  const re = get(series, 2 * from),
    im = get(series, 2 * from + 1);
  accumulate(series, 2 * to, subMul(mul(re, x), im, y));
  accumulate(series, 2 * to + 1, addMul(mul(im, x), re, y));
}

function expandLeaf(sources: usize, index: usize): void {
  const node = nodeOf(sources, index),
    series = seriesOf(sources, index),
    terms = word(sources, SET_TERMS);
  const scale = 1 / real(node, NODE_RADIUS);
  for (let point = usize(real(node, NODE_FIRST)), end = usize(real(node, NODE_END)); point < end; point++) {
    const source = word(sources, SET_POINTS) + point * SOURCE_DOUBLES * 8;
    const x = (real(source, 0) - real(node, NODE_X)) * scale,
      y = (real(source, 1) - real(node, NODE_Y)) * scale;
    // Term k is −a uᵏ for F, and −b uᵏ − a u* k uᵏ⁻¹ for G.
    let re = f64x2(-real(source, 2), -real(source, 4)),
      im = f64x2(-real(source, 3), -real(source, 5));
    const ux = splat(x),
      uy = splat(y),
      gx = f64x2(0, x),
      gy = f64x2(0, y);
    for (let k: usize = 0; k < terms; k++) {
      accumulate(series, 2 * k, re);
      accumulate(series, 2 * k + 1, im);
      const fRe = firstLanes(re, re),
        fIm = firstLanes(im, im);
      const nextRe = add(subMul(mul(re, ux), im, uy), addMul(mul(fRe, gx), fIm, gy));
      im = add(addMul(mul(im, ux), re, uy), subMul(mul(fIm, gx), fRe, gy));
      re = nextRe;
    }
  }
}

export function expandLeaves(chunk: usize, _thread: usize, sources: usize): void {
  const bytes = word(sources, SET_TERMS) * 32;
  const end = min((chunk + 1) * NODE_CHUNK, word(sources, SET_NODE_COUNT));
  for (let index = chunk * NODE_CHUNK; index < end; index++) {
    memory.fill(seriesOf(sources, index), 0, bytes);
    if (real(nodeOf(sources, index), NODE_SECOND) == 0) expandLeaf(sources, index);
  }
}

function shiftUp(sources: usize, child: usize, parent: usize, work: usize): void {
  const from = nodeOf(sources, child),
    to = nodeOf(sources, parent),
    terms = word(sources, SET_TERMS);
  const scale = 1 / real(to, NODE_RADIUS),
    ratio = real(from, NODE_RADIUS) * scale;
  const x = (real(from, NODE_X) - real(to, NODE_X)) * scale,
    y = (real(from, NODE_Y) - real(to, NODE_Y)) * scale;
  const series = seriesOf(sources, child),
    sum = seriesOf(sources, parent);
  for (let k: usize = 0, power: f64 = 1; k < terms; k++, power *= ratio) {
    set(work, 2 * k, mul(get(series, 2 * k), splat(power)));
    set(work, 2 * k + 1, mul(get(series, 2 * k + 1), splat(power)));
  }
  for (let pass: usize = 1; pass < terms; pass++)
    for (let k = terms - 1; k >= pass; k--) addTerm(work, k, k - 1, splat(x), splat(y));
  for (let k: usize = 1; k < terms; k++) addToG(work, k, k - 1, f64(k) * x, -f64(k) * y);
  for (let at: usize = 0; at < 2 * terms; at++) accumulate(sum, at, get(work, at));
}

/** The upward pass: each node's multipole series from its children's. */
export function passUp(_chunk: usize, thread: usize, sources: usize, scratch: usize, stride: usize): void {
  for (let index = word(sources, SET_NODE_COUNT); index-- > 0;) {
    const second = usize(real(nodeOf(sources, index), NODE_SECOND));
    if (second == 0) continue;
    shiftUp(sources, index + 1, index, scratch + thread * stride);
    shiftUp(sources, second, index, scratch + thread * stride);
  }
}

/** The terms that a series needs if it converges like the powers of `ratio`. */
// @inline
function termsFor(ratio: f64, logTolerance: f64, most: usize): usize {
  return min(usize(logTolerance / Math.log(max(ratio, 1e-30))) + 2, most);
}

function translate(
  sources: usize,
  source: usize,
  targets: usize,
  target: usize,
  logTolerance: f64,
  binomials: usize,
  work: usize,
): void {
  const from = nodeOf(sources, source),
    to = nodeOf(targets, target);
  const dx = real(to, NODE_X) - real(from, NODE_X),
    dy = real(to, NODE_Y) - real(from, NODE_Y);
  const squared = dx * dx + dy * dy,
    distance = Math.sqrt(squared),
    inverseX = dx / squared,
    inverseY = -dy / squared;
  const sourceRadius = real(from, NODE_RADIUS),
    targetRadius = real(to, NODE_RADIUS),
    most = word(sources, SET_TERMS);
  const sourceTerms = termsFor(sourceRadius / (distance - targetRadius), logTolerance, most);
  const targetTerms = termsFor(targetRadius / (distance - sourceRadius), logTolerance, most);

  const multipole = seriesOf(sources, source),
    local = seriesOf(targets, target);
  let x: f64 = 1,
    y: f64 = 0,
    stepX = sourceRadius * inverseX,
    stepY = sourceRadius * inverseY;
  const turnX = (dx * dx - dy * dy) / squared,
    turnY = (-2 * dx * dy) / squared;
  for (let k: usize = 0; k < sourceTerms; k++) {
    const re = get(multipole, 2 * k),
      im = get(multipole, 2 * k + 1);
    set(work, 2 * k, subMul(mul(re, splat(x)), im, splat(y)));
    set(work, 2 * k + 1, addMul(mul(im, splat(x)), re, splat(y)));
    if (k > 0) addToG(work, k, k - 1, -f64(k) * turnX, -f64(k) * turnY);
    const next = x * stepX - y * stepY;
    y = x * stepY + y * stepX;
    x = next;
  }
  x = inverseX;
  y = inverseY;
  stepX = -targetRadius * inverseX;
  stepY = -targetRadius * inverseY;
  for (let l: usize = 0; l < targetTerms; l++) {
    let re = splat(0),
      im = splat(0);
    const row = binomials + l * MAX_TERMS * 8;
    for (let k: usize = 0; k < sourceTerms; k++) {
      const binomial = broadcast(row, k);
      re = addMul(re, binomial, get(work, 2 * k));
      im = addMul(im, binomial, get(work, 2 * k + 1));
    }
    accumulate(local, 2 * l, subMul(mul(re, splat(x)), im, splat(y)));
    accumulate(local, 2 * l + 1, addMul(mul(im, splat(x)), re, splat(y)));
    const next = x * stepX - y * stepY;
    y = x * stepY + y * stepX;
    x = next;
  }
}

/** Each target node's local series, from the multipoles that `far` lists for it between two of `starts`. */
export function translateAll(
  chunk: usize,
  thread: usize,
  sources: usize,
  targets: usize,
  starts: usize,
  far: usize,
  logTolerance: f64,
  binomials: usize,
  scratch: usize,
  stride: usize,
): void {
  const end = min((chunk + 1) * NODE_CHUNK, word(targets, SET_NODE_COUNT));
  for (let index = chunk * NODE_CHUNK; index < end; index++) {
    memory.fill(seriesOf(targets, index), 0, word(targets, SET_TERMS) * 32);
    for (let at = word(starts, index); at < word(starts, index + 1); at++)
      translate(sources, word(far, at), targets, index, logTolerance, binomials, scratch + thread * stride);
  }
}

function shiftDown(targets: usize, parent: usize, child: usize, work: usize): void {
  const from = nodeOf(targets, parent),
    to = nodeOf(targets, child),
    terms = word(targets, SET_TERMS);
  const scale = 1 / real(from, NODE_RADIUS),
    ratio = real(to, NODE_RADIUS) * scale;
  const x = (real(to, NODE_X) - real(from, NODE_X)) * scale,
    y = (real(to, NODE_Y) - real(from, NODE_Y)) * scale;
  memory.copy(work, seriesOf(targets, parent), terms * 32);
  for (let pass = terms - 1; pass-- > 0;)
    for (let k = pass; k + 1 < terms; k++) addTerm(work, k, k + 1, splat(x), splat(y));
  for (let k: usize = 1; k < terms; k++) addToG(work, k - 1, k, f64(k) * x, -f64(k) * y);
  const sum = seriesOf(targets, child);
  for (let k: usize = 0, power: f64 = 1; k < terms; k++, power *= ratio) {
    accumulate(sum, 2 * k, mul(get(work, 2 * k), splat(power)));
    accumulate(sum, 2 * k + 1, mul(get(work, 2 * k + 1), splat(power)));
  }
}

/** The downward pass: each node's local series is handed to its children. */
export function passDown(_chunk: usize, thread: usize, targets: usize, scratch: usize, stride: usize): void {
  for (let index: usize = 0; index < word(targets, SET_NODE_COUNT); index++) {
    const second = usize(real(nodeOf(targets, index), NODE_SECOND));
    if (second == 0) continue;
    shiftDown(targets, index, index + 1, scratch + thread * stride);
    shiftDown(targets, index, second, scratch + thread * stride);
  }
}

/** Adds a leaf's local series to the results of its targets. */
export function evaluateLocal(targets: usize, index: usize, results: usize): void {
  const node = nodeOf(targets, index),
    series = seriesOf(targets, index),
    terms = word(targets, SET_TERMS);
  const scale = 1 / real(node, NODE_RADIUS);
  for (let point = usize(real(node, NODE_FIRST)), end = usize(real(node, NODE_END)); point < end; point++) {
    const target = word(targets, SET_POINTS) + point * TARGET_DOUBLES * 8;
    const x = (real(target, 0) - real(node, NODE_X)) * scale,
      y = (real(target, 1) - real(node, NODE_Y)) * scale;
    // Horner's rule for F gives the terms of F′ on its way, and u* times each goes to the lane of G.
    const ux = splat(x),
      uy = splat(y),
      gx = f64x2(0, x),
      gy = f64x2(0, y);
    let re = splat(0),
      im = splat(0);
    for (let k = terms; k-- > 0;) {
      const fRe = firstLanes(re, re),
        fIm = firstLanes(im, im);
      const nextRe = add(sub(mul(re, ux), mul(im, uy)), addMul(addMul(get(series, 2 * k), fRe, gx), fIm, gy));
      im = add(add(mul(im, ux), mul(re, uy)), subMul(addMul(get(series, 2 * k + 1), fIm, gx), fRe, gy));
      re = nextRe;
    }
    const result = results + point * RESULT_DOUBLES * 8;
    accumulate(result, 0, firstLanes(re, im));
    accumulate(result, 1, secondLanes(re, im));
  }
}
