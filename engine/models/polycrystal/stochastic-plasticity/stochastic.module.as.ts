// One material point of a bcc crystal, by the residence-time algorithm or by either deterministic scheme.
import { exp, log } from '../../../compute/simd-math.as';
import { add, addMul, broadcast, get, mul, real, set, splat, sub, withSign } from '../../../compute/simd.as';
import {
  ALL_SYSTEMS,
  EULER,
  HISTOGRAM_BINS,
  LAW_ATTEMPTS,
  LAW_BARRIER,
  LAW_BOUND,
  LAW_BURGERS,
  LAW_COMPONENT,
  LAW_FLUCTUATION,
  LAW_FOREST,
  LAW_HARDENING,
  LAW_INVERSE_GRAIN,
  LAW_KINK_WIDTH,
  LAW_NULL_RATE,
  LAW_P,
  LAW_PEIERLS,
  LAW_Q,
  LAW_RATES,
  LAW_RESOLVE,
  LAW_SCHMID,
  LAW_SIGN,
  LAW_STRESS,
  LAW_TIME_BOUND,
  LAW_WEIGHTS,
  QUANTUM,
  REFERENCE_POINTS,
  RUN_ARRIVED,
  RUN_DENSITIES,
  RUN_DEVIATION,
  RUN_EVENTS,
  RUN_EXCESSES,
  RUN_HISTOGRAM,
  RUN_IMPULSE,
  RUN_INVERSE_LENGTHS,
  RUN_LENGTH,
  RUN_PLASTIC,
  RUN_RATES,
  RUN_SLIPS,
  RUN_STRAIN,
  RUN_STRESS,
  RUN_TIME,
  RUN_YIELD,
  SYSTEMS,
} from './layout';

const OFFSET_STRAIN = 0.002;

let law: usize = 0;
let run: usize = 0;

// @inline
function put(index: usize, value: f64): void {
  store<f64>(run + (index << 3), value);
}
// @inline
function increase(index: usize, amount: f64): void {
  put(index, real(run, index) + amount);
}
// @inline
function elastic(component: usize): f64 {
  return real(run, component + RUN_STRAIN) - real(run, component + RUN_PLASTIC);
}
// @inline
function plotted(first: usize): f64 {
  return real(law, LAW_SIGN) * real(run, first + <usize>(<i32>real(law, LAW_COMPONENT)));
}

/** In (0, 1), from the run's own SplitMix64 stream. */
function uniform(): f64 {
  let z = load<u64>(run) + u64(0x9e3779b9) * 0x100000000 + 0x7f4a7c15;
  store<u64>(run, z);
  z = (z ^ (z >> 30)) * (u64(0xbf58476d) * 0x100000000 + 0x1ce4e5b9);
  z = (z ^ (z >> 27)) * (u64(0x94d049bb) * 0x100000000 + 0x133111eb);
  return (<f64>((z ^ (z >> 31)) >> 12) + 0.5) / 4503599627370496.0;
}

function stress(): f64 {
  let sum: f64 = 0;
  for (let component: usize = 0; component < 6; component++)
    sum += real(law, component + LAW_STRESS) * elastic(component);
  return sum;
}

/**
 * Adds a b, rounded to the last place of `ceiling`. Such sums are exact, and so independent of their order. Otherwise
 * round-off would tell equally loaded systems apart, and their symmetric slip is unstable.
 */
// @inline
function addRounded(sum: v128, a: v128, b: v128, ceiling: v128): v128 {
  return add(sum, sub(addMul(ceiling, a, b), ceiling));
}

/** Kink-pair mobility (12), two systems at a time. */
function updateRates(): void {
  let total: f64 = 0;
  for (let system: usize = 0; system < <usize>SYSTEMS; system++) total += real(run, system + RUN_DENSITIES);
  const ceiling = splat(2 * total * real(law, LAW_BOUND));
  for (let pair: usize = 0; pair < 6; pair++) {
    const table = law + (pair << 4),
      own = run + (pair << 4);
    let tau = splat(0),
      forest = tau,
      square = tau;
    for (let component: usize = 0; component < 6; component++)
      tau = addMul(tau, get(table + 8 * LAW_RESOLVE, 6 * component), splat(elastic(component)));
    for (let other: usize = 0; other < <usize>SYSTEMS; other++) {
      const density = broadcast(run, other + RUN_DENSITIES);
      forest = addRounded(forest, get(table + 8 * LAW_FOREST, 6 * other), density, ceiling);
      square = addRounded(square, get(table + 8 * LAW_HARDENING, 6 * other), density, ceiling);
    }
    const inverseLength = add(broadcast(law, LAW_INVERSE_GRAIN), f64x2.sqrt(forest));
    const excess = sub(f64x2.abs(tau), f64x2.sqrt(square));
    const free = sub(f64x2.div(splat(1), inverseLength), broadcast(law, LAW_KINK_WIDTH));
    const moving = v128.and(f64x2.gt(excess, splat(0)), f64x2.gt(free, splat(0)));
    let rate = splat(0);
    if (v128.any_true(moving)) {
      const x = f64x2.div(f64x2.abs(excess), broadcast(law, LAW_PEIERLS));
      const left = f64x2.pmax(splat(1e-30), sub(splat(1), exp(mul(broadcast(law, LAW_P), log(x)))));
      const chance = exp(mul(splat(-real(law, LAW_BARRIER)), exp(mul(broadcast(law, LAW_Q), log(left)))));
      const flux = mul(get(own + 8 * RUN_DENSITIES), splat(real(law, LAW_BURGERS) * real(law, LAW_ATTEMPTS)));
      rate = v128.and(moving, withSign(f64x2.abs(mul(mul(flux, free), chance)), tau));
    }
    set(own + 8 * RUN_RATES, 0, rate);
    set(own + 8 * RUN_INVERSE_LENGTHS, 0, inverseLength);
    set(own + 8 * RUN_EXCESSES, 0, excess);
  }
}

/** Plastic strain, and the Kocks–Mecking law (14–16). */
function slip(system: usize, amount: f64): void {
  if (amount == 0) return;
  for (let component: usize = 0; component < 6; component++)
    increase(component + RUN_PLASTIC, amount * real(law, component * SYSTEMS + system + LAW_SCHMID));
  const storage = real(run, system + RUN_INVERSE_LENGTHS) / real(law, LAW_BURGERS);
  increase(system + RUN_DENSITIES, abs(amount) * (storage - 2 * real(run, system + RUN_DENSITIES)));
  increase(system + RUN_SLIPS, abs(amount));
}

function slipAll(time: f64): void {
  for (let system: usize = 0; system < <usize>SYSTEMS; system++)
    slip(system, time * real(run, system + RUN_RATES));
}

function strain(time: f64): void {
  for (let component: usize = 0; component < 6; component++)
    increase(component + RUN_STRAIN, time * real(law, component + LAW_RATES));
}

// @inline
function eventRate(system: usize): f64 {
  return real(law, system + LAW_WEIGHTS) * abs(real(run, system + RUN_RATES));
}

/** One event (23–26). Returns its residence time. */
function event(mode: i32, loading: f64): f64 {
  updateRates();
  let total = loading;
  for (let system: usize = 0; system < <usize>SYSTEMS; system++) total += eventRate(system);
  const size = min(
    real(law, LAW_FLUCTUATION),
    min(total * real(law, LAW_TIME_BOUND), total / (total + real(law, LAW_NULL_RATE))),
  );
  let draw = uniform() * total - loading;
  const time = (-size * f64x2.extract_lane(log(splat(uniform())), 0)) / total;
  const decades = f64x2.extract_lane(log(splat((time * loading) / size)), 0) / Math.LN10;
  increase(<usize>min(HISTOGRAM_BINS - 1, <i32>max(0.0, 5 * (decades + 6))) + RUN_HISTOGRAM, 1);
  if (draw < 0 && mode != QUANTUM) strain(time);
  else if (draw < 0) {
    let component: usize = 0;
    for (draw = uniform() * loading; component < 5 && (draw -= abs(real(law, component + LAW_RATES))) >= 0;)
      component++;
    increase(component + RUN_STRAIN, size * Math.sign(real(law, component + LAW_RATES)));
  } else if (mode == ALL_SYSTEMS) slipAll(time);
  else {
    let system: usize = 0;
    while (system < <usize>SYSTEMS - 1 && (draw -= eventRate(system)) >= 0) system++;
    const rate = real(run, system + RUN_RATES);
    if (eventRate(system) > 0)
      slip(system, mode == QUANTUM ? (size * rate) / eventRate(system) : rate * time);
  }
  return time;
}

/** Kuchnicki's scheme: the unused system with the largest excess slips, and the stress is refreshed. */
function slipInTurn(time: f64): void {
  for (let used = 0; ;) {
    updateRates();
    let next = -1,
      largest: f64 = 0;
    for (let system = 0; system < SYSTEMS; system++)
      if (!((used >> system) & 1) && real(run, system + RUN_EXCESSES) > largest)
        largest = real(run, (next = system) + RUN_EXCESSES);
    if (next < 0) return;
    used |= 1 << next;
    slip(next, time * real(run, next + RUN_RATES));
  }
}

/**
 * Takes run `chunk` towards a strain, by at most `budget` events or steps. `step` is the deterministic schemes' time
 * step. `reference`, unless 0, holds stresses at equal strains from 0 to the target.
 */
export function advanceRuns(
  chunk: usize,
  _thread: usize,
  table: usize,
  runs: usize,
  mode: i32,
  target: f64,
  step: f64,
  budget: i32,
  reference: usize,
): void {
  law = table;
  run = runs + chunk * 8 * RUN_LENGTH;
  let loading: f64 = 0;
  for (let component: usize = 0; component < 6; component++) loading += abs(real(law, component + LAW_RATES));
  const reached = target * (1 - 1e-9);
  for (; budget > 0 && plotted(RUN_STRAIN) < reached; budget--) {
    const before = stress();
    let time = step;
    if (mode < EULER) time = event(mode, loading);
    else if (mode == EULER) {
      updateRates();
      slipAll(step);
      strain(step);
    } else {
      strain(step);
      slipInTurn(step);
    }
    increase(RUN_TIME, time);
    increase(RUN_EVENTS, 1);
    increase(RUN_IMPULSE, before * time);
    if (real(run, RUN_YIELD) == 0 && plotted(RUN_PLASTIC) >= OFFSET_STRAIN) put(RUN_YIELD, stress());
    if (!reference) continue;
    const place = min(1.0, plotted(RUN_STRAIN) / target) * REFERENCE_POINTS,
      index = min(REFERENCE_POINTS - 1, <i32>place);
    const expected =
      real(reference, index) + (place - index) * (real(reference, index + 1) - real(reference, index));
    put(RUN_DEVIATION, max(real(run, RUN_DEVIATION), abs(stress() / expected - 1)));
  }
  // A loading event is elastic, so the stress at the target follows from the one beyond it.
  const beyond = plotted(RUN_STRAIN) - target,
    slope = abs(real(law, <usize>(<i32>real(law, LAW_COMPONENT)) + LAW_STRESS));
  put(RUN_STRESS, stress() - (mode < EULER ? beyond * slope : 0));
  put(RUN_ARRIVED, plotted(RUN_STRAIN) < reached ? 0 : 1);
  updateRates();
}
