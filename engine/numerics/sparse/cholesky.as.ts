// Left-looking supernodal Cholesky factorisation of the symmetric part of a block matrix. Diagonal entries of the
// factor are stored as their reciprocals.
import { addMul, get, laneSum, real, set, splat, subMul, word } from '../../compute/simd.as';
import {
  BLOCK_BYTES,
  MATRIX_COLUMNS,
  MATRIX_STARTS,
  MATRIX_VALUES,
  PANEL_HEIGHT,
  PANEL_ROWS,
  PANEL_UPDATE_COUNT,
  PANEL_UPDATES,
  PANEL_VALUES,
  PANEL_WIDTH,
  PANEL_WORDS,
  TASK_ROWS,
} from './layout';

// @inline
function subtractAt(at: usize, amount: f64): void {
  store<f64>(at, load<f64>(at) - amount);
}

/** A 3 × 3 block less A Bᵀ, where A and B are three rows of `length` doubles, `pitch` bytes apart. */
function subtractProduct(
  target: usize,
  targetPitch: usize,
  a: usize,
  b: usize,
  pitch: usize,
  length: usize,
): void {
  let s00 = splat(0),
    s01 = s00,
    s02 = s00,
    s10 = s00,
    s11 = s00,
    s12 = s00,
    s20 = s00,
    s21 = s00,
    s22 = s00;
  const twice = pitch << 1;
  for (const end = a + ((length >> 1) << 4); a < end; a += 16, b += 16) {
    const b0 = get(b),
      b1 = get(b + pitch),
      b2 = get(b + twice);
    let row = get(a);
    s00 = addMul(s00, row, b0);
    s01 = addMul(s01, row, b1);
    s02 = addMul(s02, row, b2);
    row = get(a + pitch);
    s10 = addMul(s10, row, b0);
    s11 = addMul(s11, row, b1);
    s12 = addMul(s12, row, b2);
    row = get(a + twice);
    s20 = addMul(s20, row, b0);
    s21 = addMul(s21, row, b1);
    s22 = addMul(s22, row, b2);
  }
  if (length & 1)
    for (let i: usize = 0; i < 3; i++)
      for (let j: usize = 0; j < 3; j++)
        subtractAt(target + i * targetPitch + (j << 3), load<f64>(a + i * pitch) * load<f64>(b + j * pitch));
  subtractAt(target, laneSum(s00));
  subtractAt(target + 8, laneSum(s01));
  subtractAt(target + 16, laneSum(s02));
  target += targetPitch;
  subtractAt(target, laneSum(s10));
  subtractAt(target + 8, laneSum(s11));
  subtractAt(target + 16, laneSum(s12));
  target += targetPitch;
  subtractAt(target, laneSum(s20));
  subtractAt(target + 8, laneSum(s21));
  subtractAt(target + 16, laneSum(s22));
}

/**
 * Fills some rows of a panel from the matrix, less the updates of earlier panels. A task is a panel and a first row.
 * `order` and `place` are the permutation and its inverse, and `mirror` is the slot of each block's transpose.
 */
export function gatherPanel(
  task: usize,
  thread: usize,
  tasks: usize,
  matrix: usize,
  order: usize,
  place: usize,
  mirror: usize,
  scratch: usize,
  stride: usize,
): void {
  const panel = word(tasks, task << 1),
    from = word(tasks, (task << 1) + 1);
  const rows = word(panel, PANEL_ROWS),
    width = word(panel, PANEL_WIDTH),
    pitch = width * 24;
  const to = min(word(panel, PANEL_HEIGHT), from + TASK_ROWS);
  const first = word(rows, 0),
    lowest = word(rows, from),
    highest = word(rows, to - 1);
  const addresses = scratch + thread * stride,
    values = word(matrix, MATRIX_VALUES);
  memory.fill(word(panel, PANEL_VALUES) + from * 3 * pitch, 0, (to - from) * 3 * pitch);
  for (let row = from; row < to; row++)
    store<u32>(addresses + (word(rows, row) << 2), <u32>(word(panel, PANEL_VALUES) + row * 3 * pitch));
  for (let column: usize = 0; column < width; column++) {
    const starts = word(matrix, MATRIX_STARTS) + (word(order, first + column) << 2);
    for (let slot = word(starts, 0); slot < word(starts, 1); slot++) {
      const row = word(place, word(word(matrix, MATRIX_COLUMNS), slot));
      if (row < lowest || row > highest) continue;
      const upper = values + slot * BLOCK_BYTES,
        lower = values + word(mirror, slot) * BLOCK_BYTES;
      for (let i: usize = 0; i < 3; i++)
        for (let j: usize = 0; j < 3; j++)
          store<f64>(
            word(addresses, row) + i * pitch + column * 24 + (j << 3),
            0.5 * (real(lower, i * 3 + j) + real(upper, j * 3 + i)),
          );
    }
  }
  for (let update: usize = 0; update < word(panel, PANEL_UPDATE_COUNT); update++) {
    const entry = word(panel, PANEL_UPDATES) + update * 12,
      earlier = word(entry, 0);
    const itsRows = word(earlier, PANEL_ROWS),
      length = word(earlier, PANEL_WIDTH) * 3,
      itsValues = word(earlier, PANEL_VALUES);
    for (let i = word(entry, 1); i < word(earlier, PANEL_HEIGHT) && word(itsRows, i) <= highest; i++) {
      if (word(itsRows, i) < lowest) continue;
      const target = word(addresses, word(itsRows, i));
      for (let j = word(entry, 1); j < min(i + 1, word(entry, 2)); j++)
        subtractProduct(
          target + (word(itsRows, j) - first) * 24,
          pitch,
          itsValues + i * length * 24,
          itsValues + j * length * 24,
          length << 3,
          length,
        );
    }
  }
}

/** Factors a gathered panel. A pivot that is not positive is replaced by its magnitude, and `flag` is set. */
export function factorPanel(chunk: usize, _thread: usize, panels: usize, flag: usize): void {
  const panel = word(panels, chunk),
    values = word(panel, PANEL_VALUES),
    width = word(panel, PANEL_WIDTH),
    pitch = width * 24;
  for (let row: usize = 0; row < word(panel, PANEL_HEIGHT); row++) {
    const own = values + row * 3 * pitch;
    for (let column: usize = 0; column < min(row + 1, width); column++) {
      const other = values + column * 3 * pitch,
        block = own + column * 24,
        pivots = other + column * 24;
      subtractProduct(block, pitch, own, other, pitch, column * 3);
      for (let i: usize = 0; i < 3; i++)
        for (let j: usize = 0; j < (row == column ? i + 1 : 3); j++) {
          let value = real(block + i * pitch, j);
          for (let k: usize = 0; k < j; k++)
            value -= real(block + i * pitch, k) * real(pivots + j * pitch, k);
          const onDiagonal = row == column && i == j;
          if (onDiagonal && !(value > 0)) store<u32>(flag, 1);
          store<f64>(
            block + i * pitch + (j << 3),
            onDiagonal ? 1.0 / sqrt(abs(value)) : value * real(pivots + j * pitch, j),
          );
        }
    }
  }
}

// @inline
function dotRow(row: usize, x: usize, length: usize): f64 {
  let sum = splat(0);
  for (let pair: usize = 0; pair < length >> 1; pair++) sum = addMul(sum, get(row, pair), get(x, pair));
  return length & 1 ? laneSum(sum) + real(row, length - 1) * real(x, length - 1) : laneSum(sum);
}

// @inline
function subtractRow(row: usize, x: usize, length: usize, factor: f64): void {
  for (let pair: usize = 0; pair < length >> 1; pair++)
    set(x, pair, subMul(get(x, pair), splat(factor), get(row, pair)));
  if (length & 1) subtractAt(x + ((length - 1) << 3), factor * real(row, length - 1));
}

/** Solves L Lᵀ x = b for right-hand side `chunk` of several that follow each other. */
export function solveFactored(
  chunk: usize,
  thread: usize,
  panels: usize,
  count: usize,
  size: usize,
  order: usize,
  b: usize,
  x: usize,
  scratch: usize,
  stride: usize,
): void {
  const work = scratch + thread * stride,
    offset = chunk * size * 24;
  for (let row: usize = 0; row < size; row++)
    for (let i: usize = 0; i < 3; i++)
      store<f64>(work + row * 24 + (i << 3), real(b + offset + word(order, row) * 24, i));
  for (let index: usize = 0; index < count; index++) {
    const panel = panels + index * 4 * PANEL_WORDS,
      rows = word(panel, PANEL_ROWS),
      length = word(panel, PANEL_WIDTH) * 3;
    const own = work + word(rows, 0) * 24;
    let row = word(panel, PANEL_VALUES);
    for (let i: usize = 0; i < length; i++, row += length << 3)
      store<f64>(own + (i << 3), (real(own, i) - dotRow(row, own, i)) * real(row, i));
    for (let below = word(panel, PANEL_WIDTH); below < word(panel, PANEL_HEIGHT); below++)
      for (let i: usize = 0; i < 3; i++, row += length << 3)
        subtractAt(work + word(rows, below) * 24 + (i << 3), dotRow(row, own, length));
  }
  for (let index = count; index-- > 0;) {
    const panel = panels + index * 4 * PANEL_WORDS,
      rows = word(panel, PANEL_ROWS),
      length = word(panel, PANEL_WIDTH) * 3;
    const own = work + word(rows, 0) * 24;
    let row = word(panel, PANEL_VALUES) + length * length * 8;
    for (let below = word(panel, PANEL_WIDTH); below < word(panel, PANEL_HEIGHT); below++)
      for (let i: usize = 0; i < 3; i++, row += length << 3)
        subtractRow(row, own, length, real(work + word(rows, below) * 24, i));
    for (let i = length; i-- > 0;) {
      row = word(panel, PANEL_VALUES) + i * length * 8;
      store<f64>(own + (i << 3), real(own, i) * real(row, i));
      subtractRow(row, own, i, real(own, i));
    }
  }
  for (let row: usize = 0; row < size; row++)
    for (let i: usize = 0; i < 3; i++)
      store<f64>(x + offset + word(order, row) * 24 + (i << 3), real(work + row * 24, i));
}
