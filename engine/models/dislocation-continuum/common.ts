/** Small things that the family's declarations, plans and studies share. */
import type { LayerData } from '../../declaration/layers';
import type { Domain, Quantity, SeriesOutput, Vector3 } from '../../declaration/outputs';
import { TABLE_EXTENSIONS } from '../../formats/number-table';

export const PICTURE_EXTENSIONS = ['png', 'tif', 'tiff'];
export const MAP_EXTENSIONS = [...TABLE_EXTENSIONS, ...PICTURE_EXTENSIONS];

/** Rounds a limit towards zero, so that the number shown is itself allowed. */
export function within(limit: number, digits = 3): number {
  if (limit === 0) return 0;
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(limit))) + 1 - digits);
  return Number((Math.trunc((limit / unit) * (1 - 1e-12)) * unit).toPrecision(digits));
}

/** The order p of error ∝ hᵖ, from two resolutions a factor 2 apart. It is 0 if an error vanishes. */
export function observedOrder(coarse: number, fine: number): number {
  return coarse > 0 && fine > 0 ? Math.log2(coarse / fine) : 0;
}

/** Samples on a line or in a plane, `spacing` apart, the first of them at `first`. */
export function gridDomain(size: number[], first: number[], spacing: number[], lengthUnit: string): Domain {
  const [dx, dy = dx] = spacing;
  const origin: Vector3 = [first[0] - dx / 2, (first[1] ?? 0) - dy / 2, -dx / 2];
  return { kind: 'grid', size: [size[0], size[1] ?? 1, 1], spacing: [dx, dy, dx], origin, lengthUnit };
}

export function concatenated(parts: Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const part of parts) {
    whole.set(part, start);
    start += part.length;
  }
  return whole;
}

/** Sets of segments as one layer, whose field `name` tells them apart by their `values`. */
export function joinedLines(sets: Float64Array[], name: string, values: number[]): LayerData {
  const marks = sets.map(({ length }, set) => new Float64Array(length / 6).fill(values[set]));
  return { points: concatenated(sets), fields: { [name]: new Float32Array(concatenated(marks)) } };
}

/** A curve for the wizard's preview. */
export function curveOf(
  x: Quantity,
  y: Quantity,
  [from, to]: number[],
  f: (x: number) => number,
): { output: SeriesOutput; rows: number[][] } {
  const places = Array.from({ length: 401 }, (_, index) => from + ((to - from) * index) / 400);
  return {
    output: {
      name: y.name,
      label: y.label,
      columns: [x, y],
      plots: [{ title: y.label, x: x.name, y: [y.name] }],
    },
    rows: places.map((place) => [place, f(place)]),
  };
}

/** The CPU time of some work in seconds, with its result. */
export async function timed<T>(work: () => Promise<T>): Promise<{ result: T; seconds: number }> {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return { result, seconds: (user + system) / 1e6 };
}
