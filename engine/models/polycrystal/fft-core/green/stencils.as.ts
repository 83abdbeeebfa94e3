// Divergence and gradient of the rotated operator, as eight-node stencils (Willot, C. R. Mécanique 2015).
// Node (i, j, k) is the corner between voxels i and i + 1, j and j + 1, k and k + 1.
import { add, addMul, broadcast, dot3, get, mul, set, splat, sub, word } from '../../../../compute/simd.as';
import * as G from './layout';

// The four rows of the stencil, as offsets into a field: at (j, k), and one further along y, z and both.
let here: usize = 0;
let alongY: usize = 0;
let alongZ: usize = 0;
let alongYZ: usize = 0;

/** `shift` is +1 for the voxels around a node, and −1 for the nodes around a voxel. */
function openRow(grid: usize, row: usize, shift: isize): void {
  const ny = word(grid, G.NY),
    nz = word(grid, G.NZ),
    bytes = word(grid, G.ROW_BYTES);
  const j = row % ny,
    k = row / ny;
  const nextJ = (j + ny + shift) % ny,
    nextK = (k + nz + shift) % nz;
  here = row * bytes;
  alongY = (nextJ + ny * k) * bytes;
  alongZ = (j + ny * nextK) * bytes;
  alongYZ = (nextJ + ny * nextK) * bytes;
}

/** Row `index` of this thread's scratch, with room for a periodic image at either end. */
// @inline
function scratchRow(grid: usize, thread: usize, index: usize): usize {
  return (
    word(grid, G.SCRATCH) +
    thread * word(grid, G.SCRATCH_STRIDE) +
    index * (word(grid, G.ROW_BYTES) + 32) +
    16
  );
}

/** Over the four rows of a field: their sum, and their differences along y and along z, wrapped in x. */
function crossSection(field: usize, bytes: usize, sum: usize, dy: usize, dz: usize): void {
  const a = field + here,
    b = field + alongY,
    c = field + alongZ,
    d = field + alongYZ;
  for (let x: usize = 0; x < bytes; x += 16) {
    const lower = add(get(a + x), get(b + x)),
      upper = add(get(c + x), get(d + x));
    set(sum + x, 0, add(lower, upper));
    set(dy + x, 0, add(sub(get(b + x), get(a + x)), sub(get(d + x), get(c + x))));
    set(dz + x, 0, sub(upper, lower));
  }
  wrap(sum, bytes);
  wrap(dy, bytes);
  wrap(dz, bytes);
}

// @inline
function wrap(row: usize, bytes: usize): void {
  store<f64>(row - 8, load<f64>(row + bytes - 8));
  store<f64>(row + bytes, load<f64>(row));
}

/** Writes ∂/∂x, ∂/∂y and ∂/∂z of one field along the open row into scratch rows `first` … `first + 2`. */
function differentiate(grid: usize, thread: usize, field: usize, shift: isize, first: usize): void {
  const bytes = word(grid, G.NX) << 3,
    metric = word(grid, G.METRIC),
    next = 8 * shift;
  const sum = scratchRow(grid, thread, 0),
    dy = scratchRow(grid, thread, 1),
    dz = scratchRow(grid, thread, 2);
  crossSection(field, bytes, sum, dy, dz);
  const outX = scratchRow(grid, thread, first),
    outY = scratchRow(grid, thread, first + 1),
    outZ = scratchRow(grid, thread, first + 2);
  const scale = splat(0.25 * f64(shift));
  const g0 = mul(scale, broadcast(metric, 0)),
    g1 = mul(scale, broadcast(metric, 1)),
    g2 = mul(scale, broadcast(metric, 2));
  const g3 = mul(scale, broadcast(metric, 3)),
    g4 = mul(scale, broadcast(metric, 4)),
    g5 = mul(scale, broadcast(metric, 5));
  const g6 = mul(scale, broadcast(metric, 6)),
    g7 = mul(scale, broadcast(metric, 7)),
    g8 = mul(scale, broadcast(metric, 8));
  for (let x: usize = 0; x < bytes; x += 16) {
    const d0 = sub(get(sum + x + next), get(sum + x));
    const d1 = add(get(dy + x + next), get(dy + x));
    const d2 = add(get(dz + x + next), get(dz + x));
    set(outX + x, 0, dot3(g0, d0, g1, d1, g2, d2));
    set(outY + x, 0, dot3(g3, d0, g4, d1, g5, d2));
    set(outZ + x, 0, dot3(g6, d0, g7, d1, g8, d2));
  }
}

/** f_a = Σ_b ∂τ_ab/∂x_b, from the fields of τ_a1, τ_a2 and τ_a3. */
function divergenceRow(
  grid: usize,
  thread: usize,
  first: usize,
  second: usize,
  third: usize,
  force: usize,
): void {
  const bytes = word(grid, G.NX) << 3,
    metric = word(grid, G.METRIC),
    quarter = splat(0.25);
  // What is still to be differenced along x, and what is still to be averaged along it.
  const differenced = scratchRow(grid, thread, 0),
    averaged = scratchRow(grid, thread, 1);
  for (let b: usize = 0; b < 3; b++) {
    const field = b == 0 ? first : b == 1 ? second : third;
    const p = field + here,
      q = field + alongY,
      r = field + alongZ,
      s = field + alongYZ;
    const gx = broadcast(metric, 3 * b),
      gy = broadcast(metric, 3 * b + 1),
      gz = broadcast(metric, 3 * b + 2);
    const diagonal = add(gy, gz),
      antidiagonal = sub(gy, gz);
    for (let x: usize = 0; x < bytes; x += 16) {
      const p0 = get(p + x),
        q0 = get(q + x),
        r0 = get(r + x),
        s0 = get(s + x);
      const across = mul(gx, add(add(p0, q0), add(r0, s0)));
      const along = addMul(mul(diagonal, sub(s0, p0)), antidiagonal, sub(q0, r0));
      set(differenced + x, 0, b == 0 ? across : add(across, get(differenced + x)));
      set(averaged + x, 0, b == 0 ? along : add(along, get(averaged + x)));
    }
  }
  wrap(differenced, bytes);
  wrap(averaged, bytes);
  for (let x: usize = 0, out = force + here; x < bytes; x += 16) {
    const difference = sub(get(differenced + x + 8), get(differenced + x));
    set(out + x, 0, mul(quarter, add(difference, add(get(averaged + x + 8), get(averaged + x)))));
  }
}

// @inline
function lastRow(grid: usize, chunk: usize): usize {
  return min((chunk + 1) * word(grid, G.CHUNK_ROWS), word(grid, G.NY) * word(grid, G.NZ));
}

/** vector ← div tensor */
export function divergence(chunk: usize, thread: usize, grid: usize): void {
  const t = word(grid, G.TENSOR),
    f = word(grid, G.VECTOR),
    size = word(grid, G.FIELD_BYTES);
  for (let row = chunk * word(grid, G.CHUNK_ROWS); row < lastRow(grid, chunk); row++) {
    openRow(grid, row, 1);
    divergenceRow(grid, thread, t, t + 5 * size, t + 4 * size, f);
    divergenceRow(grid, thread, t + 5 * size, t + size, t + 3 * size, f + size);
    divergenceRow(grid, thread, t + 4 * size, t + 3 * size, t + 2 * size, f + 2 * size);
  }
}

/** out ← ½ (a + sign b) */
function halfSum(out: usize, a: usize, b: usize, sign: f64, bytes: usize): void {
  for (let x: usize = 0; x < bytes; x += 16)
    set(out + x, 0, mul(splat(0.5), addMul(get(a + x), splat(sign), get(b + x))));
}

/** tensor ← sym grad vector; or, for `spin`, its first three fields ← the axial vector of skew grad vector. */
export function gradient(chunk: usize, thread: usize, grid: usize, spin: bool): void {
  const u = word(grid, G.VECTOR),
    size = word(grid, G.FIELD_BYTES),
    bytes = word(grid, G.NX) << 3;
  const du = scratchRow(grid, thread, 3),
    pitch = scratchRow(grid, thread, 4) - du;
  for (let row = chunk * word(grid, G.CHUNK_ROWS); row < lastRow(grid, chunk); row++) {
    openRow(grid, row, -1);
    for (let a: usize = 0; a < 3; a++) differentiate(grid, thread, u + a * size, -1, 3 + 3 * a);
    const out = word(grid, G.TENSOR) + here;
    const offDiagonal = spin ? out : out + 3 * size,
      sign = spin ? -1.0 : 1.0;
    if (!spin)
      for (let a: usize = 0; a < 3; a++)
        halfSum(out + a * size, du + 4 * a * pitch, du + 4 * a * pitch, 1, bytes);
    halfSum(offDiagonal, du + 7 * pitch, du + 5 * pitch, sign, bytes);
    halfSum(offDiagonal + size, du + 2 * pitch, du + 6 * pitch, sign, bytes);
    halfSum(offDiagonal + 2 * size, du + 3 * pitch, du + pitch, sign, bytes);
  }
}
