export { fftColumns, fftPlanes, fftRows } from '../../../numerics/fft/fft.module.as';
export {
  advance,
  buildKernels,
  composition,
  firstConvolutions,
  forces,
  potentials,
  secondConvolutions,
} from './alloy.as';
