// The kernels of `dd2d-gfmd`: the relaxation of the faces, and the series of the field between them.
import {
  add,
  addMul,
  broadcast,
  get,
  laneSum,
  mul,
  real,
  set,
  splat,
  sub,
  subMul,
} from '../../../compute/simd.as';
import {
  POINT_CHUNK,
  REPORT_CONTACT_FORCE,
  REPORT_CONTACT_NODES,
  REPORT_REACTION,
  REPORT_RESIDUAL,
  SERIES_DOUBLES,
  SERIES_POINT_DOUBLES,
} from './layout';

export { fftColumns, fftPlanes, fftRows } from '../../../numerics/fft/fft.module.as';
export { constrainRows } from '../../../numerics/sparse/matrix.as';
export { factorPanel, gatherPanel, solveFactored } from '../../../numerics/sparse/cholesky.as';
export { faceDisplacements, periodicStresses } from './periodic.as';

/** Row `row` of a real 4 × 4 matrix times a vector, for two modes. */
// @inline
function times(matrix: usize, row: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  const entries = matrix + row * 64;
  return add(
    addMul(mul(get(entries, 0), a), get(entries, 1), b),
    addMul(mul(get(entries, 2), c), get(entries, 3), d),
  );
}

/** Turns four spectra of displacements into tractions: P H P†, where P = diag(1, −i, 1, −i). */
export function applyStiffness(
  _chunk: usize,
  _thread: usize,
  spectra: usize,
  pitch: usize,
  matrices: usize,
): void {
  for (let unit: usize = 0; unit < pitch / 4; unit++) {
    const x0 = spectra + unit * 32,
      y0 = x0 + pitch * 8,
      x1 = y0 + pitch * 8,
      y1 = x1 + pitch * 8;
    const matrix = matrices + unit * 256;
    const aRe = get(x0, 0),
      aIm = get(x0, 1),
      bRe = f64x2.neg(get(y0, 1)),
      bIm = get(y0, 0);
    const cRe = get(x1, 0),
      cIm = get(x1, 1),
      dRe = f64x2.neg(get(y1, 1)),
      dIm = get(y1, 0);
    set(x0, 0, times(matrix, 0, aRe, bRe, cRe, dRe));
    set(x0, 1, times(matrix, 0, aIm, bIm, cIm, dIm));
    set(y0, 0, times(matrix, 1, aIm, bIm, cIm, dIm));
    set(y0, 1, f64x2.neg(times(matrix, 1, aRe, bRe, cRe, dRe)));
    set(x1, 0, times(matrix, 2, aRe, bRe, cRe, dRe));
    set(x1, 1, times(matrix, 2, aIm, bIm, cIm, dIm));
    set(y1, 0, times(matrix, 3, aIm, bIm, cIm, dIm));
    set(y1, 1, f64x2.neg(times(matrix, 3, aRe, bRe, cRe, dRe)));
  }
}

/**
 * Eq. (5) and the hard wall (6): `other` holds the displacements before `now`, and takes those after. The rows' padding
 * is held at zero by its bounds, and is left out of the report by `isNode`.
 */
export function verletStep(
  _chunk: usize,
  _thread: usize,
  now: usize,
  other: usize,
  traction: usize,
  load: usize,
  low: usize,
  high: usize,
  isNode: usize,
  pitch: usize,
  compliance: f64,
  damping: f64,
  report: usize,
): void {
  const zero = splat(0),
    one = splat(1),
    step = splat(compliance),
    momentum = splat(1 - damping);
  let residual = zero,
    reaction = zero,
    rowReaction = zero,
    rowHeld = zero;
  for (let row: usize = 0; row < 4; row++) {
    rowReaction = rowHeld = zero;
    for (let pair: usize = 0, at = (row * pitch) / 2; pair < pitch / 2; pair++, at++) {
      const u = get(now, at),
        least = get(low, at),
        most = get(high, at);
      const force = mul(sub(get(load, at), get(traction, at)), get(isNode, pair));
      const held = v128.or(
        v128.and(f64x2.ge(u, most), f64x2.gt(force, zero)),
        v128.and(f64x2.le(u, least), f64x2.lt(force, zero)),
      );
      residual = f64x2.pmax(residual, v128.andnot(f64x2.abs(force), held));
      rowReaction = add(rowReaction, v128.and(f64x2.abs(force), held));
      rowHeld = add(rowHeld, v128.and(one, held));
      const free = addMul(addMul(u, momentum, sub(u, get(other, at))), step, force);
      set(other, at, f64x2.pmin(f64x2.pmax(free, least), most));
    }
    reaction = add(reaction, rowReaction);
  }
  store<f64>(
    report + REPORT_RESIDUAL * 8,
    max(f64x2.extract_lane(residual, 0), f64x2.extract_lane(residual, 1)),
  );
  store<f64>(report + REPORT_CONTACT_FORCE * 8, laneSum(rowReaction));
  store<f64>(report + REPORT_CONTACT_NODES * 8, laneSum(rowHeld));
  store<f64>(report + REPORT_REACTION * 8, laneSum(reaction));
}

/** Σ cₘ Zᵐ from m = 1, for four series at each point, by Horner's rule. */
export function sumSeries(
  chunk: usize,
  _thread: usize,
  coefficients: usize,
  points: usize,
  count: usize,
  sums: usize,
): void {
  for (let index = chunk * POINT_CHUNK; index < min((chunk + 1) * POINT_CHUNK, count); index++) {
    const point = points + index * SERIES_POINT_DOUBLES * 8,
      x = broadcast(point, 0),
      y = broadcast(point, 1);
    let aRe = splat(0),
      aIm = splat(0),
      bRe = splat(0),
      bIm = splat(0);
    for (let mode = usize(real(point, 2)); mode > 0; mode--) {
      const term = coefficients + mode * SERIES_DOUBLES * 8;
      const pRe = add(aRe, get(term, 0)),
        pIm = add(aIm, get(term, 1)),
        qRe = add(bRe, get(term, 2)),
        qIm = add(bIm, get(term, 3));
      aRe = subMul(mul(pRe, x), pIm, y);
      aIm = addMul(mul(pIm, x), pRe, y);
      bRe = subMul(mul(qRe, x), qIm, y);
      bIm = addMul(mul(qIm, x), qRe, y);
    }
    const sum = sums + index * SERIES_DOUBLES * 8;
    set(sum, 0, aRe);
    set(sum, 1, aIm);
    set(sum, 2, bRe);
    set(sum, 3, bIm);
  }
}
