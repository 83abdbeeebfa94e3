export { fftColumns, fftPlanes, fftRows } from '../../../numerics/fft/fft.module.as';
export {
  momentumResidual,
  prepare,
  relaxCurvature,
  relaxDensity,
  relaxPotential,
  relaxVelocity,
  residual,
} from './scheme.as';
export { coarseSource, prolong, restrict } from './transfer.as';
export { accept, extrapolate, readField, writeField } from './plain.as';
