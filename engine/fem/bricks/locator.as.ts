// Finds the brick that holds a point and interpolates there. The functions of both kinds of brick are at most quadratic
// along each axis, so their values on a 3 × 3 × 3 lattice give them exactly.
import { addMul, get, mul, put, real, set, splat, word } from '../../compute/simd.as';
import * as L from './layout';

let locator: usize = 0;
let point: usize = 0;
let guesses: usize = 0;
let guessCount: usize = 0;
let nearest: f64 = 0;
// The natural coordinates.
let r: f64 = 0;
let s: f64 = 0;
let t: f64 = 0;

/** The parabola that is 1 at `index` − 1, and 0 at the other two of −1, 0 and 1. */
// @inline
function parabola(index: usize, x: f64): f64 {
  return index == 1 ? 1 - x * x : (x * (x + f64(index) - 1)) / 2;
}

// @inline
function parabolaSlope(index: usize, x: f64): f64 {
  return index == 1 ? -2 * x : x + (f64(index) - 1) / 2;
}

// @inline
function within(x: f64, bound: f64): f64 {
  return x > bound ? bound : x < -bound ? -bound : x;
}

/** How far the greatest natural coordinate exceeds 1. */
// @inline
function excess(): f64 {
  return max(max(abs(r), abs(s)), abs(t)) - 1;
}

/** Σ wᵢ pᵢ over three places of a row of the lattice. */
// @inline
function alongRow(row: usize, w0: v128, w1: v128, w2: v128): v128 {
  return addMul(addMul(mul(w0, get(row, 0)), w1, get(row, 2)), w2, get(row, 4));
}

/** a · (b × c), for vectors held as (x, y) and (z, 0). */
// @inline
function tripleProduct(a: v128, az: v128, b: v128, bz: v128, c: v128, cz: v128): f64 {
  const normal = f64x2.sub(
    mul(b, f64x2.splat(f64x2.extract_lane(cz, 0))),
    mul(c, f64x2.splat(f64x2.extract_lane(bz, 0))),
  );
  const area =
    f64x2.extract_lane(b, 0) * f64x2.extract_lane(c, 1) - f64x2.extract_lane(b, 1) * f64x2.extract_lane(c, 0);
  return (
    f64x2.extract_lane(a, 0) * f64x2.extract_lane(normal, 1) -
    f64x2.extract_lane(a, 1) * f64x2.extract_lane(normal, 0) +
    f64x2.extract_lane(az, 0) * area
  );
}

/** Returns the square of the change. A brick's map can fold far outside it, so the place stays within twice its size. */
function newtonStep(brick: usize): f64 {
  const r0 = splat(parabola(0, r)),
    r1 = splat(parabola(1, r)),
    r2 = splat(parabola(2, r));
  const slope0 = splat(parabolaSlope(0, r)),
    slope1 = splat(parabolaSlope(1, r)),
    slope2 = splat(parabolaSlope(2, r));
  let gap = v128.load(point),
    gapZ = v128.load64_zero(point + 16);
  let byR = splat(0),
    byRZ = byR,
    byS = byR,
    bySZ = byR,
    byT = byR,
    byTZ = byR;
  let row = word(locator, L.LATTICES) + brick * 32 * L.LATTICE_PLACES;
  for (let k: usize = 0; k < 3; k++) {
    for (let j: usize = 0; j < 3; j++, row += 96) {
      const x = alongRow(row, r0, r1, r2),
        z = alongRow(row + 16, r0, r1, r2);
      const weight = splat(parabola(j, s) * parabola(k, t));
      const weightByS = splat(parabolaSlope(j, s) * parabola(k, t));
      const weightByT = splat(parabola(j, s) * parabolaSlope(k, t));
      gap = f64x2.sub(gap, mul(weight, x));
      gapZ = f64x2.sub(gapZ, mul(weight, z));
      byR = addMul(byR, weight, alongRow(row, slope0, slope1, slope2));
      byRZ = addMul(byRZ, weight, alongRow(row + 16, slope0, slope1, slope2));
      byS = addMul(byS, weightByS, x);
      bySZ = addMul(bySZ, weightByS, z);
      byT = addMul(byT, weightByT, x);
      byTZ = addMul(byTZ, weightByT, z);
    }
  }
  // Cramer's rule.
  const inverse = 1 / tripleProduct(byR, byRZ, byS, bySZ, byT, byTZ);
  const dr = within(r + inverse * tripleProduct(gap, gapZ, byS, bySZ, byT, byTZ), 2) - r;
  const ds = within(s + inverse * tripleProduct(byR, byRZ, gap, gapZ, byT, byTZ), 2) - s;
  const dt = within(t + inverse * tripleProduct(byR, byRZ, byS, bySZ, gap, gapZ), 2) - t;
  r += dr;
  s += ds;
  t += dt;
  return dr * dr + ds * ds + dt * dt;
}

/** From the brick's centre. The error is about the square of the last change. */
function placeIn(brick: usize, steps: i32): void {
  r = s = t = 0;
  for (let step = 0; step < steps; step++) if (newtonStep(brick) <= 1e-6) return;
}

function distanceSquared(branch: usize): f64 {
  let sum: f64 = 0;
  for (let axis: usize = 0; axis < 3; axis++) {
    const below = real(branch, axis + L.BRANCH_LOW) - real(point, axis);
    const above = real(point, axis) - real(branch, axis + L.BRANCH_HIGH);
    sum += below > 0 ? below * below : above > 0 ? above * above : 0;
  }
  return sum;
}

/** Lists the bricks whose boxes hold the point, or else are nearest to it. */
function listNearest(branch: usize, apart: f64): void {
  if (apart > nearest) return;
  const secondHalf = usize(real(branch, L.BRANCH_SECOND_HALF));
  if (secondHalf == 0) {
    if (apart < nearest) guessCount = 0;
    nearest = apart;
    put(guesses, guessCount++ * L.GUESS_LENGTH, real(branch, L.BRANCH_BRICK));
    return;
  }
  const first = branch + 8 * L.BRANCH_LENGTH,
    second = word(locator, L.TREE) + secondHalf * 8 * L.BRANCH_LENGTH;
  const toFirst = distanceSquared(first),
    toSecond = distanceSquared(second);
  if (toFirst <= toSecond) listNearest(first, toFirst);
  listNearest(second, toSecond);
  if (toFirst > toSecond) listNearest(first, toFirst);
}

/** Takes the likeliest brick off the list. */
function takeGuess(): usize {
  let best: usize = 0;
  for (let guess: usize = 1; guess < guessCount; guess++)
    if (real(guesses, guess * L.GUESS_LENGTH + 1) < real(guesses, best * L.GUESS_LENGTH + 1)) best = guess;
  const brick = usize(real(guesses, best * L.GUESS_LENGTH));
  set(guesses, best, get(guesses, --guessCount));
  return brick;
}

/** Returns the brick, and leaves the place in r, s and t. A point outside the mesh gets a place on the surface nearby. */
function locate(): usize {
  guessCount = 0;
  nearest = Infinity;
  listNearest(word(locator, L.TREE), 0);
  for (let guess: usize = 0; guessCount > 1 && guess < guessCount; guess++) {
    placeIn(usize(real(guesses, guess * L.GUESS_LENGTH)), 1);
    put(guesses, guess * L.GUESS_LENGTH + 1, excess());
  }
  let best: usize = 0;
  let least: f64 = Infinity,
    bestR: f64 = NaN,
    bestS: f64 = NaN,
    bestT: f64 = NaN;
  while (guessCount > 0 && least > 1e-9) {
    const brick = takeGuess();
    placeIn(brick, 13);
    if (!(excess() < least)) continue;
    least = excess();
    best = brick;
    bestR = r;
    bestS = s;
    bestT = t;
  }
  r = within(bestR, 1);
  s = within(bestS, 1);
  t = within(bestT, 1);
  return best;
}

/** `weights` ← the functions of the brick's nodes at r, s and t. */
function evaluateFunctions(weights: usize, nodes: usize): void {
  for (let pair: usize = 0; pair * 2 < nodes; pair++) {
    let sum = splat(0);
    let functions = word(locator, L.FUNCTIONS) + 16 * pair;
    for (let k: usize = 0; k < 3; k++)
      for (let j: usize = 0; j < 3; j++, functions += 24 * nodes) {
        let row = mul(splat(parabola(0, r)), get(functions));
        row = addMul(row, splat(parabola(1, r)), get(functions + 8 * nodes));
        row = addMul(row, splat(parabola(2, r)), get(functions + 16 * nodes));
        sum = addMul(sum, splat(parabola(j, s) * parabola(k, t)), row);
      }
    set(weights, pair, sum);
  }
}

export function interpolateInBricks(chunk: usize, thread: usize, table: usize, count: usize): void {
  locator = table;
  guesses = word(locator, L.GUESSES) + thread * word(locator, L.GUESS_STRIDE);
  const nodes = word(locator, L.NODES_PER_BRICK);
  for (let index = chunk * L.POINT_CHUNK; index < min(count, (chunk + 1) * L.POINT_CHUNK); index++) {
    point = word(locator, L.POINTS) + index * 24;
    const cell = word(locator, L.CELLS) + locate() * 4 * nodes;
    // The guesses are done with.
    const weights = guesses;
    evaluateFunctions(weights, nodes);
    for (let pair: usize = 0; pair < 3; pair++) {
      let sum = splat(0);
      for (let node: usize = 0; node < nodes; node++)
        sum = addMul(
          sum,
          splat(real(weights, node)),
          get(word(locator, L.NODAL_VALUES) + word(cell, node) * 48, pair),
        );
      set(word(locator, L.RESULTS) + index * 48, pair, sum);
    }
  }
}
