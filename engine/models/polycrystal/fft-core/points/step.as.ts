// The sweeps that begin and end a time step. Only `commit` and `rotateLattice` change the committed state.
import {
  accumulate,
  add,
  addMul,
  broadcast,
  div,
  dot3,
  get,
  getSingle,
  mul,
  real,
  set,
  setSingle,
  splat,
  sub,
  subMul,
} from '../../../../compute/simd.as';
import {
  addToSum,
  argument,
  constants,
  crystal,
  history,
  iterate,
  laneWeights,
  law,
  localTensor,
  nextPair,
  openBatch,
  phase,
  readField,
  resistanceCount,
  scratch,
  systemCount,
} from './batch.as';
import {
  activeEnd,
  ENTRY_BYTES,
  evaluateFlow,
  firstActive,
  hasBackStress,
  hasThreshold,
  numberOf,
  SLIP_INCREMENT,
  sumPlasticStrain,
  systemOf,
} from './flow.as';
import { integrateHardening } from './hardening.as';
import { compatibleStrain, mismatch } from './iteration.as';
import * as P from './layout';
import { contract, loadRotation, referenceStrain, referenceStress, toCrystal, toSample } from './tensor.as';

/** A power law's flow rule holds the inverse of the resistance, to spare a division. This converts either way. */
// @inline
function flowForm(resistance: v128): v128 {
  return hasThreshold() ? resistance : div(splat(1), resistance);
}

// @inline
function flowVariables(): usize {
  return usize(real(phase, P.PHASE_FLOW_VARIABLES));
}

// @inline
function trialHardening(variable: usize): v128 {
  return add(get(history + P.HARDENING, variable), getSingle(scratch + P.NEW_HARDENING, variable));
}

/**
 * The first guess: the last step's increments, scaled, plus uniform ones.
 * Arguments: strain to add (0–5), stress to add (6–11), scale of strain (12), of stress (13), of hardening (14).
 */
export function predict(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    const x = iterate + P.UNKNOWN,
      solid = law == P.LAW_VOID ? splat(0) : broadcast(constants, P.POLARISED);
    for (let c: usize = 0; c < 6; c++)
      set(x, c, addMul(argument(c), argument(12), getSingle(history + P.STRAIN_INCREMENT, c)));
    referenceStress(x, x);
    for (let c: usize = 0; c < 6; c++) {
      const stress = getSingle(history + P.STRESS, c);
      const increment = addMul(argument(6 + c), argument(13), getSingle(history + P.STRESS_INCREMENT, c));
      set(x, c, addMul(get(x, c), solid, add(stress, increment)));
      set(iterate + P.TRIAL_STRESS, c, stress);
    }
    const growth = addMul(splat(1), argument(14), getSingle(history + P.HARDENING_TREND));
    for (let s: usize = 0; s < resistanceCount; s++)
      setSingle(iterate + P.FLOW, s, flowForm(mul(growth, get(history + P.HARDENING, s))));
    for (let v = resistanceCount; v < flowVariables(); v++)
      setSingle(iterate + P.FLOW, v, get(history + P.HARDENING, v));
  }
}

/** Stores Δεᵖ and the plastic spin of the listed systems, and returns Σ|Δγ|. */
export function storeSlip(): v128 {
  const plastic = localTensor(1);
  sumPlasticStrain(plastic);
  for (let c: usize = 0; c < 5; c++) setSingle(scratch + P.NEW_PLASTIC_STRAIN, c, get(plastic, c));
  let total = splat(0),
    x = total,
    y = total,
    z = total;
  for (let entry = firstActive(); entry < activeEnd; entry += ENTRY_BYTES) {
    const slip = get(entry, SLIP_INCREMENT),
      system = systemOf(entry);
    total = add(total, f64x2.abs(slip));
    x = addMul(x, slip, broadcast(system, P.SPIN));
    y = addMul(y, slip, broadcast(system, P.SPIN + 1));
    z = addMul(z, slip, broadcast(system, P.SPIN + 2));
  }
  setSingle(scratch + P.NEW_PLASTIC_SPIN, 0, x);
  setSingle(scratch + P.NEW_PLASTIC_SPIN, 1, y);
  setSingle(scratch + P.NEW_PLASTIC_SPIN, 2, z);
  setSingle(scratch + P.NEW_SLIP, 0, total);
  return total;
}

/**
 * Integrates slip and hardening at the trial stress, and gives the flow rule the new resistances.
 * Sums, weighted by |Δγ|: how far those are from the ones that were used (0), and their size (1).
 */
export function integrateSlip(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    if (systemCount == 0) continue;
    loadRotation();
    toCrystal(iterate + P.TRIAL_STRESS, localTensor(0));
    evaluateFlow(localTensor(0));
    integrateHardening(storeSlip());

    let lag = splat(0),
      size = splat(1e-300),
      growth = splat(0);
    for (let entry = firstActive(); entry < activeEnd; entry += ENTRY_BYTES) {
      const s = numberOf(entry),
        slip = f64x2.abs(get(entry, SLIP_INCREMENT));
      const increment = getSingle(scratch + P.NEW_HARDENING, s),
        resistance = trialHardening(s);
      lag = addMul(lag, slip, f64x2.abs(sub(resistance, flowForm(getSingle(iterate + P.FLOW, s)))));
      if (hasBackStress())
        lag = addMul(
          lag,
          slip,
          f64x2.abs(sub(trialHardening(systemCount + s), getSingle(iterate + P.FLOW, systemCount + s))),
        );
      size = addMul(size, slip, resistance);
      growth = addMul(growth, slip, increment);
    }
    addToSum(0, laneWeights(), lag);
    addToSum(1, laneWeights(), size);
    setSingle(scratch + P.NEW_TREND, 0, f64x2.pmax(div(growth, size), splat(-0.2)));
    for (let v: usize = 0; v < flowVariables(); v++)
      setSingle(iterate + P.FLOW, v, flowForm(trialHardening(v)));
  }
}

/** εᵉ ← S:σ + (e − ε). Keeping what is left of the mismatch stops it from adding up over many steps. */
function commitElasticStrain(): void {
  const rest = localTensor(0),
    stress = localTensor(1),
    elastic = crystal + P.ELASTIC_STRAIN;
  mismatch(rest);
  referenceStrain(rest, rest);
  toCrystal(rest, rest);
  toCrystal(iterate + P.TRIAL_STRESS, stress);
  for (let c: usize = 0; c < 6; c++)
    set(elastic, c, addMul(get(rest, c), broadcast(phase, P.PHASE_COMPLIANCE + c), get(stress, c)));
  const coupling = broadcast(phase, P.PHASE_COMPLIANCE + 6);
  accumulate(elastic, 1, mul(coupling, get(stress, 5)));
  accumulate(elastic, 5, mul(coupling, get(stress, 1)));
}

// @inline
function addSingle(array: usize, index: usize, value: v128): void {
  setSingle(array, index, add(getSingle(array, index), value));
}

function commitSlip(): void {
  const plastic = localTensor(0),
    weights = laneWeights();
  for (let c: usize = 0; c < 5; c++) set(plastic, c, getSingle(scratch + P.NEW_PLASTIC_STRAIN, c));
  set(plastic, 5, splat(0));
  toSample(plastic, plastic);
  for (let c: usize = 0; c < 6; c++) {
    addSingle(history + P.PLASTIC_STRAIN, c, get(plastic, c));
    addToSum(c, weights, get(plastic, c));
  }
  addSingle(
    history + P.CUMULATIVE_PLASTIC_STRAIN,
    0,
    f64x2.sqrt(mul(splat(2.0 / 3), contract(plastic, plastic))),
  );
  setSingle(history + P.HARDENING_TREND, 0, getSingle(scratch + P.NEW_TREND));
  accumulate(history + P.SLIP, 0, getSingle(scratch + P.NEW_SLIP));
  for (let v: usize = 0, count = usize(real(phase, P.PHASE_VARIABLES)); v < count; v++)
    accumulate(history + P.HARDENING, v, getSingle(scratch + P.NEW_HARDENING, v));
  addToSum(6, weights, get(history + P.HARDENING));
}

/** Makes the trial state the committed one. Arguments: mean strain. Sums: Δεᵖ (0–5), first resistance (6). */
export function commit(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    const strain = localTensor(2);
    compatibleStrain(strain);
    for (let c: usize = 0; c < 6; c++) {
      const stress = get(iterate + P.TRIAL_STRESS, c);
      setSingle(history + P.STRESS_INCREMENT, c, sub(stress, getSingle(history + P.STRESS, c)));
      setSingle(history + P.STRESS, c, stress);
      setSingle(history + P.STRAIN_INCREMENT, c, get(strain, c));
      addSingle(history + P.STRAIN, c, get(strain, c));
    }
    if (law == P.LAW_VOID) continue;
    loadRotation();
    if (real(constants, P.ELASTIC) != 0) commitElasticStrain();
    if (systemCount > 0) commitSlip();
  }
}

/** Turns the orientation by the small rotation vector ω: in the sample frame for `side` 1, the crystal's for −1. */
function turn(wx: v128, wy: v128, wz: v128, side: v128): void {
  // (1, v) with |v| = tan(θ/2) ≈ θ/2 (1 + θ²/12); normalising afterwards makes it a rotation.
  const scale = addMul(splat(0.5), splat(1.0 / 24), dot3(wx, wx, wy, wy, wz, wz)),
    q = crystal + P.ORIENTATION;
  const vx = mul(scale, wx),
    vy = mul(scale, wy),
    vz = mul(scale, wz);
  const w = get(q, 0),
    x = get(q, 1),
    y = get(q, 2),
    z = get(q, 3);
  set(q, 0, sub(w, dot3(vx, x, vy, y, vz, z)));
  set(q, 1, addMul(addMul(x, w, vx), side, subMul(mul(vy, z), vz, y)));
  set(q, 2, addMul(addMul(y, w, vy), side, subMul(mul(vz, x), vx, z)));
  set(q, 3, addMul(addMul(z, w, vz), side, subMul(mul(vx, y), vy, x)));
}

/** The lattice turns with the material, less the plastic spin. Field: spin fluctuation. Arguments: mean spin. */
export function rotateLattice(batch: usize, thread: usize, shard: usize): void {
  for (openBatch(batch, thread, shard); nextPair();) {
    if (law == P.LAW_VOID) continue;
    turn(
      add(readField(0), argument(0)),
      add(readField(1), argument(1)),
      add(readField(2), argument(2)),
      splat(1),
    );
    if (systemCount > 0) {
      const spin = scratch + P.NEW_PLASTIC_SPIN;
      turn(
        f64x2.neg(getSingle(spin, 0)),
        f64x2.neg(getSingle(spin, 1)),
        f64x2.neg(getSingle(spin, 2)),
        splat(-1),
      );
    }
    const q = crystal + P.ORIENTATION;
    const square = addMul(
      dot3(get(q, 1), get(q, 1), get(q, 2), get(q, 2), get(q, 3), get(q, 3)),
      get(q, 0),
      get(q, 0),
    );
    const inverseNorm = div(splat(1), f64x2.sqrt(square));
    for (let c: usize = 0; c < 4; c++) set(q, c, mul(inverseNorm, get(q, c)));
  }
}
