/** The size and the angle of the crystal in a density field. */
import { frequency } from '../../../numerics/fft/real-fft';
import type { Box, Spectra } from './box';

/** Peaks that stand above the mean by less than this share of it are not atoms. */
const LEAST_CONTRAST = 0.1;

/** The local maxima that reach at least half as far above the mean as the highest does. */
export function countAtoms(
  { nx, ny, walls }: Box,
  density: Float64Array,
  mean: number,
  highest: number,
): number {
  const level = mean + Math.max(LEAST_CONTRAST * mean, (highest - mean) / 2);
  let atoms = 0;
  for (let cell = 0; cell < density.length; cell++) {
    let peak = density[cell] > level;
    for (let neighbour = 0; neighbour < 9 && peak; neighbour++) {
      const j = Math.floor(cell / nx) + Math.floor(neighbour / 3) - 1;
      if (walls && (j < 0 || j === ny)) continue;
      const other = ((j + ny) % ny) * nx + (((cell % nx) + (neighbour % 3) - 1 + nx) % nx);
      peak = density[other] < density[cell] || (density[other] === density[cell] && other >= cell);
    }
    if (peak) atoms++;
  }
  return atoms;
}

/**
 * The anticlockwise angle of the close-packed rows, nearest to `previous` among its six equivalents: a sixth of
 * the phase of Σ |ρ̂|² exp(6iθ) over the first ring of the spectrum.
 */
export function latticeAngle(
  spectra: Spectra,
  deviation: Float64Array,
  waveNumber: number,
  previous: number,
): number {
  const { box, fft, rows } = spectra;
  const spectrum = spectra.forward(deviation, 0, 0);
  let [cosine, sine] = [0, 0];
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < box.nx / 2; i++) {
      const [kx, ky] = [i / box.nx, frequency(j, rows) / rows];
      const ring = (2 * Math.PI * Math.sqrt(kx * kx + ky * ky)) / box.spacing / waveNumber;
      if (ring < 0.6 || ring > 1.4) continue;
      const at = fft.spectralIndexOf(i, j, 0);
      const power = (i === 0 ? 1 : 2) * (spectrum[at] ** 2 + spectrum[at + 2] ** 2);
      // Rows along x have their wave vectors at 30°, 90°, …, where exp(6iθ) = −1.
      cosine -= power * Math.cos(6 * Math.atan2(ky, kx));
      sine -= power * Math.sin(6 * Math.atan2(ky, kx));
    }
  }
  const angle = Math.atan2(sine, cosine) / 6;
  return angle + (Math.PI / 3) * Math.round((previous - angle) / (Math.PI / 3));
}
