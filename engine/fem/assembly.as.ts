// Assembly by rows: each function gathers from its own quadrature points, so threads never write to the same place.
import { addAt, addMul, dotTriple, get, mul, real, set, splat, word } from '../compute/simd.as';
import { MATRIX_ROWS, ROW_CHUNK } from '../numerics/sparse/layout';
import { openRow } from '../numerics/sparse/matrix.as';
import {
  SPACE_ENTRY_STARTS,
  SPACE_FUNCTIONS,
  SPACE_GRADIENTS,
  SPACE_PATCH_OF_POINT,
  SPACE_PATCH_STARTS,
  SPACE_USE_ENTRIES,
  SPACE_USE_POINTS,
  SPACE_USE_STARTS,
  SPACE_VOLUMES,
  TANGENT_DILATATION,
  TANGENT_LENGTH,
  TANGENT_VOLUME_SHARE,
} from './layout';

/** F = I + Σ u ⊗ ∇N at a point, by rows. */
export function deformationGradient(space: usize, point: usize, displacement: usize, f: usize): void {
  const starts = word(space, SPACE_ENTRY_STARTS);
  let a = splat(0),
    b = a,
    c = a;
  let a2: f64 = 0,
    b2: f64 = 0,
    c2: f64 = 0;
  for (let entry = word(starts, point); entry < word(starts, point + 1); entry++) {
    const u = displacement + word(word(space, SPACE_FUNCTIONS), entry) * 24,
      gradient = word(space, SPACE_GRADIENTS) + entry * 24;
    a = addMul(a, splat(real(u, 0)), get(gradient));
    b = addMul(b, splat(real(u, 1)), get(gradient));
    c = addMul(c, splat(real(u, 2)), get(gradient));
    a2 += real(u, 0) * real(gradient, 2);
    b2 += real(u, 1) * real(gradient, 2);
    c2 += real(u, 2) * real(gradient, 2);
  }
  set(f, 0, a);
  set(f + 24, 0, b);
  set(f + 48, 0, c);
  store<f64>(f, a2, 16);
  store<f64>(f, b2, 40);
  store<f64>(f, c2 + 1, 64);
  addAt(f, 0, 1);
  addAt(f, 4, 1);
}

/** f = ∫P ∇N. `stresses` may hold several instants, one after another; `chunk` then counts through them. */
export function assembleForces(
  chunk: usize,
  _thread: usize,
  space: usize,
  functions: usize,
  points: usize,
  stresses: usize,
  forces: usize,
): void {
  const chunks = (functions + ROW_CHUNK - 1) / ROW_CHUNK,
    instant = chunk / chunks,
    first = (chunk % chunks) * ROW_CHUNK;
  const starts = word(space, SPACE_USE_STARTS);
  for (let row = first; row < min(functions, first + ROW_CHUNK); row++) {
    let x: f64 = 0,
      y: f64 = 0,
      z: f64 = 0;
    for (let use = word(starts, row); use < word(starts, row + 1); use++) {
      const point = word(word(space, SPACE_USE_POINTS), use),
        volume = real(word(space, SPACE_VOLUMES), point);
      const gradient = word(space, SPACE_GRADIENTS) + word(word(space, SPACE_USE_ENTRIES), use) * 24;
      const stress = stresses + (instant * points + point) * 72;
      x += volume * dotTriple(stress, gradient);
      y += volume * dotTriple(stress + 24, gradient);
      z += volume * dotTriple(stress + 48, gradient);
    }
    const force = forces + (instant * functions + row) * 24;
    store<f64>(force, x);
    store<f64>(force, y, 8);
    store<f64>(force, z, 16);
  }
}

/** Adds z ⊗ ∂(ln J̄)/∂u of a patch to the open row. */
function addDilatation(space: usize, patch: usize, tangents: usize, z: usize, blocks: usize): void {
  const points = word(space, SPACE_PATCH_STARTS),
    starts = word(space, SPACE_ENTRY_STARTS);
  for (let point = word(points, patch); point < word(points, patch + 1); point++) {
    const share = tangents + (point * TANGENT_LENGTH + TANGENT_VOLUME_SHARE) * 8;
    for (let entry = word(starts, point); entry < word(starts, point + 1); entry++) {
      const gradient = word(space, SPACE_GRADIENTS) + entry * 24,
        block = word(blocks, word(word(space, SPACE_FUNCTIONS), entry));
      const pair = f64x2(dotTriple(share, gradient), dotTriple(share + 24, gradient)),
        last = dotTriple(share + 48, gradient);
      for (let i: usize = 0; i < 3; i++) {
        set(block + i * 24, 0, addMul(get(block + i * 24), splat(real(z, i)), pair));
        addAt(block, i * 3 + 2, real(z, i) * last);
      }
    }
  }
}

/** K = ∫∇N · A · ∇N′, and with `averaged` the coupling through each patch's dilatation. */
export function assembleStiffness(
  chunk: usize,
  thread: usize,
  space: usize,
  tangents: usize,
  averaged: i32,
  matrix: usize,
  scratch: usize,
  stride: usize,
  works: usize,
): void {
  const blocks = scratch + thread * stride,
    work = works + thread * 256,
    z = work + 224;
  const uses = word(space, SPACE_USE_STARTS),
    usePoints = word(space, SPACE_USE_POINTS),
    starts = word(space, SPACE_ENTRY_STARTS);
  const gradients = word(space, SPACE_GRADIENTS),
    patches = word(space, SPACE_PATCH_OF_POINT);
  for (let row = chunk * ROW_CHUNK; row < min(word(matrix, MATRIX_ROWS), (chunk + 1) * ROW_CHUNK); row++) {
    openRow(matrix, row, blocks);
    for (let use = word(uses, row); use < word(uses, row + 1); use++) {
      const point = word(usePoints, use),
        volume = real(word(space, SPACE_VOLUMES), point);
      const own = gradients + word(word(space, SPACE_USE_ENTRIES), use) * 24,
        tangent = tangents + point * TANGENT_LENGTH * 8;
      const g0 = splat(volume * real(own, 0)),
        g1 = splat(volume * real(own, 1)),
        g2 = splat(volume * real(own, 2));
      // The tenth value of each row of `work` is overwritten by the next row, or unused.
      for (let i: usize = 0; i < 3; i++)
        for (let pair: usize = 0; pair < 5; pair++) {
          const moduli = tangent + i * 216;
          set(
            work + i * 72,
            pair,
            addMul(
              addMul(mul(g0, get(moduli, pair)), g1, get(moduli + 72, pair)),
              g2,
              get(moduli + 144, pair),
            ),
          );
        }
      for (let entry = word(starts, point); entry < word(starts, point + 1); entry++) {
        const block = word(blocks, word(word(space, SPACE_FUNCTIONS), entry)),
          other = gradients + entry * 24;
        const h0 = real(other, 0),
          h1 = real(other, 1),
          h2 = real(other, 2);
        for (let ik: usize = 0; ik < 9; ik++)
          addAt(
            block,
            ik,
            real(work + ik * 24, 0) * h0 + real(work + ik * 24, 1) * h1 + real(work + ik * 24, 2) * h2,
          );
      }
      if (!averaged) continue;
      for (let i: usize = 0; i < 3; i++)
        addAt(z, i, volume * dotTriple(tangent + (i * 3 + TANGENT_DILATATION) * 8, own));
      if (use + 1 < word(uses, row + 1) && word(patches, word(usePoints, use + 1)) == word(patches, point))
        continue;
      addDilatation(space, word(patches, point), tangents, z, blocks);
      for (let i: usize = 0; i < 3; i++) store<f64>(z + (i << 3), 0);
    }
  }
}
