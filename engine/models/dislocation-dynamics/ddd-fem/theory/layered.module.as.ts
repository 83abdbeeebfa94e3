// The Fourier series of a loop in a stack of layers with free outer faces. Each mode varies as exp(−2πi η·x), and
// U = −2πi |η| ũ. A slab holds a wave that decays away from the loop, and its reflection. Below the loop the first
// has the matrices P and Z and the second their conjugates; above it they change places.
import { accumulate, add, get, mul, real, set, splat, sub } from '../../../../compute/simd.as';
import {
  affine,
  combine,
  conjugate,
  conjugated,
  copy,
  exponential,
  invert,
  MATRIX_BYTES,
  multiply,
  times,
  transform,
  unitAt,
} from './complex.as';
import * as L from './layout';
import { solveStroh, stressOf } from './stroh.as';

let work: usize = 0,
  waves: usize = 0,
  states: usize = 0;

// @inline
function count(table: usize, index: usize): usize {
  return <usize>real(table, index);
}
// @inline
function scratch(index: usize): usize {
  return work + index * MATRIX_BYTES;
}
// @inline
function slabAt(sum: usize, slab: usize): usize {
  return count(sum, L.SUM_SLABS) + slab * L.SLAB_LENGTH * 8;
}
/** P, then Z. */
// @inline
function wavesOf(sum: usize, slab: usize): usize {
  return waves + count(slabAt(sum, slab), L.SLAB_MATERIAL) * L.MATERIAL_MATRICES * MATRIX_BYTES;
}

// What is kept of each slab for one mode. The matrices of slabs above the loop are stored as their conjugates.
const DECAY: usize = 0;
/** The reflection's amplitude at the far face, from the outgoing wave's at the near face. */
const REFLECTION: usize = 1;
/** The outgoing wave's amplitude, from U at the near face. */
const SHARE: usize = 2;
/** The traction from U at the near face: the block S₂₁ of (21) for this slab and all beyond it. */
const IMPEDANCE: usize = 3;
/** The two amplitudes, as vectors. */
const AMPLITUDES: usize = 4;

// @inline
function state(slab: usize, part: usize): usize {
  return states + (slab * L.SLAB_MATRICES + part) * MATRIX_BYTES;
}

/** Merges the slabs of one side from the free face inwards. Only decaying exponentials appear. */
function mergeSlabs(sum: usize, first: usize, end: usize, wavenumber: f64): void {
  const beyond = scratch(2),
    mirrored = scratch(3),
    a = scratch(4),
    b = scratch(5),
    echo = scratch(6);
  memory.fill(beyond, 0, MATRIX_BYTES);
  for (let slab = end; slab-- > first;) {
    const p = wavesOf(sum, slab),
      z = p + MATRIX_BYTES;
    exponential(state(slab, DECAY), wavenumber * real(slabAt(sum, slab), L.SLAB_THICKNESS), p, work);
    conjugated(mirrored, z);
    combine(a, mirrored, -1, beyond);
    invert(b, a);
    combine(a, beyond, -1, z);
    multiply(echo, b, a);
    multiply(state(slab, REFLECTION), echo, state(slab, DECAY));
    conjugated(a, state(slab, DECAY));
    multiply(echo, a, state(slab, REFLECTION));
    affine(a, f64x2(1, 0), echo, 1);
    invert(state(slab, SHARE), a);
    multiply(a, mirrored, echo);
    combine(a, a, 1, z);
    multiply(beyond, a, state(slab, SHARE));
    copy(state(slab, IMPEDANCE), beyond);
  }
}

/** Carries U from the loop's plane to the free face. */
function spread(first: usize, end: usize, u: usize): void {
  for (let slab = first; slab < end; slab++) {
    const outgoing = state(slab, AMPLITUDES),
      reflected = outgoing + 48;
    transform(outgoing, state(slab, SHARE), u);
    transform(reflected, state(slab, REFLECTION), outgoing);
    transform(u, state(slab, DECAY), outgoing);
    for (let i: usize = 0; i < 3; i++) accumulate(u, i, get(reflected, i));
  }
}

/** Finds the amplitudes for which the traction is continuous and U jumps by `jump` times the Burgers vector. */
function solveMode(sum: usize, wavenumber: f64, jump: v128): void {
  const below = count(sum, L.SUM_SLABS_BELOW),
    all = count(sum, L.SUM_SLAB_COUNT);
  mergeSlabs(sum, 0, below, wavenumber);
  mergeSlabs(sum, below, all, wavenumber);
  const upper = scratch(0),
    difference = scratch(1),
    inverse = scratch(2);
  const slip = scratch(3),
    traction = slip + 48,
    u = slip + 96;
  for (let i: usize = 0; i < 3; i++) set(slip, i, mul(jump, splat(real(sum, i + L.SUM_BURGERS))));
  conjugated(upper, state(below, IMPEDANCE));
  combine(difference, state(0, IMPEDANCE), -1, upper);
  invert(inverse, difference);
  transform(traction, upper, slip);
  transform(u, inverse, traction);
  for (let i: usize = 0; i < 3; i++) set(slip, i, conjugate(add(get(slip, i), get(u, i))));
  spread(0, below, u);
  spread(below, all, slip);
}

/** The six stresses of the mode at one level, by (41–44). */
function stressAt(out: usize, sum: usize, level: usize, wavenumber: f64, mx: f64, my: f64): void {
  const slab = count(level, L.LEVEL_SLAB),
    depth = real(level, L.LEVEL_DEPTH);
  const p = wavesOf(sum, slab),
    decay = scratch(2);
  const u = scratch(3),
    slope = u + 48;
  const echo = scratch(4),
    amplitude = echo + 48,
    echoSlope = echo + 96;
  exponential(decay, wavenumber * depth, p, work);
  transform(u, decay, state(slab, AMPLITUDES));
  transform(slope, p, u);
  exponential(decay, wavenumber * max(0, real(slabAt(sum, slab), L.SLAB_THICKNESS) - depth), p, work);
  for (let i: usize = 0; i < 3; i++) set(amplitude, i, conjugate(get(state(slab, AMPLITUDES), i + 3)));
  transform(echo, decay, amplitude);
  transform(echoSlope, p, echo);
  for (let i: usize = 0; i < 3; i++) {
    accumulate(u, i, conjugate(get(echo, i)));
    accumulate(slope, i, conjugate(get(echoSlope, i)));
  }
  const c = count(sum, L.SUM_MATERIALS) + count(slabAt(sum, slab), L.SLAB_MATERIAL) * 648;
  const weight = real(level, L.LEVEL_WEIGHT);
  const scale = f64x2(weight, slab < count(sum, L.SUM_SLABS_BELOW) ? weight : -weight);
  for (let at: usize = 0; at < 6; at++) set(out, at, mul(scale, stressOf(c, at, mx, my, u, slope)));
}

/** Adds the real part of a mode to each point of a level. */
function addToPoints(out: usize, sum: usize, level: usize, stress: usize, kx: f64, ky: f64): void {
  const points = count(sum, L.SUM_POINTS) + count(level, L.LEVEL_FIRST_POINT) * 16;
  for (let point: usize = 0; point < count(level, L.LEVEL_POINT_COUNT); point++) {
    const phase = unitAt(-kx * real(points, point * 2) - ky * real(points, point * 2 + 1));
    for (let pair: usize = 0; pair < 3; pair++) {
      const a = mul(get(stress, pair * 2), phase),
        b = mul(get(stress, pair * 2 + 1), phase);
      accumulate(out, point * 3 + pair, sub(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3)));
    }
  }
}

/** Sums the modes of the row j = `firstRow` + `chunk` into the chunk's own output. */
export function sumModes(
  chunk: usize,
  thread: usize,
  sum: usize,
  firstRow: usize,
  perThread: usize,
  stride: usize,
): void {
  work = perThread + thread * stride;
  waves = scratch(L.WORK_MATRICES);
  states = waves + count(sum, L.SUM_MATERIAL_COUNT) * L.MATERIAL_MATRICES * MATRIX_BYTES;
  const j = firstRow + chunk,
    columns = <i32>count(sum, L.SUM_COLUMNS),
    fold = <i32>count(sum, L.SUM_FOLD);
  const shape = count(sum, L.SUM_SHAPE) + j * (2 * columns + 1) * 16;
  const output = count(sum, L.SUM_OUTPUT) + chunk * count(sum, L.SUM_OUTPUT_LENGTH) * 8;
  const levels = count(sum, L.SUM_LEVELS),
    stress = scratch(5);
  const etaX = <f64>j / real(sum, L.SUM_PERIOD_X);
  for (let k = j > 0 ? -columns : 1; k <= columns; k++) {
    const etaY = <f64>k / real(sum, L.SUM_PERIOD_Y),
      eta = Math.sqrt(etaX * etaX + etaY * etaY);
    if (eta > real(levels, L.LEVEL_REACH)) continue;
    const mx = etaX / eta,
      my = etaY / eta,
      wavenumber = 2 * Math.PI * eta;
    for (let material: usize = 0; material < count(sum, L.SUM_MATERIAL_COUNT); material++) {
      const p = waves + material * L.MATERIAL_MATRICES * MATRIX_BYTES;
      solveStroh(p, p + MATRIX_BYTES, count(sum, L.SUM_MATERIALS) + material * 648, mx, my, work);
    }
    // The mode −η is the conjugate of this one, hence the 2.
    solveMode(sum, wavenumber, times(f64x2(0, -2 * wavenumber), get(shape, k + columns)));
    for (let index: usize = 0; index < count(sum, L.SUM_LEVEL_COUNT); index++) {
      const level = levels + index * L.LEVEL_LENGTH * 8;
      if (eta > real(level, L.LEVEL_REACH)) break;
      stressAt(stress, sum, level, wavenumber, mx, my);
      const out = output + count(level, L.LEVEL_OUTPUT) * 8;
      if (count(level, L.LEVEL_POINT_COUNT) > 0)
        addToPoints(out, sum, level, stress, wavenumber * mx, wavenumber * my);
      else {
        // The first cell's centre is half a cell from the corner of a box that is centred on zero.
        const phase = unitAt(Math.PI * (<f64>j + <f64>k) * (1.0 - 1.0 / <f64>fold));
        const folded = out + (((k % fold) + fold) % fold) * 96;
        for (let at: usize = 0; at < 6; at++) accumulate(folded, at, times(phase, get(stress, at)));
      }
    }
  }
}
