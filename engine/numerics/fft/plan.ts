/** Chooses how a length is transformed, and writes its tables into a heap. */
import type { Heap } from '../../compute/heap';

/** Arithmetic and memory operations per point, for the radices with code of their own. */
const PASS_COST: Record<number, number> = { 2: 9, 3: 13, 4: 12, 5: 17, 8: 16 };

/** Odd factors first, so that the last pass, which needs no twiddle factors, has the most of them to spare. */
function radices(length: number): number[] {
  const factors: number[] = [];
  let twos = 0;
  let rest = length;
  for (; rest % 2 === 0; rest /= 2) twos++;
  for (let factor = 3; factor * factor <= rest; factor += 2)
    for (; rest % factor === 0; rest /= factor) factors.push(factor);
  if (rest > 1) factors.push(rest);
  if (twos === 1) return [2, ...factors];
  for (; twos % 3 !== 0; twos -= 2) factors.push(4);
  for (; twos > 0; twos -= 3) factors.push(8);
  return factors;
}

function cost(length: number): number {
  return length * radices(length).reduce((sum, radix) => sum + (PASS_COST[radix] ?? 2.5 * radix + 10), 0);
}

/** The length at which the work is done: the length itself, or a padded one if Bluestein's method is cheaper. */
export function workingLength(length: number): number {
  let best = length;
  let least = cost(length);
  for (let padded = 2 * length - 1; padded < 3 * length; padded++) {
    const total = 2 * cost(padded) + 10 * (padded + 2 * length);
    if (total < least) [best, least] = [padded, total];
  }
  return best;
}

/** cos and sin of 2π numerator/denominator, reduced first so that large arguments lose no digits. */
function unitRoot(numerator: number, denominator: number): [number, number] {
  const angle = (2 * Math.PI * (numerator % denominator)) / denominator;
  return [Math.cos(angle), Math.sin(angle)];
}

function complexTable(heap: Heap, count: number, entry: (index: number) => [number, number]): number {
  const table = heap.float64(2 * count);
  for (let index = 0; index < count; index++) table.set(entry(index), 2 * index);
  return table.byteOffset;
}

function mixedRadixPlan(heap: Heap, length: number): number {
  let span = length;
  const passes = radices(length).map((radix) => {
    const twiddles = [-1, 1].map((sign) =>
      complexTable(heap, span, (index) => unitRoot(sign * Math.floor(index / radix) * (index % radix), span)),
    );
    span /= radix;
    return [radix, ...twiddles, complexTable(heap, radix, (index) => unitRoot(index, radix))];
  });
  return heap.uint32([length, passes.length, 0, 0, 0, ...passes.flat()]).byteOffset;
}

function bluesteinPlan(heap: Heap, length: number, padded: number): number {
  const chirp = Array.from({ length }, (_, j) => unitRoot(-j * j, 2 * length));
  const cosines = Float64Array.from({ length: padded }, (_, k) => unitRoot(k, padded)[0]);
  // The conjugate chirp is even, so its spectrum is a cosine sum. It carries the 1/N of the convolution.
  const spectrum = complexTable(heap, padded, (k) => {
    let re = 1;
    let im = 0;
    for (let j = 1; j < length; j++) {
      const weight = 2 * cosines[(j * k) % padded];
      re += weight * chirp[j][0];
      im -= weight * chirp[j][1];
    }
    return [re / padded, im / padded];
  });
  const chirpTable = complexTable(heap, length, (j) => chirp[j]);
  return heap.uint32([length, 0, mixedRadixPlan(heap, padded), chirpTable, spectrum]).byteOffset;
}

/** The address of a plan, laid out as in layout.ts. */
export function createPlan(heap: Heap, length: number): number {
  const padded = workingLength(length);
  return padded === length ? mixedRadixPlan(heap, length) : bluesteinPlan(heap, length, padded);
}
