/** Stockham's FFT of complex fields on the device. Components 2j and 2j + 1 are the parts of the jth field. */
import type { Vector3 } from '../../declaration/outputs';
import { tabulate, type FieldData, type Pass, type Shape } from './program';

/** A prime factor is a direct sum, whose cost and rounding grow with it. */
const LARGEST_PRIME = 127;
export const LONGEST_AXIS = 16384;

function radices(length: number): number[] {
  const found: number[] = [];
  for (; length % 4 === 0; length /= 4) found.push(4);
  for (let factor = 2; length > 1; factor++)
    for (; length % factor === 0; length /= factor) found.push(factor);
  return found;
}

/** Why a grid cannot be transformed, if it cannot. */
export function fftObstacle(size: Vector3): string | undefined {
  for (const [axis, length] of size.entries()) {
    const points = `the ${length} points along ${'xyz'[axis]}`;
    if (length > LONGEST_AXIS) return `${points} are more than the ${LONGEST_AXIS} that its FFT takes`;
    const prime = Math.max(...radices(length));
    if (prime > LARGEST_PRIME)
      return `${points} have the prime factor ${prime}, and its FFT takes none above ${LARGEST_PRIME}`;
  }
  return undefined;
}

const rootsOf = (size: Vector3): string => `roots ${size.join(' ')}`;

/** Write this once for each grid, before a transform. The roots of unity are a table because a shader's sine has few digits. */
export function fftTables(size: Vector3): Record<string, FieldData> {
  const shape: Shape = { size: [Math.max(...size), 2, 3], components: 1 };
  const root = (index: number, part: number, axis: number): number =>
    (part === 0 ? Math.cos : Math.sin)((2 * Math.PI * index) / size[axis]);
  return { [rootsOf(size)]: tabulate(shape, root) };
}

/** Merges `radix` transforms of length `span` along an axis of length `n`, whose direction is (ex, ey, ez). */
const BUTTERFLY = `
  const place = ex * x + ey * y + ez * z;
  const merged = span * radix;
  const turn = remainder(place, merged) * quotient(n, merged);
  const gap = quotient(n, radix);
  const part = remainder(c, 2);
  const own = z + nz * c;
  const other = own + nz * (1 - 2 * part);
  const axis = ey + 2 * ez;
  let shift = quotient(place, merged) * span + remainder(place, span) - place;
  let angle = 0 * turn;
  let sum = 0 * turn;
  for (let term = 0; term < radix; term++) {
    const i = x + ex * shift;
    const j = y + ey * shift;
    sum += roots[axis][0][angle] * source[own + ez * shift][j][i];
    sum += sense * (2 * part - 1) * roots[axis][1][angle] * source[other + ez * shift][j][i];
    shift += gap;
    angle += turn;
    if (angle >= n) angle -= n;
  }
  return sum;`;

/** Transforms `field` in place. Neither direction divides by the number of points. */
export function fft(field: string, shape: Shape, direction: 'forward' | 'inverse'): Pass[] {
  const sense = direction === 'forward' ? -1 : 1;
  return shape.size.flatMap((n, axis) => {
    const [ex, ey, ez] = [0, 1, 2].map((other) => Number(other === axis));
    let span = 1;
    return radices(n).map((radix) => {
      const numbers = { n, radix, span, sense, ex, ey, ez };
      span *= radix;
      return {
        output: field,
        shape,
        fields: { source: field, roots: rootsOf(shape.size) },
        numbers,
        body: BUTTERFLY,
      };
    });
  });
}
