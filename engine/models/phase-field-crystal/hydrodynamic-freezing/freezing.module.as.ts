export { fftColumns, fftPlanes, fftRows } from '../../../numerics/fft/fft.module.as';
export { prepare, relaxCurvature, relaxDensity, relaxPotential, relaxVelocity, residual } from './scheme.as';
export { coarseSource, prolong, refreshGhosts, restrict } from './transfer.as';
