export interface Histogram {
  /** One more than the counts. */
  edges: number[];
  counts: number[];
}

/** Equal bins over a range. Values outside it are left out. */
export function histogramOf(
  values: ArrayLike<number>,
  bins: number,
  [low, high]: [number, number],
  weights?: ArrayLike<number>,
): Histogram {
  const width = (high - low || 1) / bins;
  const counts = Array<number>(bins).fill(0);
  for (let i = 0; i < values.length; i++)
    if (values[i] >= low && values[i] <= high)
      counts[Math.min(Math.floor((values[i] - low) / width), bins - 1)] += weights?.[i] ?? 1;
  return { edges: Array.from({ length: bins + 1 }, (_, bin) => low + bin * width), counts };
}
