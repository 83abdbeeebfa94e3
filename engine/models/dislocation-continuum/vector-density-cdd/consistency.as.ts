// The integrals of the paper's error (24) over one kind of element, two nodes at a time.
import {
  accumulate,
  add,
  addMul,
  broadcast,
  mul,
  real,
  set,
  splat,
  subMul,
  word,
} from '../../../compute/simd.as';
import { CHUNK, CORNER_LENGTH, NEIGHBOUR_PAIRS } from './layout';

const AROUND: usize = 2 * NEIGHBOUR_PAIRS + 1;

// @inline
function gather(field: usize, first: usize, second: usize): v128 {
  return f64x2(real(field, first), real(field, second));
}

/** Leaves the chunk's Σ‖∇×T + α‖ and Σ‖α‖ in two lane pairs of `partials`. `corners` is as in layout.ts. */
// prettier-ignore
export function mismatch(
  chunk: usize, _thread: usize, nodes: usize, neighbours: usize, places: usize, corners: usize, cornerCount: usize,
  tensor: usize, alpha: usize, fieldBytes: usize, partials: usize,
): void {
  const rowBytes = fieldBytes * 3, sums = partials + (chunk << 5);
  set(sums, 0, splat(0));
  set(sums, 1, splat(0));
  for (let node = chunk * CHUNK; node < min(nodes, (chunk + 1) * CHUNK); node += 2) {
    let gaps = splat(0), squares = gaps;
    for (let column: usize = 0; column < rowBytes; column += fieldBytes) {
      let curlX = splat(0), curlY = curlX, curlZ = curlX, alphaX = curlX, alphaY = curlX, alphaZ = curlX;
      for (let index: usize = 0; index < cornerCount; index++) {
        const corner = corners + index * 8 * CORNER_LENGTH, around = node * AROUND + <usize>real(corner, 0);
        const a = word(places, word(neighbours, around)), b = word(places, word(neighbours, around + AROUND));
        const x = gather(tensor + column, a, b), y = gather(tensor + column + rowBytes, a, b);
        const z = gather(tensor + column + rowBytes * 2, a, b), value = broadcast(corner, 1);
        curlX = subMul(addMul(curlX, broadcast(corner, 3), z), broadcast(corner, 4), y);
        curlY = subMul(addMul(curlY, broadcast(corner, 4), x), broadcast(corner, 2), z);
        curlZ = subMul(addMul(curlZ, broadcast(corner, 2), y), broadcast(corner, 3), x);
        alphaX = addMul(alphaX, value, gather(alpha + column, a, b));
        alphaY = addMul(alphaY, value, gather(alpha + column + rowBytes, a, b));
        alphaZ = addMul(alphaZ, value, gather(alpha + column + rowBytes * 2, a, b));
      }
      gaps = add(gaps, square(add(curlX, alphaX), add(curlY, alphaY), add(curlZ, alphaZ)));
      squares = add(squares, square(alphaX, alphaY, alphaZ));
    }
    accumulate(sums, 0, f64x2.sqrt(gaps));
    accumulate(sums, 1, f64x2.sqrt(squares));
  }
}

// @inline
function square(x: v128, y: v128, z: v128): v128 {
  return addMul(addMul(mul(x, x), y, y), z, z);
}
