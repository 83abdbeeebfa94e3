/** Round numbers for axes, colour bars and scale bars. */

export type Range = [number, number];

/** The largest of 1, 2 or 5 times a power of ten that does not exceed `limit`. */
export function roundLength(limit: number): number {
  const power = 10 ** Math.floor(Math.log10(limit));
  return Number((power * ([5, 2].find((factor) => factor * power <= limit) ?? 1)).toPrecision(1));
}

function tickStep([low, high]: Range, count: number): number {
  return roundLength((1.6 * (high - low)) / count);
}

/** The range of the finite values without the lowest and the highest half per cent, from a sample of at most 2¹⁶. */
export function bulkRange(values: ArrayLike<number>): Range {
  const stride = Math.ceil(values.length / 2 ** 16) | 1;
  const sample = Float64Array.from(
    { length: Math.ceil(values.length / stride) },
    (_, at) => values[stride * at],
  );
  const sorted = sample.filter(Number.isFinite).sort();
  const tail = Math.floor(0.005 * sorted.length);
  return finiteRange(sorted.subarray(tail, sorted.length - tail));
}

/** About `count` round values within the range. */
export function niceTicks([low, high]: Range, count = 5): number[] {
  if (!(high > low) || !Number.isFinite(high - low)) return [low];
  const step = tickStep([low, high], count);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(14)) + 0);
}

/** Widens a range to round ends. One that is a single value, or nearly, gets room around it. */
export function niceRange([low, high]: Range, count = 5): Range {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > 1e-9 * size ? 0 : size / 10 || 1;
  const step = tickStep([low - margin, high + margin], count);
  return [Math.floor((low - margin) / step + 1e-3) * step, Math.ceil((high + margin) / step - 1e-3) * step];
}

/** The least and greatest finite value; [0, 1] if there is none. */
export function finiteRange(values: ArrayLike<number>): Range {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (!Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : [0, 1];
}
