// The sums of expansions.as.ts over nearby sources, two targets at a time. Close to a panel, Gauss's rule fails, and
// the panel's polynomial is integrated in closed form instead.
import {
  accumulate,
  add,
  addMul,
  broadcast,
  div,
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
import { evaluateLocal, nodeOf } from './expansions.as';
import {
  NEAR_PANEL,
  NODE_CHUNK,
  NODE_EDGE,
  NODE_END,
  NODE_FIRST,
  NODE_SECOND,
  PANEL_DOUBLES,
  PANEL_POINTS,
  RESULT_DOUBLES,
  SET_NODE_COUNT,
  SET_PANELS,
  SET_POINTS,
  SOURCE_DOUBLES,
  TARGET_DOUBLES,
} from './layout';

/** The Legendre coefficients of each panel's densities. `weights` holds (k + ½) Pₖ at the Gauss points. */
export function expandPanels(
  _chunk: usize,
  _thread: usize,
  sources: usize,
  count: usize,
  weights: usize,
): void {
  for (let index: usize = 0; index < count; index++) {
    const panel = word(sources, SET_PANELS) + index * PANEL_DOUBLES * 8;
    const points = word(sources, SET_POINTS) + index * PANEL_POINTS * SOURCE_DOUBLES * 8;
    for (let k: usize = 0; k < usize(PANEL_POINTS); k++) {
      let a = splat(0),
        b = splat(0);
      for (let j: usize = 0; j < usize(PANEL_POINTS); j++) {
        const weight = broadcast(weights, k * PANEL_POINTS + j);
        a = addMul(a, weight, get(points, 3 * j + 1));
        b = addMul(b, weight, get(points, 3 * j + 2));
      }
      set(panel, 2 + 2 * k, firstLanes(a, b));
      set(panel, 3 + 2 * k, secondLanes(a, b));
    }
  }
}

/** With ζ the target in the panel's coordinate s: qₖ = ∫ Pₖ ds/(s − ζ) and its derivative pₖ, by their recurrences. */
function integratePanel(panel: usize, target: usize, onItsLine: bool, result: usize): void {
  const hx = real(panel, 2),
    hy = real(panel, 3),
    squared = hx * hx + hy * hy;
  const dx = real(target, 0) - real(panel, 0),
    dy = real(target, 1) - real(panel, 1);
  const x = (dx * hx + dy * hy) / squared,
    y = onItsLine ? 0 : (dy * hx - dx * hy) / squared;
  const toEnd = (x - 1) * (x - 1) + y * y,
    toStart = (x + 1) * (x + 1) + y * y;
  // On the line, the angle is dropped, which gives the principal value.
  let qx = 0.5 * Math.log(toEnd / toStart),
    qy = onItsLine ? 0 : Math.atan2(2 * y, (x - 1) * (x + 1) + y * y);
  let px = (2 * ((x - 1) * (x + 1) - y * y)) / (toEnd * toStart),
    py = (-4 * x * y) / (toEnd * toStart);
  let lastQx: f64 = -2,
    lastQy: f64 = 0,
    lastPx = x * px - y * py,
    lastPy = x * py + y * px;
  let re = splat(0),
    im = splat(0);
  for (let k: usize = 0; k < usize(PANEL_POINTS); k++) {
    const cRe = get(panel, 2 + 2 * k),
      cIm = get(panel, 3 + 2 * k);
    // The second lane gathers ∫ b/ρ − ∫ a ρ*/ρ², where ρ*/ρ² = (h*/h²) (1/(s − ζ) + 2i Im ζ/(s − ζ)²).
    const tx = qx - 2 * y * py,
      ty = qy + 2 * y * px;
    const turnX = (hx * hx - hy * hy) / squared,
      turnY = (-2 * hx * hy) / squared;
    const gx = f64x2(0, tx * turnX - ty * turnY),
      gy = f64x2(0, tx * turnY + ty * turnX);
    const aRe = firstLanes(cRe, cRe),
      aIm = firstLanes(cIm, cIm);
    re = add(re, sub(subMul(mul(cRe, splat(qx)), cIm, splat(qy)), subMul(mul(aRe, gx), aIm, gy)));
    im = add(im, sub(addMul(mul(cRe, splat(qy)), cIm, splat(qx)), addMul(mul(aRe, gy), aIm, gx)));
    const odd = f64(2 * k + 1),
      back = f64(max<usize>(k, 1)),
      share = 1 / f64(k + 1);
    const nextQx = (odd * (x * qx - y * qy) - back * lastQx) * share,
      nextQy = (odd * (x * qy + y * qx) - back * lastQy) * share;
    const nextPx = lastPx + odd * qx,
      nextPy = lastPy + odd * qy;
    lastQx = qx;
    lastQy = qy;
    lastPx = px;
    lastPy = py;
    qx = nextQx;
    qy = nextQy;
    px = nextPx;
    py = nextPy;
  }
  const overX = splat(hx / squared),
    overY = splat(-hy / squared);
  const sumRe = subMul(mul(re, overX), im, overY),
    sumIm = addMul(mul(im, overX), re, overY);
  accumulate(result, 0, firstLanes(sumRe, sumIm));
  accumulate(result, 1, secondLanes(sumRe, sumIm));
}

/** Adds the sources between two addresses to `sums`, for the targets in the lanes where `weight` is 1 and not 0. */
// @inline
function sumPoints(
  first: usize,
  end: usize,
  x: v128,
  y: v128,
  weight: v128,
  coreSquared: v128,
  sums: usize,
): void {
  let fRe = get(sums, 0),
    fIm = get(sums, 1),
    wRe = get(sums, 2),
    wIm = get(sums, 3);
  for (let source = first; source < end; source += SOURCE_DOUBLES * 8) {
    const dx = sub(broadcast(source, 0), x),
      dy = sub(broadcast(source, 1), y);
    const inverse = div(weight, f64x2.pmax(addMul(mul(dx, dx), dy, dy), coreSquared));
    // 1/ρ = qx − i qy, and the term of W is (b − ρ* a/ρ)/ρ.
    const qx = mul(dx, inverse),
      qy = mul(dy, inverse);
    const aRe = broadcast(source, 2),
      aIm = broadcast(source, 3);
    const re = addMul(mul(aRe, qx), aIm, qy),
      im = subMul(mul(aIm, qx), aRe, qy);
    const tRe = sub(broadcast(source, 4), addMul(mul(re, dx), im, dy));
    const tIm = sub(broadcast(source, 5), subMul(mul(im, dx), re, dy));
    fRe = add(fRe, re);
    fIm = add(fIm, im);
    wRe = add(wRe, addMul(mul(tRe, qx), tIm, qy));
    wIm = add(wIm, subMul(mul(tIm, qx), tRe, qy));
  }
  set(sums, 0, fRe);
  set(sums, 1, fIm);
  set(sums, 2, wRe);
  set(sums, 3, wIm);
}

function sumLeaf(
  sources: usize,
  targets: usize,
  index: usize,
  near: usize,
  nearEnd: usize,
  core: f64,
  results: usize,
  sums: usize,
): void {
  const node = nodeOf(targets, index),
    end = usize(real(node, NODE_END));
  const points = word(sources, SET_POINTS),
    panels = word(sources, SET_PANELS);
  // A source at the target itself then adds nothing.
  const tiny = splat(1e-200),
    coreSquared = f64x2.pmax(splat(core * core), tiny);
  for (let point = usize(real(node, NODE_FIRST)); point < end; point += 2) {
    const paired = point + 1 < end;
    const one = word(targets, SET_POINTS) + point * TARGET_DOUBLES * 8,
      other = paired ? one + TARGET_DOUBLES * 8 : one;
    const x = firstLanes(get(one), get(other)),
      y = secondLanes(get(one), get(other));
    const result = results + point * RESULT_DOUBLES * 8;
    for (let part: usize = 0; part < 4; part++) set(sums, part, splat(0));
    for (let at = near; at < nearEnd; at += 4) {
      const leaf = nodeOf(sources, word(at, 0));
      const first = usize(real(leaf, NODE_FIRST)),
        last = usize(real(leaf, NODE_END));
      if (panels == 0) {
        sumPoints(
          points + first * SOURCE_DOUBLES * 8,
          points + last * SOURCE_DOUBLES * 8,
          x,
          y,
          splat(1),
          coreSquared,
          sums,
        );
        continue;
      }
      const onItsLine = real(leaf, NODE_EDGE) == real(node, NODE_EDGE);
      for (let source = first; source < last; source += PANEL_POINTS) {
        const panel = panels + (source / PANEL_POINTS) * PANEL_DOUBLES * 8;
        const dx = sub(x, broadcast(panel, 0)),
          dy = sub(y, broadcast(panel, 1));
        const reach =
          NEAR_PANEL * NEAR_PANEL * (real(panel, 2) * real(panel, 2) + real(panel, 3) * real(panel, 3));
        const isFar = f64x2.gt(addMul(mul(dx, dx), dy, dy), splat(reach)),
          farLanes = i64x2.bitmask(isFar);
        if (!(farLanes & 1)) integratePanel(panel, one, onItsLine, result);
        if (!(farLanes & 2) && paired) integratePanel(panel, other, onItsLine, result + RESULT_DOUBLES * 8);
        const from = points + source * SOURCE_DOUBLES * 8;
        if (farLanes)
          sumPoints(
            from,
            from + PANEL_POINTS * SOURCE_DOUBLES * 8,
            x,
            y,
            v128.and(isFar, splat(1)),
            tiny,
            sums,
          );
      }
    }
    accumulate(result, 0, firstLanes(get(sums, 0), get(sums, 1)));
    accumulate(result, 1, firstLanes(get(sums, 2), get(sums, 3)));
    if (!paired) continue;
    accumulate(result, 2, secondLanes(get(sums, 0), get(sums, 1)));
    accumulate(result, 3, secondLanes(get(sums, 2), get(sums, 3)));
  }
}

/** Adds to each leaf's targets its local series, and the source leaves that `near` lists for it. */
export function evaluateLeaves(
  chunk: usize,
  thread: usize,
  sources: usize,
  targets: usize,
  starts: usize,
  near: usize,
  hasFarField: bool,
  core: f64,
  results: usize,
  scratch: usize,
  stride: usize,
): void {
  const end = min((chunk + 1) * NODE_CHUNK, word(targets, SET_NODE_COUNT));
  for (let index = chunk * NODE_CHUNK; index < end; index++) {
    if (real(nodeOf(targets, index), NODE_SECOND) != 0) continue;
    if (hasFarField) evaluateLocal(targets, index, results);
    const first = near + word(starts, index) * 4,
      last = near + word(starts, index + 1) * 4;
    if (last > first) sumLeaf(sources, targets, index, first, last, core, results, scratch + thread * stride);
  }
}
