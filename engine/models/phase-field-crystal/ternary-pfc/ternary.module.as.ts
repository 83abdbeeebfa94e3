export { fftColumns, fftPlanes, fftRows } from '../../../numerics/fft/fft.module.as';
export { floorAndRescale, fluxes, potentials } from './points.as';
export { clear, correlate, gradients, moveWaves, stepConcentrations, stepDensity } from './waves.as';
