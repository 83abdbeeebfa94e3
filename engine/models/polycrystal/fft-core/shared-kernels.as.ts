// The kernels that do not depend on the voxel law. A model with a law of its own exports these beside it.
export { fftColumns, fftPlanes, fftRows } from '../../../numerics/fft/fft.module.as';
export { solveDisplacement, solveSpin, solveStrain } from './green/spectral.as';
export { divergence, gradient } from './green/stencils.as';
export { measureResidual } from './points/iteration.as';
export { commit } from './points/step.as';
