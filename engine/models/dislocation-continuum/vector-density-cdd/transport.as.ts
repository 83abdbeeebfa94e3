// Implicit least-squares transport of two slip systems at a time. With W = Δt (v₁ρ₂ − v₂ρ₁) taken at the nodes, the
// new density minimises ∫(ρ₁ − ∂₂W − ρ₁ⁿ)² + (ρ₂ + ∂₁W − ρ₂ⁿ)² + c l² (∇·(ρ − ρ_cp))².
import {
  accumulate,
  add,
  addMul,
  div,
  get,
  mul,
  set,
  splat,
  sub,
  subMul,
  word,
} from '../../../compute/simd.as';
import {
  NEIGHBOUR_PAIRS,
  STENCIL_BLOCK,
  STENCIL_ENTRY,
  STENCIL_GRADIENT,
  STENCIL_LAPLACIAN,
  STENCIL_LENGTH,
  TRANSPORT_SCRATCH,
} from './layout';

const MAX_ITERATIONS = 5000;

let nodes: usize = 0;
let neighbours: usize = 0;
let velocity: usize = 0;
let flux: usize = 0;
let timeStep: f64 = 0;

function setFlux(x: usize, step: f64): void {
  const factor = splat(step);
  for (let node: usize = 0; node < nodes; node++) {
    const at = node << 1;
    set(
      flux,
      node,
      mul(factor, subMul(mul(get(velocity, at), get(x, at + 1)), get(velocity, at + 1), get(x, at))),
    );
  }
}

/** −Δt w of the viscosity, w = −ν (∂₁ρ₂ − ∂₂ρ₁). `factor` is ν Δt over the speed and the volume of a node. */
function setViscousFlux(stencil: usize, x: usize, factor: f64, target: usize): void {
  for (let node: usize = 0; node < nodes; node++) {
    let curl = splat(0);
    let around = neighbours + 4 * (node * (2 * NEIGHBOUR_PAIRS + 1) + 1);
    let entry = stencil;
    for (let pair = 0; pair < NEIGHBOUR_PAIRS; pair++, around += 8) {
      entry += 16 * STENCIL_ENTRY;
      const a = x + (word(around, 0) << 5),
        b = x + (word(around, 1) << 5);
      curl = addMul(curl, get(entry, STENCIL_GRADIENT), sub(get(a, 1), get(b, 1)));
      curl = subMul(curl, get(entry, STENCIL_GRADIENT + 1), sub(get(a), get(b)));
    }
    const v1 = get(velocity, node << 1),
      v2 = get(velocity, (node << 1) + 1);
    set(target, node, mul(mul(splat(factor), f64x2.sqrt(addMul(mul(v1, v1), v2, v2))), curl));
  }
}

/** y = A x, with W in `flux`. Returns x·y. Gradients are odd in the offset, and the other entries even. */
function multiply(stencil: usize, x: usize, y: usize): v128 {
  const step = splat(timeStep);
  const w = flux;
  let product = splat(0);
  for (let node: usize = 0; node < nodes; node++) {
    const at = node << 1;
    const own1 = get(x, at),
      own2 = get(x, at + 1);
    let y1 = addMul(mul(get(stencil, STENCIL_BLOCK), own1), get(stencil, STENCIL_BLOCK + 1), own2);
    let y2 = addMul(mul(get(stencil, STENCIL_BLOCK + 1), own1), get(stencil, STENCIL_BLOCK + 2), own2);
    let yw = mul(get(stencil, STENCIL_LAPLACIAN), get(w, node));
    let around = neighbours + 4 * (node * (2 * NEIGHBOUR_PAIRS + 1) + 1);
    let entry = stencil;
    for (let pair = 0; pair < NEIGHBOUR_PAIRS; pair++, around += 8) {
      entry += 16 * STENCIL_ENTRY;
      const ahead = word(around, 0),
        behind = word(around, 1);
      const a = x + (ahead << 5),
        b = x + (behind << 5);
      const a1 = get(a),
        a2 = get(a, 1),
        b1 = get(b),
        b2 = get(b, 1),
        aw = get(w, ahead),
        bw = get(w, behind);
      const sum1 = add(a1, b1),
        sum2 = add(a2, b2),
        rise = sub(aw, bw);
      const g1 = get(entry, STENCIL_GRADIENT),
        g2 = get(entry, STENCIL_GRADIENT + 1);
      const coupling = get(entry, STENCIL_BLOCK + 1);
      y1 = add(y1, subMul(addMul(mul(get(entry, STENCIL_BLOCK), sum1), coupling, sum2), g2, rise));
      y2 = add(y2, addMul(addMul(mul(get(entry, STENCIL_BLOCK + 2), sum2), coupling, sum1), g1, rise));
      yw = add(
        yw,
        subMul(addMul(mul(get(entry, STENCIL_LAPLACIAN), add(aw, bw)), g2, sub(a1, b1)), g1, sub(a2, b2)),
      );
    }
    yw = mul(yw, step);
    y1 = subMul(y1, get(velocity, at + 1), yw);
    y2 = addMul(y2, get(velocity, at), yw);
    set(y, at, y1);
    set(y, at + 1, y2);
    product = add(product, addMul(mul(own1, y1), own2, y2));
  }
  return product;
}

/** y += factor x. Returns y·y. */
function addScaled(y: usize, factor: v128, x: usize): v128 {
  let square = splat(0);
  for (let at: usize = 0; at < nodes << 1; at++) {
    const value = addMul(get(y, at), factor, get(x, at));
    set(y, at, value);
    square = addMul(square, value, value);
  }
  return square;
}

function meanOf(x: usize, component: usize): v128 {
  let sum = splat(0);
  for (let node: usize = 0; node < nodes; node++) sum = add(sum, get(x, (node << 1) + component));
  return div(sum, splat(<f64>nodes));
}

/** Glide keeps a system's mean density, but least squares do not. A net line across the box could never annihilate. */
function restoreMean(x: usize, component: usize, mean: v128): void {
  const shift = sub(mean, meanOf(x, component));
  for (let node: usize = 0; node < nodes; node++) accumulate(x, (node << 1) + component, shift);
}

/** a/b, or 0 in a lane that has nothing left to solve. */
// @inline
function ratio(a: v128, b: v128): v128 {
  return v128.and(div(a, b), f64x2.gt(b, splat(0)));
}

/**
 * Conjugate gradients from the old density, then the slip γ̇ = −b w. `arrays` holds the addresses of neighbours,
 * stencils (operator, old density, reacted density), density, reacted density, velocity, slip, scratch and
 * iteration counts. A count of −1 means no convergence.
 */
export function transport(
  pair: usize,
  thread: usize,
  arrays: usize,
  count: usize,
  step: f64,
  burgers: f64,
  tolerance: f64,
  viscosity: f64,
): void {
  nodes = count;
  timeStep = step;
  neighbours = word(arrays, 0);
  const bytes = count << 5;
  const operator = word(arrays, 1) + pair * 48 * STENCIL_LENGTH;
  const density = word(arrays, 2) + pair * bytes;
  velocity = word(arrays, 4) + pair * bytes;
  const residual = word(arrays, 6) + thread * count * 16 * TRANSPORT_SCRATCH;
  const direction = residual + bytes,
    image = direction + bytes;
  flux = image + bytes;

  const viscous = flux + (count << 4);

  const mean1 = meanOf(density, 0),
    mean2 = meanOf(density, 1);
  setViscousFlux(operator, density, viscosity * step, viscous);
  memory.copy(flux, viscous, count << 4);
  multiply(operator + 16 * STENCIL_LENGTH, density, residual);
  setFlux(density, 0);
  multiply(operator + 32 * STENCIL_LENGTH, word(arrays, 3) + pair * bytes, image);
  const target = mul(splat(tolerance * tolerance), addScaled(residual, splat(1), image));
  setFlux(density, step);
  multiply(operator, density, image);
  let square = addScaled(residual, splat(-1), image);
  memory.copy(direction, residual, bytes);
  let iteration = 0;
  for (; !i64x2.all_true(f64x2.le(square, target)) && iteration < MAX_ITERATIONS; iteration++) {
    setFlux(direction, step);
    const length = ratio(square, multiply(operator, direction, image));
    const next = addScaled(residual, f64x2.neg(length), image);
    const turn = ratio(next, square);
    for (let at: usize = 0; at < count << 1; at++) {
      const along = get(direction, at);
      accumulate(density, at, mul(length, along));
      set(direction, at, addMul(get(residual, at), turn, along));
    }
    square = next;
  }
  store<f64>(word(arrays, 7) + (pair << 3), iteration < MAX_ITERATIONS ? iteration : -1);
  restoreMean(density, 0, mean1);
  restoreMean(density, 1, mean2);

  const slip = word(arrays, 5) + pair * (count << 4);
  setFlux(density, -burgers * step);
  for (let node: usize = 0; node < count; node++)
    accumulate(slip, node, addMul(get(flux, node), splat(burgers), get(viscous, node)));
}
