// The energy-stable scheme (Baskaran, Guan and Lowengrub, equations 48 to 51), as N(new time) = S(old time):
//   ρ′ + (s/2) ∇·(ρu′)                                  = ρ − (s/2) ∇·(ρu)
//   κ′ − Δρ′                                            = 0
//   μ′ − φ′³/3 − αφ′ − Δκ′   or   μ′ − ln ρ′ − 2jₑρ′    = 2Δρ   or   −2jₑρ − J∗ρ
//   ρu′ − (s/2) ρωv′ + sρ ∂ₓQ − (sγ/2) Δu′              = ρu + (s/2) ρωv + (sγ/2) Δu,    Q = μ′ + ½|u′|²
// and the same for v, with the sign of ω reversed.
import { log } from '../../../compute/simd-math.as';
import { add, addMul, div, get, laneSum, mul, real, set, splat, sub, subMul } from '../../../compute/simd.as';
import * as H from './layout';
import {
  acrossX,
  acrossY,
  endRow,
  field,
  fillGhosts,
  firstRow,
  laplacian,
  lineBytes,
  openLevel,
  rowBytes,
  table,
} from './level.as';

// @inline
function overSquare(factor: f64): v128 {
  return splat(factor / (real(table, H.SPACING) * real(table, H.SPACING)));
}
/** s/4h, which turns a central difference into (s/2) ∂. */
// @inline
function halfStepGradient(): v128 {
  return splat(real(table, H.STEP) / (4 * real(table, H.SPACING)));
}

/** 2h ∇·(ρu) */
// prettier-ignore
// @inline
function massFlux(rho: usize, u: usize, v: usize, row: usize): v128 {
  const alongX = subMul(mul(get(rho + 8), get(u + 8)), get(rho - 8), get(u - 8));
  return add(alongX, subMul(mul(get(rho + row), get(v + row)), get(rho - row), get(v - row)));
}

/** The part of μ′ that depends on ρ′ at the same cell. */
// @inline
function localPotential(rho: v128, nonlocal: bool, linear: v128): v128 {
  if (nonlocal) return addMul(log(f64x2.abs(rho)), linear, rho);
  const phi = sub(rho, splat(1.5));
  return mul(phi, addMul(linear, splat(1.0 / 3), mul(phi, phi)));
}

/** 2Q at a cell. */
// @inline
function twiceHead(mu: v128, u: v128, v: v128): v128 {
  return addMul(addMul(add(mu, mu), u, u), v, v);
}

/** Makes the coefficients and S from the old state, which the unknowns hold. S of μ already holds −J∗ρ. */
// prettier-ignore
export function prepare(chunk: usize, _thread: usize, level: usize): void {
  openLevel(level, chunk);
  const row = rowBytes, gradient = halfStepGradient(), viscous = overSquare(0.5 * real(level, H.STEP) * real(level, H.VISCOSITY));
  const halfStep = splat(0.5 * real(level, H.STEP)), curl = splat(0.5 / real(level, H.SPACING));
  for (let j = firstRow; j < endRow; j++) {
    for (let at = j * row, end = at + lineBytes; at < end; at += 16) {
      const rho = field(H.RHO) + at, u = field(H.U) + at, v = field(H.V) + at, potential = field(H.SOURCE + H.MU) + at;
      const omega = mul(curl, sub(acrossX(v), acrossY(u, row))), turn = mul(halfStep, omega);
      set(field(H.OLD_RHO) + at, 0, get(rho));
      set(field(H.VORTICITY) + at, 0, omega);
      set(field(H.SOURCE + H.RHO) + at, 0, subMul(get(rho), gradient, massFlux(rho, u, v, row)));
      if (real(level, H.NONLOCAL) != 0) set(potential, 0, subMul(get(potential), splat(real(level, H.LINEAR)), get(rho)));
      else set(potential, 0, mul(overSquare(2), laplacian(rho, row)));
      set(field(H.SOURCE + H.U) + at, 0, addMul(mul(get(rho), addMul(get(u), turn, get(v))), viscous, laplacian(u, row)));
      set(field(H.SOURCE + H.V) + at, 0, addMul(mul(get(rho), subMul(get(v), turn, get(u))), viscous, laplacian(v, row)));
    }
  }
  fillGhosts(H.OLD_RHO);
}

/** ρ′ from its equation, keeping the share `damping` of the last iterate; for the non-local energy, μ′ too. */
// prettier-ignore
export function relaxDensity(chunk: usize, _thread: usize, level: usize, damping: f64): void {
  openLevel(level, chunk);
  const row = rowBytes, gradient = halfStepGradient(), nonlocal = real(level, H.NONLOCAL) != 0, linear = splat(real(level, H.LINEAR));
  const rho = field(H.RHO), old = field(H.OLD_RHO), u = field(H.U), v = field(H.V), source = field(H.SOURCE + H.RHO);
  const mu = field(H.MU), potential = field(H.SOURCE + H.MU), kept = splat(damping);
  for (let j = firstRow; j < endRow; j++) {
    for (let at = j * row, end = at + lineBytes; at < end; at += 16) {
      const solved = subMul(get(source + at), gradient, massFlux(old + at, u + at, v + at, row));
      let value = addMul(solved, kept, sub(get(rho + at), solved));
      if (nonlocal) {
        // The projection that keeps the logarithm's argument positive.
        value = f64x2.sqrt(addMul(splat(1e-20), value, value));
        set(mu + at, 0, add(get(potential + at), localPotential(value, true, linear)));
      }
      set(rho + at, 0, value);
    }
  }
  fillGhosts(H.RHO);
  if (nonlocal) fillGhosts(H.MU);
}

// prettier-ignore
export function relaxCurvature(chunk: usize, _thread: usize, level: usize): void {
  openLevel(level, chunk);
  const row = rowBytes, scale = overSquare(1), rho = field(H.RHO), kappa = field(H.KAPPA), source = field(H.SOURCE + H.KAPPA);
  for (let j = firstRow; j < endRow; j++)
    for (let at = j * row, end = at + lineBytes; at < end; at += 16) set(kappa + at, 0, addMul(get(source + at), scale, laplacian(rho + at, row)));
  fillGhosts(H.KAPPA);
}

// prettier-ignore
export function relaxPotential(chunk: usize, _thread: usize, level: usize): void {
  openLevel(level, chunk);
  const row = rowBytes, scale = overSquare(1), linear = splat(real(level, H.LINEAR));
  const rho = field(H.RHO), kappa = field(H.KAPPA), mu = field(H.MU), source = field(H.SOURCE + H.MU);
  for (let j = firstRow; j < endRow; j++) {
    for (let at = j * row, end = at + lineBytes; at < end; at += 16)
      set(mu + at, 0, addMul(add(get(source + at), localPotential(get(rho + at), false, linear)), scale, laplacian(kappa + at, row)));
  }
  fillGhosts(H.MU);
}

/** The residual of one component of the momentum, given the sum of its neighbours, 4h ∂Q along it, and its vorticity term. */
// prettier-ignore
// @inline
function momentumRest(source: v128, rho: v128, own: v128, around: v128, head: v128, turned: v128, viscous: v128, gradient: v128): v128 {
  return subMul(addMul(source, viscous, subMul(around, splat(4), own)), rho, addMul(add(own, turned), gradient, head));
}

/** The cell at an address and the next of its colour. */
// @inline
function alternate(cell: usize): v128 {
  return v128.load_lane<u64>(cell + 16, v128.load64_zero(cell), 1);
}

/** Solves the 2 × 2 system of every second cell. */
// prettier-ignore
export function relaxVelocity(chunk: usize, _thread: usize, level: usize, colour: i32): void {
  openLevel(level, chunk);
  const row = rowBytes, gradient = halfStepGradient(), viscous = overSquare(0.5 * real(table, H.STEP) * real(table, H.VISCOSITY));
  const halfStep = splat(0.5 * real(table, H.STEP)), centre = mul(splat(4), viscous);
  const mus = field(H.MU), us = field(H.U), vs = field(H.V), old = field(H.OLD_RHO), omega = field(H.VORTICITY);
  const sourceU = field(H.SOURCE + H.U), sourceV = field(H.SOURCE + H.V);
  for (let j = firstRow; j < endRow; j++) {
    for (let at = j * row + 8 * ((j + colour) & 1), end = j * row + lineBytes; at < end; at += 32) {
      const mu = mus + at, u = us + at, v = vs + at;
      const east = alternate(u + 8), west = alternate(u - 8), vEast = alternate(v + 8), vWest = alternate(v - 8);
      const headX = sub(twiceHead(alternate(mu + 8), east, vEast), twiceHead(alternate(mu - 8), west, vWest));
      const north = alternate(u + row), south = alternate(u - row), vNorth = alternate(v + row), vSouth = alternate(v - row);
      const headY = sub(twiceHead(alternate(mu + row), north, vNorth), twiceHead(alternate(mu - row), south, vSouth));
      const aroundU = add(add(east, west), add(north, south)), aroundV = add(add(vEast, vWest), add(vNorth, vSouth));
      const rho = alternate(old + at), turn = mul(halfStep, alternate(omega + at)), ownU = alternate(u), ownV = alternate(v);
      const restU = momentumRest(alternate(sourceU + at), rho, ownU, aroundU, headX, f64x2.neg(mul(turn, ownV)), viscous, gradient);
      const restV = momentumRest(alternate(sourceV + at), rho, ownV, aroundV, headY, mul(turn, ownU), viscous, gradient);
      const diagonal = add(rho, centre), coupling = mul(rho, turn);
      const inverse = div(splat(1), addMul(mul(diagonal, diagonal), coupling, coupling));
      const nextU = addMul(ownU, inverse, addMul(mul(diagonal, restU), coupling, restV));
      const nextV = addMul(ownV, inverse, subMul(mul(diagonal, restV), coupling, restU));
      v128.store_lane<u64>(u, nextU, 0);
      v128.store_lane<u64>(v, nextV, 0);
      // A row of 4n + 2 cells has an odd number of each colour.
      if (at + 16 >= end) break;
      v128.store_lane<u64>(u + 16, nextU, 1);
      v128.store_lane<u64>(v + 16, nextV, 1);
    }
  }
  fillGhosts(H.U);
  fillGhosts(H.V);
}

/** Stores S − N of the momentum, and the sum of its squares. */
// prettier-ignore
export function momentumResidual(chunk: usize, _thread: usize, level: usize): void {
  openLevel(level, chunk);
  const row = rowBytes, gradient = halfStepGradient(), viscous = overSquare(0.5 * real(table, H.STEP) * real(table, H.VISCOSITY));
  const halfStep = splat(0.5 * real(table, H.STEP));
  const mus = field(H.MU), us = field(H.U), vs = field(H.V), old = field(H.OLD_RHO), omega = field(H.VORTICITY);
  const sourceU = field(H.SOURCE + H.U), sourceV = field(H.SOURCE + H.V), outU = field(H.RESIDUAL + H.U), outV = field(H.RESIDUAL + H.V);
  let sum = splat(0);
  for (let j = firstRow; j < endRow; j++) {
    for (let at = j * row, end = at + lineBytes; at < end; at += 16) {
      const mu = mus + at, u = us + at, v = vs + at;
      const east = get(u + 8), west = get(u - 8), vEast = get(v + 8), vWest = get(v - 8);
      const headX = sub(twiceHead(get(mu + 8), east, vEast), twiceHead(get(mu - 8), west, vWest));
      const north = get(u + row), south = get(u - row), vNorth = get(v + row), vSouth = get(v - row);
      const headY = sub(twiceHead(get(mu + row), north, vNorth), twiceHead(get(mu - row), south, vSouth));
      const aroundU = add(add(east, west), add(north, south)), aroundV = add(add(vEast, vWest), add(vNorth, vSouth));
      const rho = get(old + at), turn = mul(halfStep, get(omega + at)), ownU = get(u), ownV = get(v);
      const restU = momentumRest(get(sourceU + at), rho, ownU, aroundU, headX, f64x2.neg(mul(turn, ownV)), viscous, gradient);
      const restV = momentumRest(get(sourceV + at), rho, ownV, aroundV, headY, mul(turn, ownU), viscous, gradient);
      set(outU + at, 0, restU);
      set(outV + at, 0, restV);
      sum = add(sum, addMul(mul(restU, restU), restV, restV));
    }
  }
  store<f64>(usize(real(level, H.SUMS)) + 8 * chunk, laneSum(sum));
}

/** Stores S − N of every equation, and the sum of its squares. */
// prettier-ignore
export function residual(chunk: usize, thread: usize, level: usize): void {
  momentumResidual(chunk, thread, level);
  const row = rowBytes, gradient = halfStepGradient(), scale = overSquare(1), nonlocal = real(level, H.NONLOCAL) != 0;
  const linear = splat(real(level, H.LINEAR)), rho = field(H.RHO), kappa = field(H.KAPPA), source = field(H.SOURCE), out = field(H.RESIDUAL);
  const next = field(1) - field(0);
  let sum = splat(0);
  for (let j = firstRow; j < endRow; j++) {
    for (let at = j * row, end = at + lineBytes; at < end; at += 16) {
      const flux = massFlux(field(H.OLD_RHO) + at, field(H.U) + at, field(H.V) + at, row);
      const mass = subMul(sub(get(source + at), get(rho + at)), gradient, flux);
      let potential = add(sub(get(source + 2 * next + at), get(field(H.MU) + at)), localPotential(get(rho + at), nonlocal, linear));
      let curvature = splat(0);
      if (!nonlocal) {
        potential = addMul(potential, scale, laplacian(kappa + at, row));
        curvature = addMul(sub(get(source + next + at), get(kappa + at)), scale, laplacian(rho + at, row));
      }
      set(out + at, 0, mass);
      set(out + next + at, 0, curvature);
      set(out + 2 * next + at, 0, potential);
      sum = add(sum, addMul(addMul(mul(mass, mass), curvature, curvature), potential, potential));
    }
  }
  const total = usize(real(level, H.SUMS)) + 8 * chunk;
  store<f64>(total, load<f64>(total) + laneSum(sum));
}
