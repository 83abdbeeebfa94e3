// The kernels of `weertman` and `level-set`, which share one build of the transforms.
import { add, get, mul, set, sub } from '../../compute/simd.as';

export { fftColumns, fftPlanes, fftRows } from '../../numerics/fft/fft.module.as';
export { addStress, indicate, moveFront } from './level-set/front.as';

/** Multiplies a spectrum by another, `chunkUnits` of `units` pairs of frequencies at a time. */
export function multiplySpectrum(
  chunk: usize,
  _thread: usize,
  spectrum: usize,
  symbol: usize,
  units: usize,
  chunkUnits: usize,
): void {
  const end = min((chunk + 1) * chunkUnits, units) * 2;
  for (let at = chunk * chunkUnits * 2; at < end; at += 2) {
    const re = get(spectrum, at),
      im = get(spectrum, at + 1);
    set(spectrum, at, sub(mul(re, get(symbol, at)), mul(im, get(symbol, at + 1))));
    set(spectrum, at + 1, add(mul(re, get(symbol, at + 1)), mul(im, get(symbol, at))));
  }
}
export { mismatch } from './vector-density-cdd/consistency.as';
export { compose, mixSublattices, resolve, solveModes } from './vector-density-cdd/elasticity.as';
export { glide, measureDensity, react } from './vector-density-cdd/nodes.as';
export { transport } from './vector-density-cdd/transport.as';
