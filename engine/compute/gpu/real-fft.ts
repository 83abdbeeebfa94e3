/** Transforms of real fields on the device, two in each complex transform. Neither divides by the number of points. */
import type { Vector3 } from '../../declaration/outputs';
import { fft } from './fft';
import { at, type Pass, type Shape } from './program';

const inPairs = (size: Vector3, count: number): Shape => ({ size, components: count + (count % 2) });

/** For a body that writes spectra: the field that component `c` belongs to, and 0 for its real part or 1. */
export const FIELD_AND_PART = 'const field = quotient(c, 2); const part = remainder(c, 2);';

/** Components 2j and 2j + 1 of `output` become the parts of the whole spectrum of component j < `count` of `source`. */
export function forwardReal(output: string, source: string, size: Vector3, count: number): Pass[] {
  const shape = inPairs(size, count);
  return [
    {
      output,
      shape,
      fields: { source },
      numbers: { count },
      body: `if (c > count - 0.5) return 0 * c; return ${at('source')};`,
    },
    ...fft(output, shape, 'forward'),
    {
      output,
      shape: { size, components: 2 * count },
      fields: { pairs: output },
      // With Z = F + iG: F = (Z(k) + Z*(−k))/2 and G = (Z(k) − Z*(−k))/2i.
      body: `${FIELD_AND_PART}
        const second = remainder(field, 2);
        const which = field - second + remainder(part + second, 2);
        const mirrored = pairs[remainder(nz - z, nz) + nz * which][remainder(ny - y, ny)][remainder(nx - x, nx)];
        return 0.5 * (1 - 2 * part * second) * (${at('pairs', 'which')} + (1 - 2 * part) * mirrored);`,
    },
  ];
}

/** Replaces the spectra of `count` real fields by those fields. */
export function inverseReal(name: string, size: Vector3, count: number): Pass[] {
  const shape = inPairs(size, count);
  return [
    {
      output: name,
      shape,
      fields: { spectra: name },
      numbers: { count },
      body: `${FIELD_AND_PART}
        const first = ${at('spectra', '4 * field + part')};
        if (2 * field + 1.5 > count) return first;
        return first + (2 * part - 1) * ${at('spectra', '4 * field + 3 - part')};`,
    },
    ...fft(name, shape, 'inverse'),
  ];
}
