// Sums over rows of dislocations of period L, two targets at a time. With a = π/L and w from dislocation to target, the
// fields are functions of e^(2iaw), which is a product of one factor for each. So no pair needs any trigonometry.
// Targets and results are stored by pairs: the first number of both, then the second of both, and so on.
import {
  add,
  addMul,
  broadcast,
  div,
  get,
  mul,
  real,
  set,
  splat,
  sub,
  subMul,
} from '../../../compute/simd.as';
import { DISLOCATION_DOUBLES, POINT_CHUNK } from './layout';

/** Factors that are multiplied before one logarithm is taken of them all. More could underflow. */
const PRODUCT_LENGTH = 32;

/**
 * (σxx + σyy)/2 = 2 Re(Γ cot aw) and (σyy − σxx)/2 + i σxy = (Γ* − Γ) cot aw + 2ia Im w Γ (1 + cot² aw).
 * Dislocations and targets have e^(2iaz) and a y. `core` is 2a times the distance within which a field falls to zero.
 */
export function periodicStresses(
  chunk: usize,
  _thread: usize,
  dislocations: usize,
  count: usize,
  targets: usize,
  pairs: usize,
  core: f64,
  results: usize,
): void {
  const end = dislocations + count * DISLOCATION_DOUBLES * 8,
    one = splat(1);
  for (let pair = (chunk * POINT_CHUNK) / 2; pair < min(((chunk + 1) * POINT_CHUNK) / 2, pairs); pair++) {
    const eRe = get(targets, 3 * pair),
      eIm = get(targets, 3 * pair + 1),
      height = get(targets, 3 * pair + 2);
    const least = mul(addMul(mul(eRe, eRe), eIm, eIm), splat(max(core * core, 1e-30)));
    let mean = splat(0),
      wRe = splat(0),
      wIm = splat(0);
    for (let source = dislocations; source < end; source += DISLOCATION_DOUBLES * 8) {
      const sRe = broadcast(source, 0),
        sIm = broadcast(source, 1),
        gRe = broadcast(source, 3),
        gIm = broadcast(source, 4);
      const dRe = sub(eRe, sRe),
        dIm = sub(eIm, sIm),
        nRe = add(eRe, sRe),
        nIm = add(eIm, sIm);
      const inverse = div(one, f64x2.pmax(addMul(mul(dRe, dRe), dIm, dIm), least));
      const cotRe = mul(subMul(mul(nRe, dIm), nIm, dRe), inverse),
        cotIm = mul(addMul(mul(nRe, dRe), nIm, dIm), inverse);
      const pRe = subMul(mul(gRe, cotRe), gIm, cotIm),
        pIm = addMul(mul(gRe, cotIm), gIm, cotRe);
      const qRe = add(gRe, subMul(mul(pRe, cotRe), pIm, cotIm)),
        qIm = add(gIm, addMul(mul(pRe, cotIm), pIm, cotRe));
      const rise = sub(height, broadcast(source, 2));
      mean = add(mean, pRe);
      wRe = add(wRe, subMul(mul(gIm, cotIm), rise, qIm));
      wIm = add(wIm, subMul(mul(rise, qRe), gIm, cotRe));
    }
    set(results, 3 * pair, add(mean, mean));
    set(results, 3 * pair + 1, add(wRe, wRe));
    set(results, 3 * pair + 2, add(wIm, wIm));
  }
}

// @inline
function laneLog(x: v128): v128 {
  return f64x2(Math.log(f64x2.extract_lane(x, 0)), Math.log(f64x2.extract_lane(x, 1)));
}
// @inline
function laneAngle(re: v128, im: v128): v128 {
  return f64x2(
    Math.atan2(f64x2.extract_lane(im, 0), f64x2.extract_lane(re, 0)),
    Math.atan2(f64x2.extract_lane(im, 1), f64x2.extract_lane(re, 1)),
  );
}

/**
 * The part of 2μau on a face that is not linear in w: Γ (κΛ − Λ*) − 2ia Im w (Γ cot aw)*, with Λ = Log(1 − E).
 * E = e^(2iaw) on the top, where `side` is 1, and its inverse on the bottom, so |E| < 1. Dislocations have their factor
 * of E and a Im w, and are sorted by Γ. Each 1 − E turns a product by less than a right angle, so its turns can be counted.
 */
export function faceDisplacements(
  chunk: usize,
  _thread: usize,
  dislocations: usize,
  count: usize,
  nodes: usize,
  pairs: usize,
  side: f64,
  kappa: f64,
  results: usize,
): void {
  const zero = splat(0),
    one = splat(1),
    bytes: usize = DISLOCATION_DOUBLES * 8,
    end = dislocations + count * bytes;
  for (let pair = (chunk * POINT_CHUNK) / 2; pair < min(((chunk + 1) * POINT_CHUNK) / 2, pairs); pair++) {
    const zRe = get(nodes, 2 * pair),
      zIm = mul(get(nodes, 2 * pair + 1), splat(side));
    let x = zero,
      y = zero;
    for (let source = dislocations; source < end;) {
      const gRe = real(source, 3),
        gIm = real(source, 4),
        last = min(source + bytes * PRODUCT_LENGTH, end);
      let re = one,
        im = zero,
        turns = zero,
        sumRe = zero,
        sumIm = zero;
      for (; source < last && real(source, 3) == gRe && real(source, 4) == gIm; source += bytes) {
        const sRe = broadcast(source, 0),
          sIm = broadcast(source, 1);
        const fRe = sub(one, subMul(mul(zRe, sRe), zIm, sIm)),
          fIm = f64x2.neg(addMul(mul(zRe, sIm), zIm, sRe));
        const nextRe = subMul(mul(re, fRe), im, fIm),
          nextIm = addMul(mul(re, fIm), im, fRe);
        const upper = sub(v128.and(f64x2.ge(im, zero), one), v128.and(f64x2.ge(nextIm, zero), one));
        turns = add(turns, v128.and(f64x2.lt(nextRe, zero), upper));
        re = nextRe;
        im = nextIm;
        // The sum of a Im w (2/(1 − E) − 1)*, since cot aw = ∓i (2/(1 − E) − 1).
        const rise = broadcast(source, 2),
          scale = div(add(rise, rise), addMul(mul(fRe, fRe), fIm, fIm));
        sumRe = add(sumRe, sub(mul(scale, fRe), rise));
        sumIm = addMul(sumIm, scale, fIm);
      }
      const logRe = mul(laneLog(addMul(mul(re, re), im, im)), splat(0.5 * (kappa - 1)));
      const logIm = mul(addMul(laneAngle(re, im), turns, splat(2 * Math.PI)), splat(kappa + 1));
      const aRe = splat(gRe),
        aIm = splat(gIm),
        twice = splat(2 * side);
      x = addMul(add(x, subMul(mul(aRe, logRe), aIm, logIm)), twice, addMul(mul(aRe, sumRe), aIm, sumIm));
      y = addMul(add(y, addMul(mul(aRe, logIm), aIm, logRe)), twice, subMul(mul(aRe, sumIm), aIm, sumRe));
    }
    set(results, 2 * pair, x);
    set(results, 2 * pair + 1, y);
  }
}
