// The two passes of Anderson mixing. `vectors` holds x, the step and f, and then a change of f and one of x + step for
// each slot, all of `pairs` lane pairs.
import { add, addMul, broadcast, get, laneSum, put, real, set, splat, sub, subMul } from '../compute/simd.as';

/**
 * Takes the step. The `newest` of the `used` slots holds the last f and x + step, and becomes their changes. Each slot's
 * change of f is then multiplied with the newest one and with f, into the chunk's row of `partials`.
 */
// prettier-ignore
export function takeStep(
  chunk: usize, _thread: usize, vectors: usize, pairs: usize, chunkPairs: usize, used: usize, newest: usize,
  partials: usize,
): void {
  const bytes = pairs << 4, count = min(chunkPairs, pairs - chunk * chunkPairs), x = vectors + ((chunk * chunkPairs) << 4);
  const f = x + bytes * 2, slots = x + bytes * 3, df = slots + newest * bytes * 2, dg = df + bytes;
  for (let at: usize = 0; at < count; at++) {
    set(x, at, add(get(x, at), get(x + bytes, at)));
    if (used == 0) continue;
    set(df, at, sub(get(f, at), get(df, at)));
    set(dg, at, sub(get(x, at), get(dg, at)));
  }
  for (let slot: usize = 0; slot < used; slot++) {
    let withNewest = splat(0), withF = withNewest;
    for (let at: usize = 0, own = slots + slot * bytes * 2; at < count; at++) {
      withNewest = addMul(withNewest, get(own, at), get(df, at));
      withF = addMul(withF, get(own, at), get(f, at));
    }
    put(partials, (chunk * used + slot) * 2, laneSum(withNewest));
    put(partials, (chunk * used + slot) * 2 + 1, laneSum(withF));
  }
}

/** Subtracts the weighted changes from x, and leaves f and the unmixed x in slot `next`. */
// prettier-ignore
export function mix(
  chunk: usize, _thread: usize, vectors: usize, pairs: usize, chunkPairs: usize, used: usize, next: usize, weights: usize,
): void {
  const bytes = pairs << 4, count = min(chunkPairs, pairs - chunk * chunkPairs), x = vectors + ((chunk * chunkPairs) << 4);
  const plain = x + bytes, slots = x + bytes * 3;
  memory.copy(plain, x, count << 4);
  for (let slot: usize = 0; slot < used; slot++) {
    if (real(weights, slot) == 0) continue;
    const weight = broadcast(weights, slot), change = slots + (slot * 2 + 1) * bytes;
    for (let at: usize = 0; at < count; at++) set(x, at, subMul(get(x, at), weight, get(change, at)));
  }
  memory.copy(slots + next * bytes * 2, x + bytes * 2, count << 4);
  memory.copy(slots + (next * 2 + 1) * bytes, plain, count << 4);
}
