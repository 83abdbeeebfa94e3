// The constant finite-element matrices, inverted mode by mode. A field is its corner nodes and then its centre nodes,
// each a field of the FFT; `places` gives each node's index in it. Tensors are nine fields, by rows.
import {
  add,
  addMul,
  div,
  get,
  laneSum,
  mul,
  real,
  set,
  splat,
  sub,
  subMul,
  word,
} from '../../../compute/simd.as';
import {
  CHUNK,
  MODE_COMPLIANCE,
  MODE_GRADIENT,
  MODE_INVERSE_LAPLACIAN,
  MODE_INVERSE_MASS,
  MODE_LENGTH,
  MODE_STIFFNESS,
  PAIRS,
} from './layout';

/** A tensor that is linear in a quantity of the systems. `weights` is [pair][component][9][lane]. */
export function compose(
  chunk: usize,
  _thread: usize,
  nodes: usize,
  places: usize,
  source: usize,
  components: usize,
  weights: usize,
  tensor: usize,
  fieldBytes: usize,
): void {
  for (let node = chunk * CHUNK; node < min(nodes, (chunk + 1) * CHUNK); node++)
    for (let entry: usize = 0; entry < 9; entry += 3) {
      let first = splat(0),
        second = first,
        third = first;
      let weight = weights + 16 * entry;
      for (let pair: usize = 0; pair < <usize>PAIRS; pair++) {
        const values = source + (((pair * nodes + node) * components) << 4);
        for (let part: usize = 0; part < components; part++, weight += 16 * 9) {
          const value = get(values, part);
          first = addMul(first, get(weight), value);
          second = addMul(second, get(weight, 1), value);
          third = addMul(third, get(weight, 2), value);
        }
      }
      const target = tensor + entry * fieldBytes + (word(places, node) << 3);
      store<f64>(target, laneSum(first));
      store<f64>(target + fieldBytes, laneSum(second));
      store<f64>(target + fieldBytes * 2, laneSum(third));
    }
}

/** τ = s·σ·m from the nine stress fields. `weights` is [pair][10][lane], and the tenth is the applied stress's share. */
export function resolve(
  chunk: usize,
  _thread: usize,
  nodes: usize,
  places: usize,
  stress: usize,
  fieldBytes: usize,
  weights: usize,
  applied: f64,
  resolved: usize,
): void {
  for (let node = chunk * CHUNK; node < min(nodes, (chunk + 1) * CHUNK); node++)
    for (let pair: usize = 0; pair < <usize>PAIRS; pair++) {
      let sum = mul(splat(applied), get(weights, pair * 10 + 9));
      for (let entry: usize = 0; entry < 9; entry++)
        sum = addMul(
          sum,
          get(weights, pair * 10 + entry),
          splat(real(stress + entry * fieldBytes, word(places, node))),
        );
      set(resolved, pair * nodes + node, sum);
    }
}

/** Turns the spectra A, B of field `chunk`'s two sublattices into the lattice's modes A ± phase B, or back. */
export function mixSublattices(
  chunk: usize,
  _thread: usize,
  fields: usize,
  units: usize,
  phases: usize,
  inverse: i32,
  scale: f64,
): void {
  const first = fields + chunk * (units << 6),
    second = first + (units << 5);
  const factor = splat(scale);
  for (let at: usize = 0; at < units << 1; at += 2) {
    const cos = get(phases, at),
      sin = get(phases, at + 1);
    const aRe = mul(factor, get(first, at)),
      aIm = mul(factor, get(first, at + 1));
    const bRe = mul(factor, get(second, at)),
      bIm = mul(factor, get(second, at + 1));
    if (inverse) {
      const re = sub(aRe, bRe),
        im = sub(aIm, bIm);
      set(first, at, add(aRe, bRe));
      set(first, at + 1, add(aIm, bIm));
      set(second, at, subMul(mul(cos, re), sin, im));
      set(second, at + 1, addMul(mul(cos, im), sin, re));
    } else {
      const re = addMul(mul(cos, bRe), sin, bIm),
        im = subMul(mul(cos, bIm), sin, bRe);
      set(first, at, add(aRe, re));
      set(first, at + 1, add(aIm, im));
      set(second, at, sub(aRe, re));
      set(second, at + 1, sub(aIm, im));
    }
  }
}

// Scratch of a mode, in vectors: the nodal part of βᵖ, z, the load, and u − z.
const NODAL = 0;
const POTENTIAL = 9;
const LOAD = 12;
const DISPLACEMENT = 15;

// @inline
function dotAt(a: usize, b: usize, stride: usize): v128 {
  return addMul(addMul(mul(get(a), get(b)), get(a, 1), get(b, stride)), get(a, 2), get(b, 2 * stride));
}

/** (22): with ∇·χ = 0 the least-squares problem is a Poisson one, χ = i g × α/K. Stores χ over α. */
function incompatiblePart(mode: usize, alpha: usize, fieldBytes: usize, work: usize): void {
  for (let entry: usize = 0; entry < 9; entry++) {
    const next = (entry + 3) % 9,
      last = (entry + 6) % 9;
    const a = get(mode, next / 3 + MODE_GRADIENT),
      b = get(mode, last / 3 + MODE_GRADIENT);
    for (let part: usize = 0; part < 2; part++) {
      const curl = subMul(
        mul(a, get(alpha + last * fieldBytes, part)),
        b,
        get(alpha + next * fieldBytes, part),
      );
      set(work, 2 * entry + part, mul(curl, get(mode, MODE_INVERSE_LAPLACIAN)));
    }
  }
  for (let entry: usize = 0; entry < 9; entry++) {
    set(alpha + entry * fieldBytes, 0, f64x2.neg(get(work, 2 * entry + 1)));
    set(alpha + entry * fieldBytes, 1, get(work, 2 * entry));
  }
}

/** C : sym of the tensor at `NODAL`, in place. */
function applyHooke(work: usize, lambda: f64, mu: f64): void {
  const pressure = mul(splat(lambda), add(add(get(work, NODAL), get(work, NODAL + 4)), get(work, NODAL + 8)));
  for (let i: usize = 0; i < 3; i++)
    for (let j = i; j < 3; j++) {
      const shear = mul(splat(mu), add(get(work, 3 * i + j), get(work, 3 * j + i)));
      const value = i == j ? add(shear, pressure) : shear;
      set(work, 3 * i + j, value);
      set(work, 3 * j + i, value);
    }
}

/**
 * χ sees only the part of the slip that is normal to g in its first index, so only that part of the stress works on the
 * slip. The rest is the error of equilibrium at the nodes. If it drove the dislocations, they would create energy.
 */
function keepSolenoidal(gradient: usize, work: usize): void {
  const square = dotAt(gradient, gradient, 1);
  const scale = v128.and(div(splat(1), square), f64x2.gt(square, splat(0)));
  for (let j: usize = 0; j < 3; j++) {
    const column = work + 16 * (j + NODAL);
    const along = mul(scale, dotAt(gradient, column, 3));
    for (let i: usize = 0; i < 3; i++)
      set(column, 3 * i, subMul(get(column, 3 * i), get(gradient, i), along));
  }
}

/**
 * The stress of each mode, stored over `slip`, which holds Σγ m⊗s. With `alpha`, βᵖ is
 * ∇z − χ, where z comes from (23), and `gauge` holds three fields to add to z if it is not 0. Vectors carry a factor
 * −i, so that the real and imaginary parts do not mix. The element stresses are projected onto the nodes.
 */
export function solveModes(
  chunk: usize,
  thread: usize,
  units: usize,
  modes: usize,
  slip: usize,
  alpha: usize,
  gauge: usize,
  scratch: usize,
  lambda: f64,
  mu: f64,
): void {
  const fieldBytes = units << 5;
  const work = scratch + thread * 512;
  for (let unit = chunk * CHUNK; unit < min(units, (chunk + 1) * CHUNK); unit++) {
    const mode = modes + unit * 16 * MODE_LENGTH,
      gradient = mode + 16 * MODE_GRADIENT;
    if (alpha) incompatiblePart(mode, alpha + (unit << 5), fieldBytes, work);
    for (let part: usize = 0; part < 2; part++) {
      const at = (unit << 5) + (part << 4);
      for (let j: usize = 0; j < 3; j++) {
        let z = splat(0);
        if (alpha)
          z = mul(
            get(mode, MODE_INVERSE_LAPLACIAN),
            dotAt(gradient, slip + j * fieldBytes + at, 3 * (fieldBytes >> 4)),
          );
        if (gauge) z = addMul(z, splat(part ? 1 : -1), get(gauge + j * fieldBytes + (at ^ 16)));
        set(work, j + POTENTIAL, z);
      }
      for (let entry: usize = 0; entry < 9; entry++)
        set(
          work,
          entry + NODAL,
          alpha ? f64x2.neg(get(alpha + entry * fieldBytes + at)) : get(slip + entry * fieldBytes + at),
        );
      applyHooke(work, lambda, mu);
      for (let i: usize = 0; i < 3; i++) {
        const compatible = dotAt(mode + 16 * (3 * i + MODE_STIFFNESS), work + 16 * POTENTIAL, 1);
        set(work, i + LOAD, add(compatible, dotAt(gradient, work + 16 * (3 * i + NODAL), 1)));
      }
      for (let i: usize = 0; i < 3; i++) {
        const u = dotAt(mode + 16 * (3 * i + MODE_COMPLIANCE), work + 16 * LOAD, 1);
        set(work, i + DISPLACEMENT, mul(get(mode, MODE_INVERSE_MASS), sub(u, get(work, i + POTENTIAL))));
      }
      const u = work + 16 * DISPLACEMENT;
      const pressure = mul(splat(lambda), dotAt(gradient, u, 1));
      for (let i: usize = 0; i < 3; i++)
        for (let j: usize = 0; j < 3; j++) {
          const shear = mul(splat(mu), addMul(mul(get(gradient, i), get(u, j)), get(gradient, j), get(u, i)));
          set(
            work,
            3 * i + j + NODAL,
            sub(i == j ? add(shear, pressure) : shear, get(work, 3 * i + j + NODAL)),
          );
        }
      if (alpha) keepSolenoidal(gradient, work);
      for (let entry: usize = 0; entry < 9; entry++)
        set(slip + entry * fieldBytes + at, 0, get(work, entry + NODAL));
    }
  }
}
