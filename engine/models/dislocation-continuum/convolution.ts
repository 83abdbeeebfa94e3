import type { RealFft } from '../../numerics/fft/real-fft';

const CHUNK_UNITS = 4096;

/** Convolves a field in place. `symbol` is laid out as a spectrum, and includes the transform's normalisation. */
export function convolve(fft: RealFft, field: Float64Array, symbol: Float64Array): void {
  const units = fft.fieldLength / 4;
  fft.forward(field);
  const chunks = Math.ceil(units / CHUNK_UNITS);
  fft.heap.run('multiplySpectrum', chunks, field.byteOffset, symbol.byteOffset, units, CHUNK_UNITS);
  fft.inverse(field);
}
