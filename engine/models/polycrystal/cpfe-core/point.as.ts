// The backward Euler update of one point. Newton's method runs on the stress S, the common hardening G = Σh|Δγ| and
// the back stresses together. The last are eliminated system by system, which leaves seven equations.
import { exp, log } from '../../../compute/simd-math.as';
import {
  accumulate,
  add,
  addAt,
  addMul,
  broadcast,
  div,
  dotTriple,
  get,
  mul,
  put,
  real,
  set,
  splat,
  sub,
  subMul,
} from '../../../compute/simd.as';
import { invert3 } from '../../../numerics/sparse/matrix.as';
import { eliminate, takeColumn } from './elimination.as';
import {
  EXTRAPOLATED,
  FROM_TRIAL,
  FROZEN,
  LAW_COMPLIANCE,
  LAW_HARDENING,
  LAW_HARDENING_EXPONENT,
  LAW_KINEMATIC,
  LAW_LATENT,
  LAW_PAIRS,
  LAW_RECORDS,
  LAW_RECOVERY,
  LAW_SATURATION_EXPONENT,
  LAW_STIFFNESS,
  LAW_SYSTEMS,
  PAIR_LENGTH,
  RECORD_EXPONENT,
  RECORD_LENGTH,
  RECORD_NORMAL,
  RECORD_RATE,
  RECORD_SATURATION,
  STATE_RESISTANCES,
  STATE_SLIP,
  STATE_STRESS,
} from './layout';
import {
  ACTIVE,
  ACTIVE_BYTES,
  BACK,
  BACK_SLOPE,
  BY_HARDENING,
  BY_STRESS,
  CE,
  DRIVE,
  FE,
  FLOW,
  INDEX,
  INVERSE_FLOW,
  LAST_RESOLVED,
  LAST_STRESS,
  MODULUS,
  OFFSET,
  RATIO,
  RELAXATION,
  RESIDUAL,
  RESISTANCE,
  RESOLVED,
  ROW,
  SECOND,
  SLIP,
  SLIPPED_CE,
  STEP,
  STRESS,
  SYSTEM,
  TEMPORARY,
  THIRD,
  TRIAL_FE,
  TURNED,
} from './scratch.as';
import {
  applySix,
  applyTo,
  copy,
  determinant,
  dotSix,
  expand,
  putRow,
  scale,
  symmetricDyad,
  times,
  transposedTimes,
} from './tensor.as';

const MAX_ITERATIONS = 120;
/** h ∝ |1 − g/gs|ʳ has an infinite slope at saturation, which is rounded off within this distance. */
const SATURATION_ROUNDING = 1e-3;
/** A system whose dγ/dτ is below this share of the shear compliance stays out of the Jacobian. */
const NEGLIGIBLE = 1e-6;

export let work: usize = 0;
export let activeEnd: usize = 0;
let law: usize = 0;
let systems: usize = 0;
let largestSlip: f64 = 0;
let flowScale: f64 = 1;
let stiffSystems = 0;

// @inline
export function recordOf(active: usize): usize {
  return law + (<usize>(<i32>real(active, INDEX)) * RECORD_LENGTH + LAW_RECORDS) * 8;
}

/** τ = m · Ce S n on every system, and the list of those that slip. Leaves C⁻¹S in `RESIDUAL`. */
function resolve(trial: usize, obstacles: usize): void {
  const w = work,
    mandel = w + TEMPORARY,
    resistances = trial + 8 * STATE_RESISTANCES;
  applySix(law + 8 * LAW_COMPLIANCE, trial + 8 * STATE_STRESS, w + RESIDUAL);
  expand(w + RESIDUAL, 1, 2, w + CE);
  expand(trial + 8 * STATE_STRESS, 0, 1, w + STRESS);
  times(w + CE, w + STRESS, mandel);
  const m0 = splat(real(mandel, 0)),
    m1 = splat(real(mandel, 1)),
    m2 = splat(real(mandel, 2)),
    m3 = splat(real(mandel, 3)),
    m4 = splat(real(mandel, 4));
  const m5 = splat(real(mandel, 5)),
    m6 = splat(real(mandel, 6)),
    m7 = splat(real(mandel, 7)),
    m8 = splat(real(mandel, 8));
  const pairs = systems >> 1;
  let active = w + ACTIVE;
  for (let pair: usize = 0, table = law + 8 * LAW_PAIRS; pair < pairs; pair++, table += 8 * PAIR_LENGTH) {
    const first = addMul(addMul(mul(m0, get(table)), m1, get(table, 1)), m2, get(table, 2));
    const second = addMul(addMul(mul(m3, get(table, 3)), m4, get(table, 4)), m5, get(table, 5));
    const tau = add(
      add(first, second),
      addMul(addMul(mul(m6, get(table, 6)), m7, get(table, 7)), m8, get(table, 8)),
    );
    set(w + RESOLVED, pair, tau);
    const drive = sub(tau, get(resistances, pairs + pair));
    let excess = sub(f64x2.abs(drive), get(table, 9)),
      resistance = get(resistances, pair);
    if (obstacles) {
      excess = sub(excess, get(obstacles, pair));
      resistance = add(resistance, get(obstacles, pairs + pair));
    }
    const slipping = i64x2.bitmask(f64x2.gt(excess, mul(resistance, get(table, 10))));
    if (!slipping) continue;
    set(w + SECOND, 0, div(excess, resistance));
    set(w + SECOND, 1, drive);
    set(w + SECOND, 2, resistance);
    for (let lane: usize = 0; lane < 2; lane++) {
      if (!((slipping >> (<i32>lane)) & 1)) continue;
      put(active, INDEX, <i32>(2 * pair + lane));
      put(active, RATIO, copysign(real(w + SECOND, lane), real(w + SECOND, lane + 2)));
      put(active, RESISTANCE, real(w + SECOND, lane + 4));
      active += ACTIVE_BYTES;
    }
  }
  activeEnd = active;
}

// @inline
function both(a: usize, b: usize, index: usize): v128 {
  return f64x2(real(a, index), real(b, index));
}

/** Δγ and the hardening modulus of the systems that slip, two at a time. */
function flowRule(trial: usize, step: f64): void {
  const resistances = trial + 8 * STATE_RESISTANCES;
  largestSlip = 0;
  for (let a = work + ACTIVE; a < activeEnd; a += 2 * ACTIVE_BYTES) {
    const b = a + ACTIVE_BYTES < activeEnd ? a + ACTIVE_BYTES : a,
      ra = recordOf(a),
      rb = recordOf(b);
    const logRate = mul(both(ra, rb, RECORD_EXPONENT), log(f64x2.abs(both(a, b, RATIO))));
    const slip = mul(mul(splat(step), both(ra, rb, RECORD_RATE)), exp(logRate));
    const own = f64x2(real(resistances, <i32>real(a, INDEX)), real(resistances, <i32>real(b, INDEX)));
    const saturation = mul(
      both(ra, rb, RECORD_SATURATION),
      exp(mul(splat(real(law, LAW_SATURATION_EXPONENT)), logRate)),
    );
    const gap = sub(splat(1), div(own, saturation));
    const power = mul(
      splat(0.5 * (real(law, LAW_HARDENING_EXPONENT) - 1)),
      log(addMul(splat(SATURATION_ROUNDING * SATURATION_ROUNDING), gap, gap)),
    );
    const modulus = mul(mul(splat(real(law, LAW_HARDENING)), gap), exp(power));
    put(b, SLIP, copysign(f64x2.extract_lane(slip, 1), real(b, RATIO)));
    put(a, SLIP, copysign(f64x2.extract_lane(slip, 0), real(a, RATIO)));
    put(b, MODULUS, f64x2.extract_lane(modulus, 1));
    put(a, MODULUS, f64x2.extract_lane(modulus, 0));
    largestSlip = max(largestSlip, max(f64x2.extract_lane(slip, 0), f64x2.extract_lane(slip, 1)));
  }
}

/** With exponents of 50 a full step overshoots wildly. This is the share of it at which no slip exceeds `cap`. */
function admissibleShare(cap: f64): f64 {
  let share: f64 = 0.9;
  for (let a = work + ACTIVE; a < activeEnd; a += ACTIVE_BYTES) {
    const slip = abs(real(a, SLIP)),
      index = <usize>(<i32>real(a, INDEX));
    if (slip <= cap) continue;
    const ratio = f64x2.extract_lane(
      exp(div(log(splat((0.7 * cap) / slip)), splat(real(recordOf(a), RECORD_EXPONENT)))),
      0,
    );
    const overshoot = (1 - ratio) * real(a, RATIO) * real(a, RESISTANCE);
    const kept = 1 - overshoot / (real(work + RESOLVED, index) - real(work + LAST_RESOLVED, index));
    share = min(share, kept > 0 && kept < 1 ? kept : 0.5);
  }
  return share;
}

/** Fe after the slips, and the strain residual C⁻¹S − ½(FeᵀFe − I). Returns its largest component. */
function kinematics(slips: bool): f64 {
  const w = work,
    flow = w + FLOW,
    ce = w + SLIPPED_CE,
    residual = w + RESIDUAL;
  putRow(flow, 1, 0, 0);
  putRow(flow + 24, 0, 1, 0);
  putRow(flow + 48, 0, 0, 1);
  flowScale = 1;
  if (slips && activeEnd > w + ACTIVE) {
    for (let a = w + ACTIVE; a < activeEnd; a += ACTIVE_BYTES) {
      const record = recordOf(a);
      for (let i: usize = 0; i < 3; i++) {
        const along = real(a, SLIP) * real(record, i);
        set(flow + i * 24, 0, subMul(get(flow + i * 24), splat(along), get(record + 8 * RECORD_NORMAL)));
        addAt(flow + i * 24, 2, -along * real(record, RECORD_NORMAL + 2));
      }
    }
    const swelling = determinant(flow) - 1;
    flowScale =
      abs(swelling) < 1e-6 ? 1 - swelling / 3 + (swelling * swelling) / 4.5 : 1.0 / Math.cbrt(1 + swelling);
    scale(flow, flowScale, flow);
  }
  times(w + TRIAL_FE, flow, w + FE);
  transposedTimes(w + FE, w + FE, ce);
  accumulate(residual, 0, f64x2(0.5 - 0.5 * real(ce, 0), 0.5 - 0.5 * real(ce, 4)));
  accumulate(residual, 1, f64x2(0.5 - 0.5 * real(ce, 8), -real(ce, 5)));
  accumulate(residual, 2, f64x2(-real(ce, 2), -real(ce, 1)));
  const most = f64x2.max(
    f64x2.max(f64x2.abs(get(residual)), f64x2.abs(get(residual, 1))),
    f64x2.abs(get(residual, 2)),
  );
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** Each system's slopes. Returns the largest slip that a mismatch of its hardening or back stress stands for. */
function linearise(old: usize, trial: usize, hardening: f64): f64 {
  const c = real(law, LAW_KINEMATIC),
    d = real(law, LAW_RECOVERY),
    latent = real(law, LAW_LATENT);
  let mismatch: f64 = 0,
    sum: f64 = 0;
  for (let a = work + ACTIVE; a < activeEnd; a += ACTIVE_BYTES) sum += real(a, MODULUS) * abs(real(a, SLIP));
  put(work + RESIDUAL, 6, hardening - sum);
  stiffSystems = 0;
  for (let a = work + ACTIVE; a < activeEnd; a += ACTIVE_BYTES) {
    const at = <usize>(<i32>real(a, INDEX)) + STATE_RESISTANCES,
      slip = real(a, SLIP);
    const recovery = 1.0 / (1 + d * abs(slip)),
      back = (real(old, at + systems) + c * slip) * recovery;
    const backSlope = (c - d * back * copysign(1.0, slip)) * recovery;
    const slope = (real(recordOf(a), RECORD_EXPONENT) * slip) / (real(a, RATIO) * real(a, RESISTANCE));
    const effective = slope / (1 + slope * backSlope),
      stiff = effective > NEGLIGIBLE * real(law, LAW_COMPLIANCE + 21);
    const backGap = back - real(trial, at + systems);
    const resistanceGap =
      real(old, at) + latent * sum + (1 - latent) * real(a, MODULUS) * abs(slip) - real(trial, at);
    put(a, BACK, back);
    put(a, BACK_SLOPE, backSlope);
    put(a, BY_STRESS, stiff ? effective : 0);
    put(a, BY_HARDENING, -effective * real(a, RATIO) * latent);
    put(a, OFFSET, -effective * backGap);
    mismatch = max(mismatch, effective * (abs(backGap) + abs(resistanceGap)));
    stiffSystems += <i32>stiff;
  }
  return mismatch;
}

/** Builds the seven equations and solves them in place, for `pairs` lane pairs of columns. */
export function solveSystem(pairs: usize): void {
  const w = work,
    system = w + SYSTEM,
    compliance = law + 8 * LAW_COMPLIANCE,
    stiffness = law + 8 * LAW_STIFFNESS;
  if (stiffSystems == 0) {
    for (let i: usize = 0; i < 6; i++) {
      put(system + i * ROW, 7, -dotSix(stiffness + i * 48, w + RESIDUAL));
      if (pairs > 4) copy(stiffness + i * 48, system + i * ROW + 64, 3);
    }
    put(system + 6 * ROW, 7, -real(w + RESIDUAL, 6));
    return;
  }
  for (let i: usize = 0; i < 7; i++) {
    const row = system + i * ROW;
    for (let pair: usize = 0; pair < 3; pair++)
      set(row, pair, i < 6 ? get(compliance + i * 48, pair) : splat(0));
    set(row, 3, f64x2(i == 6 ? 1 : 0, -real(w + RESIDUAL, i)));
    for (let pair: usize = 4; pair < pairs; pair++)
      set(row, pair, f64x2(2 * pair == i + 8 ? 1 : 0, 2 * pair == i + 7 ? 1 : 0));
  }
  invert3(w + FLOW, w + INVERSE_FLOW);
  scale(w + INVERSE_FLOW, flowScale, w + INVERSE_FLOW);
  for (let a = w + ACTIVE; a < activeEnd; a += ACTIVE_BYTES) if (real(a, BY_STRESS) != 0) addSlipSystem(a);
  eliminate(system, pairs > 4);
}

/** Adds what one system's slip does to the strain and the hardening, times what drives that slip. */
// prettier-ignore
function addSlipSystem(a: usize): void {
  const w = work, m = recordOf(a), n = m + 8 * RECORD_NORMAL, ce = w + SLIPPED_CE;
  const turned = a + 8 * TURNED, relaxation = a + 8 * RELAXATION, drive = a + 8 * DRIVE;
  applyTo(w + INVERSE_FLOW, m, turned);
  applyTo(ce, turned, w + TEMPORARY);
  symmetricDyad(w + TEMPORARY, n, 1, relaxation);
  const third = dotTriple(turned, n) / 3;
  accumulate(relaxation, 0, f64x2(-third * real(ce, 0), -third * real(ce, 4)));
  accumulate(relaxation, 1, f64x2(-third * real(ce, 8), -2 * third * real(ce, 5)));
  accumulate(relaxation, 2, f64x2(-2 * third * real(ce, 2), -2 * third * real(ce, 1)));
  put(relaxation, 6, -real(a, MODULUS) * copysign(1.0, real(a, SLIP)));
  // ∂τ/∂S = sym(Ce m ⊗ n) + 2 C⁻¹ sym(m ⊗ S n). The compliance takes a stress-like tensor, with plain shears.
  applyTo(w + STRESS, n, w + TEMPORARY);
  symmetricDyad(m, w + TEMPORARY, 2, w + SECOND);
  applySix(law + 8 * LAW_COMPLIANCE, w + SECOND, w + THIRD);
  applyTo(w + CE, m, w + TEMPORARY);
  symmetricDyad(w + TEMPORARY, n, 1, drive);
  const slope = broadcast(a, BY_STRESS), d0 = mul(slope, add(get(drive, 0), get(w + THIRD, 0)));
  const d1 = mul(slope, add(get(drive, 1), get(w + THIRD, 1))), d2 = mul(slope, add(get(drive, 2), get(w + THIRD, 2)));
  const d3 = f64x2(real(a, BY_HARDENING), -real(a, OFFSET));
  set(drive, 0, d0);
  set(drive, 1, d1);
  set(drive, 2, d2);
  for (let i: usize = 0, row = w + SYSTEM; i < 7; i++, row += ROW) {
    const factor = broadcast(relaxation, i);
    accumulate(row, 0, mul(factor, d0));
    accumulate(row, 1, mul(factor, d1));
    accumulate(row, 2, mul(factor, d2));
    accumulate(row, 3, mul(factor, d3));
  }
}

/** The resistances and back stresses for a common hardening. With `stepping`, the slips are those after `STEP`. */
function harden(old: usize, trial: usize, hardening: f64, stepping: bool): void {
  const from = old + 8 * STATE_RESISTANCES,
    to = trial + 8 * STATE_RESISTANCES,
    latent = real(law, LAW_LATENT);
  for (let pair: usize = 0; pair < systems >> 1; pair++)
    set(to, pair, add(get(from, pair), splat(latent * hardening)));
  copy(from + (systems << 3), to + (systems << 3), systems >> 1);
  for (let a = work + ACTIVE; a < activeEnd; a += ACTIVE_BYTES) {
    const index = <usize>(<i32>real(a, INDEX));
    let change: f64 = 0;
    if (stepping && real(a, BY_STRESS) != 0)
      change =
        dotSix(a + 8 * DRIVE, work + STEP) + real(a, BY_HARDENING) * real(work + STEP, 6) + real(a, OFFSET);
    addAt(to, index, (1 - latent) * real(a, MODULUS) * abs(real(a, SLIP) + change));
    put(to, systems + index, real(a, BACK) + real(a, BACK_SLOPE) * change);
  }
}

/** Takes the point from `old` to `trial` under the deformation gradient `f`. Tells whether it converged. */
export function updatePoint(
  scratch: usize,
  material: usize,
  f: usize,
  old: usize,
  trial: usize,
  obstacles: usize,
  step: f64,
  start: i32,
  tolerance: f64,
): bool {
  const w = (work = scratch),
    stress = trial + 8 * STATE_STRESS;
  law = material;
  systems = <i32>real(law, LAW_SYSTEMS);
  times(f, old, w + TRIAL_FE);
  for (let pair: usize = 0; pair < 3; pair++) {
    const before = get(old + 8 * STATE_STRESS, pair);
    if (start != FROM_TRIAL)
      set(stress, pair, start == EXTRAPOLATED ? sub(add(before, before), get(stress, pair)) : before);
    set(w + LAST_STRESS, pair, splat(0));
  }
  for (let pair: usize = 0; pair < systems >> 1; pair++) set(w + LAST_RESOLVED, pair, splat(0));
  if (start != FROM_TRIAL) copy(old + 8 * STATE_RESISTANCES, trial + 8 * STATE_RESISTANCES, systems);
  // Hardening is carried from a trial state only where every system hardens alike.
  let hardening =
    real(law, LAW_LATENT) == 1 ? real(trial, STATE_RESISTANCES) - real(old, STATE_RESISTANCES) : 0;
  let cap: f64 = 0.05;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    resolve(trial, obstacles);
    flowRule(trial, step);
    if (largestSlip > cap && start != FROZEN) {
      const share = splat(admissibleShare(cap));
      for (let pair: usize = 0; pair < 3; pair++)
        set(
          stress,
          pair,
          addMul(get(w + LAST_STRESS, pair), share, sub(get(stress, pair), get(w + LAST_STRESS, pair))),
        );
      copy(old + 8 * STATE_RESISTANCES, trial + 8 * STATE_RESISTANCES, systems);
      hardening = 0;
      continue;
    }
    const residual = kinematics(start != FROZEN),
      mismatch = linearise(old, trial, hardening);
    if (start == FROZEN || residual + mismatch < tolerance) {
      let slip = real(old, STATE_SLIP);
      if (start != FROZEN) {
        harden(old, trial, hardening - real(w + RESIDUAL, 6), false);
        for (let a = w + ACTIVE; a < activeEnd; a += ACTIVE_BYTES) slip += abs(real(a, SLIP));
      }
      put(trial, STATE_SLIP, slip);
      times(old, w + FLOW, trial);
      return true;
    }
    if (!(residual < 10)) return false;
    solveSystem(4);
    takeColumn(w + SYSTEM, 7, w + STEP);
    copy(stress, w + LAST_STRESS, 3);
    copy(w + RESOLVED, w + LAST_RESOLVED, systems >> 1);
    for (let pair: usize = 0; pair < 3; pair++)
      set(stress, pair, add(get(stress, pair), get(w + STEP, pair)));
    hardening += real(w + STEP, 6);
    harden(old, trial, hardening, true);
    cap = min(0.3, 2 * (largestSlip + residual));
  }
  return false;
}
