export * from '../fft-core/shared-kernels.as';
export { addStencils, filterSpectra } from './grid.as';
export { integrateSlip, predict, returnBlockedStrain, solveLaw, updateAndSolveLaw } from './sweeps.as';
