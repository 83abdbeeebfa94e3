// Anisotropic linear elasticity on a mixed mesh.
import { addAt, addMul, broadcast, get, mul, put, real, set, word } from '../../compute/simd.as';
import { ROW_CHUNK } from '../../numerics/sparse/layout';
import { invert3, openRow } from '../../numerics/sparse/matrix.as';
import * as L from './layout';

export { mirrorRows, multiplyMatrices, scaleRows } from '../../numerics/sparse/aggregation.as';
export * from '../../numerics/sparse/sparse.as';

// The element in hand.
let first: usize = 0,
  count: usize = 0,
  points: usize = 0,
  pointsEnd: usize = 0,
  pointBytes: usize = 0,
  moduli: usize = 0;

function open(solid: usize, element: usize): void {
  const starts = word(solid, L.SOLID_STARTS),
    places = word(solid, L.SOLID_QUADRATURE_STARTS);
  first = word(starts, element);
  count = word(starts, element + 1) - first;
  points = word(solid, L.SOLID_QUADRATURE) + (word(places, element) << 3);
  pointsEnd = word(solid, L.SOLID_QUADRATURE) + (word(places, element + 1) << 3);
  pointBytes = count * 24 + 8;
  moduli = word(solid, L.SOLID_MODULI) + word(word(solid, L.SOLID_LABELS), element) * 648;
}

// @inline
function nodeAt(solid: usize, corner: usize): usize {
  return word(word(solid, L.SOLID_CORNERS), first + corner);
}
// @inline
function clear(table: usize, length: usize): void {
  for (let at: usize = 0; at < length; at++) put(table, at, 0);
}

/** out += a ⊗ b */
// @inline
function addDyad(out: usize, a: usize, b: usize): void {
  for (let i: usize = 0; i < 3; i++)
    for (let j: usize = 0; j < 3; j++) addAt(out, i * 3 + j, real(a, i) * real(b, j));
}

/** out += Σ weights[n] blocks[n], for three blocks that are `stride` bytes apart. */
// @inline
function addBlocks(out: usize, weights: usize, blocks: usize, stride: usize): void {
  const second = blocks + stride,
    third = second + stride;
  const a = broadcast(weights, 0),
    b = broadcast(weights, 1),
    c = broadcast(weights, 2);
  for (let pair: usize = 0; pair < 4; pair++)
    set(
      out,
      pair,
      addMul(addMul(addMul(get(out, pair), a, get(blocks, pair)), b, get(second, pair)), c, get(third, pair)),
    );
  addAt(
    out,
    8,
    real(weights, 0) * real(blocks, 8) +
      real(weights, 1) * real(second, 8) +
      real(weights, 2) * real(third, 8),
  );
}

/** Maps the reference rules onto the elements. Each chunk notes its volume, and its points whose Jacobian is not positive. */
export function mapElements(chunk: usize, thread: usize, solid: usize, totals: usize, scratch: usize): void {
  const jacobian = scratch + thread * L.WORK_BYTES,
    inverse = jacobian + 72;
  const end = min(word(solid, L.SOLID_ELEMENTS), (chunk + 1) * L.ELEMENT_CHUNK);
  for (let element = chunk * L.ELEMENT_CHUNK; element < end; element++) {
    open(solid, element);
    let rule = word(word(solid, L.SOLID_RULES), count);
    for (let point = points; point < pointsEnd; point += pointBytes, rule += pointBytes) {
      clear(jacobian, 9);
      for (let corner: usize = 0; corner < count; corner++)
        addDyad(jacobian, word(solid, L.SOLID_NODES) + nodeAt(solid, corner) * 24, rule + 8 + corner * 24);
      const volume = real(rule, 0) * invert3(jacobian, inverse);
      put(point, 0, volume);
      addAt(totals, chunk * 2, volume);
      if (!(volume > 0)) addAt(totals, chunk * 2 + 1, 1);
      for (let at: usize = 1; at < count * 3; at += 3)
        for (let i: usize = 0; i < 3; i++)
          put(
            point,
            at + i,
            real(rule, at) * real(inverse, i) +
              real(rule, at + 1) * real(inverse, i + 3) +
              real(rule, at + 2) * real(inverse, i + 6),
          );
    }
  }
}

export function stiffnessRows(
  chunk: usize,
  thread: usize,
  solid: usize,
  matrix: usize,
  rowScratch: usize,
  stride: usize,
  scratch: usize,
): void {
  const blocks = rowScratch + thread * stride,
    weighted = scratch + thread * L.WORK_BYTES,
    half = weighted + 32;
  const uses = word(solid, L.SOLID_USE_STARTS);
  for (
    let row = chunk * ROW_CHUNK;
    row < min(word(solid, L.SOLID_NODE_COUNT), (chunk + 1) * ROW_CHUNK);
    row++
  ) {
    openRow(matrix, row, blocks);
    for (let use = word(uses, row); use < word(uses, row + 1); use++) {
      open(solid, word(word(solid, L.SOLID_USE_ELEMENTS), use));
      const own = word(word(solid, L.SOLID_USE_CORNERS), use) - first;
      for (let point = points; point < pointsEnd; point += pointBytes) {
        // half[l] = V c_ijkl N_a,j, and the block is half[l] N_b,l.
        set(weighted, 0, mul(broadcast(point), get(point + 8 + own * 24)));
        put(weighted, 2, real(point, 0) * real(point, own * 3 + 3));
        clear(half, 27);
        for (let l: usize = 0; l < 3; l++) addBlocks(half + l * 72, weighted, moduli + l * 72, 216);
        for (let corner: usize = 0; corner < count; corner++)
          addBlocks(word(blocks, nodeAt(solid, corner)), point + 8 + corner * 24, half, 72);
      }
    }
  }
}

/** σ_ij = c_ijkl u_k,l. Returns the energy density. */
function hooke(stress: usize, gradient: usize): f64 {
  let energy: f64 = 0;
  for (let i: usize = 0; i < 3; i++)
    for (let j: usize = 0; j < 3; j++) {
      let sum: f64 = 0;
      for (let l: usize = 0; l < 3; l++) {
        const row = moduli + j * 216 + l * 72 + i * 24;
        sum +=
          real(row, 0) * real(gradient, l) +
          real(row, 1) * real(gradient, l + 3) +
          real(row, 2) * real(gradient, l + 6);
      }
      put(stress, i * 3 + j, sum);
      energy += 0.5 * sum * real(gradient, i * 3 + j);
    }
  return energy;
}

/**
 * From the nodes' displacements plus each corner's offset: each element's mean state, and at each corner ∫ σ_ij N_,j dV
 * and ∫ (σ_kj u_k,i − W δ_ij) N_,j dV. Each chunk notes its energy.
 */
export function strainElements(
  chunk: usize,
  thread: usize,
  solid: usize,
  displacements: usize,
  offsets: usize,
  states: usize,
  cornerForces: usize,
  energies: usize,
  scratch: usize,
): void {
  // These two are adjacent, as in a state.
  const gradient = scratch + thread * L.WORK_BYTES,
    stress = gradient + 72,
    traction = stress + 72;
  const end = min(word(solid, L.SOLID_ELEMENTS), (chunk + 1) * L.ELEMENT_CHUNK);
  let total: f64 = 0;
  for (let element = chunk * L.ELEMENT_CHUNK; element < end; element++) {
    open(solid, element);
    const state = states + element * L.STATE_LENGTH * 8,
      forces = cornerForces + first * L.FORCE_LENGTH * 8;
    clear(state, L.STATE_LENGTH);
    clear(forces, count * L.FORCE_LENGTH);
    for (let point = points; point < pointsEnd; point += pointBytes) {
      const volume = real(point, 0);
      clear(gradient, 9);
      for (let corner: usize = 0; corner < count; corner++) {
        addDyad(gradient, displacements + nodeAt(solid, corner) * 24, point + 8 + corner * 24);
        addDyad(gradient, offsets + (first + corner) * 24, point + 8 + corner * 24);
      }
      const energy = volume * hooke(stress, gradient);
      total += energy;
      addAt(state, L.STATE_VOLUME, volume);
      for (let at: usize = 0; at < 18; at++) addAt(state, at + L.STATE_GRADIENT, volume * real(gradient, at));
      for (let corner: usize = 0; corner < count; corner++) {
        const slope = point + 8 + corner * 24;
        for (let k: usize = 0; k < 3; k++)
          put(
            traction,
            k,
            volume *
              (real(stress, k * 3) * real(slope, 0) +
                real(stress, k * 3 + 1) * real(slope, 1) +
                real(stress, k * 3 + 2) * real(slope, 2)),
          );
        for (let i: usize = 0; i < 3; i++) {
          const work =
            real(traction, 0) * real(gradient, i) +
            real(traction, 1) * real(gradient, i + 3) +
            real(traction, 2) * real(gradient, i + 6);
          addAt(forces, corner * L.FORCE_LENGTH + i, real(traction, i));
          addAt(forces, corner * L.FORCE_LENGTH + 3 + i, work - energy * real(slope, i));
        }
      }
    }
    for (let at: usize = L.STATE_GRADIENT; at < <usize>L.STATE_LENGTH; at++)
      put(state, at, real(state, at) / real(state, L.STATE_VOLUME));
  }
  put(energies, chunk, total);
}

export function gatherForces(
  chunk: usize,
  _thread: usize,
  solid: usize,
  cornerForces: usize,
  nodeForces: usize,
): void {
  const uses = word(solid, L.SOLID_USE_STARTS);
  for (
    let node = chunk * ROW_CHUNK;
    node < min(word(solid, L.SOLID_NODE_COUNT), (chunk + 1) * ROW_CHUNK);
    node++
  ) {
    const sum = nodeForces + node * L.FORCE_LENGTH * 8;
    clear(sum, L.FORCE_LENGTH);
    for (let use = word(uses, node); use < word(uses, node + 1); use++) {
      const corner = cornerForces + word(word(solid, L.SOLID_USE_CORNERS), use) * L.FORCE_LENGTH * 8;
      for (let at: usize = 0; at < <usize>L.FORCE_LENGTH; at++) addAt(sum, at, real(corner, at));
    }
  }
}
