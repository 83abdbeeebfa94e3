// Sums over source segments: the stress at points, and its weighted integrals along pieces of line.
import { accumulate, get, laneSum, mul, real, splat, word } from '../../../compute/simd.as';
import {
  BINS_CUTOFF,
  BINS_GAP,
  BINS_PERIODS,
  BINS_SEARCH_RADIUS,
  BINS_SIDE,
  BINS_SOURCES,
  BINS_STARTS,
  MEDIUM_CORE_SQUARED,
  MEDIUM_TO_STRESS,
  PIECE_VECTOR,
  RESULT_LENGTH,
  SCRATCH_BYTES,
  SOURCE_LENGTH,
  SOURCE_LENGTH_SQUARED,
  TARGET_CELL,
  TARGET_CHUNK,
  TARGET_LENGTH,
} from './layout';
import { gaussCount, gaussRule, LEAST_HALF, segmentField, useMedium } from './segment.as';

const FIELD_BYTES: usize = 144;

/** One pair's field, followed by the target's two sums. */
let field: usize = 0;
let core: f64 = 0;
// The target's start, from the source's, and its vector.
let x: f64 = 0,
  y: f64 = 0,
  z: f64 = 0,
  tx: f64 = 0,
  ty: f64 = 0,
  tz: f64 = 0,
  lengthSquared: f64 = 0;

// @inline
function clamp(value: f64): f64 {
  return value < 0 ? 0 : value > 1 ? 1 : value;
}

// @inline
function alongSource(source: usize, dx: f64, dy: f64, dz: f64): f64 {
  return (
    dx * real(source, PIECE_VECTOR) +
    dy * real(source, PIECE_VECTOR + 1) +
    dz * real(source, PIECE_VECTOR + 2)
  );
}

/** Between the places u on the target and v on the source. */
// @inline
function distanceSquared(source: usize, u: f64, v: f64): f64 {
  const dx = x + u * tx - v * real(source, PIECE_VECTOR),
    dy = y + u * ty - v * real(source, PIECE_VECTOR + 1),
    dz = z + u * tz - v * real(source, PIECE_VECTOR + 2);
  return dx * dx + dy * dy + dz * dz;
}

/** The place on the source that is nearest to u on the target. */
// @inline
function nearestOnSource(source: usize, u: f64): f64 {
  return clamp(alongSource(source, x + u * tx, y + u * ty, z + u * tz) / real(source, SOURCE_LENGTH_SQUARED));
}

function closestSquared(source: usize): f64 {
  if (lengthSquared == 0) return distanceSquared(source, 0, nearestOnSource(source, 0));
  const mixed = alongSource(source, tx, ty, tz),
    own = x * tx + y * ty + z * tz,
    other = real(source, SOURCE_LENGTH_SQUARED);
  const determinant = lengthSquared * other - mixed * mixed;
  const first =
    determinant > 0 ? clamp((mixed * alongSource(source, x, y, z) - own * other) / determinant) : 0;
  const v = nearestOnSource(source, first);
  return distanceSquared(source, clamp((mixed * v - own) / lengthSquared), v);
}

/**
 * Along the target, the field varies quickly only near the source's ends, and where the lines cross. `sineSquared` is
 * of the angle between them.
 */
function integrateAlongTarget(source: usize, sineSquared: f64, middle: f64, half: f64): void {
  const start = distanceSquared(source, middle, 0),
    end = distanceSquared(source, middle, 1);
  const ends = (start < end ? start : end) + core;
  const crossing = (distanceSquared(source, middle, nearestOnSource(source, middle)) + core) / sineSquared;
  const count = gaussCount(ends < crossing ? ends : crossing, half * half * lengthSquared);
  if (count == 0 && half > LEAST_HALF) {
    integrateAlongTarget(source, sineSquared, middle - 0.5 * half, 0.5 * half);
    integrateAlongTarget(source, sineSquared, middle + 0.5 * half, 0.5 * half);
  }
  const own = field;
  for (let rule = gaussRule(count), last = rule + (count << 4); rule < last; rule += 16) {
    const u = middle + half * real(rule, 0),
      weight = half * real(rule, 1);
    segmentField(source, x + u * tx, y + u * ty, z + u * tz, own);
    const first = splat(weight * (1.0 - u)),
      second = splat(weight * u);
    for (let pair: usize = 0; pair < 9; pair++) {
      accumulate(own + FIELD_BYTES, pair, mul(first, get(own, pair)));
      accumulate(own + 2 * FIELD_BYTES, pair, mul(second, get(own, pair)));
    }
  }
}

/** The shift that brings a source's middle nearest to the target's. A period of 0 is none. */
// @inline
function imageShift(apart: f64, period: f64): f64 {
  return period > 0 ? period * nearest(apart / period) : 0;
}

/** Takes the source's nearest image, and tells whether that is within the cutoff. */
// @inline
function moveWithinCutoff(bins: usize, source: usize): bool {
  const radius = real(bins, BINS_SEARCH_RADIUS),
    cutoff = real(bins, BINS_CUTOFF),
    apart = x + 0.5 * (tx - real(source, PIECE_VECTOR));
  const shift = imageShift(apart, real(bins, BINS_PERIODS));
  if (abs(apart - shift) > radius) return false;
  x -= shift;
  y -= imageShift(y + 0.5 * (ty - real(source, PIECE_VECTOR + 1)), real(bins, BINS_PERIODS + 1));
  z -= imageShift(z + 0.5 * (tz - real(source, PIECE_VECTOR + 2)), real(bins, BINS_PERIODS + 2));
  return distanceSquared(source, 0.5, 0.5) <= radius * radius && closestSquared(source) < cutoff * cutoff;
}

function addSources(bins: usize, target: usize, first: usize, last: usize): void {
  const cutoff = real(bins, BINS_CUTOFF),
    sources = <usize>real(bins, BINS_SOURCES),
    own = field;
  for (let index = first; index < last; index++) {
    const source = sources + index * 8 * SOURCE_LENGTH;
    x = real(target, 0) - real(source, 0);
    y = real(target, 1) - real(source, 1);
    z = real(target, 2) - real(source, 2);
    if (cutoff > 0 && !moveWithinCutoff(bins, source)) continue;
    if (lengthSquared == 0) {
      segmentField(source, x, y, z, own);
      for (let pair: usize = 0; pair < 9; pair++) accumulate(own + FIELD_BYTES, pair, get(own, pair));
      continue;
    }
    const mixed = alongSource(source, tx, ty, tz);
    const sineSquared = 1.0 - (mixed * mixed) / (lengthSquared * real(source, SOURCE_LENGTH_SQUARED));
    integrateAlongTarget(source, abs(sineSquared) + 1e-30, 0.5, 0.5);
  }
}

/** Cells along x follow each other, so each row of neighbours is one run of sources. */
function addNeighbours(bins: usize, target: usize): void {
  const side = <i32>real(bins, BINS_SIDE),
    gap = <i32>real(bins, BINS_GAP),
    starts = <usize>real(bins, BINS_STARTS);
  const cell = <i32>real(target, TARGET_CELL);
  if (cell < 0) {
    addSources(bins, target, 0, word(starts, side * side * side));
    return;
  }
  const i = cell % side,
    j = (cell / side) % side,
    k = cell / (side * side);
  for (let layer = max(k - gap, 0); layer <= min(k + gap, side - 1); layer++)
    for (let row = max(j - gap, 0); row <= min(j + gap, side - 1); row++) {
      const first = side * (row + side * layer);
      addSources(
        bins,
        target,
        word(starts, first + max(i - gap, 0)),
        word(starts, first + min(i + gap + 1, side)),
      );
    }
}

export function sumPairs(
  chunk: usize,
  thread: usize,
  medium: usize,
  bins: usize,
  targets: usize,
  count: usize,
  results: usize,
  scratch: usize,
): void {
  field = scratch + thread * SCRATCH_BYTES;
  core = real(medium, MEDIUM_CORE_SQUARED);
  useMedium(medium, field + 3 * FIELD_BYTES);
  for (let index = chunk * TARGET_CHUNK; index < min(count, (chunk + 1) * TARGET_CHUNK); index++) {
    const target = targets + index * 8 * TARGET_LENGTH;
    tx = real(target, PIECE_VECTOR);
    ty = real(target, PIECE_VECTOR + 1);
    tz = real(target, PIECE_VECTOR + 2);
    lengthSquared = tx * tx + ty * ty + tz * tz;
    memory.fill(field, 0, 3 * FIELD_BYTES);
    addNeighbours(bins, target);
    for (let entry: usize = 0; entry < <usize>RESULT_LENGTH; entry++) {
      const sum = field + (entry / 6 + 1) * FIELD_BYTES;
      let stress: f64 = 0;
      for (let pair: usize = 0; pair < 9; pair++)
        stress += real(medium, (entry % 6) * 9 + pair + MEDIUM_TO_STRESS) * laneSum(get(sum, pair));
      store<f64>(results + ((index * RESULT_LENGTH + entry) << 3), stress);
    }
  }
}
