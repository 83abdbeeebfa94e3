export { fftColumns, fftPlanes, fftRows } from '../../../numerics/fft/fft.module.as';
export { solveDisplacement, solveSpin, solveStrain } from './green/spectral.as';
export { divergence, gradient } from './green/stencils.as';
export { measureResidual, solveLaw, updateAndSolveLaw } from './points/iteration.as';
export {
  acceptCompatible,
  advanceConjugate,
  applyTangent,
  linearise,
  measureDescent,
  offerUnknown,
  stepAlongSolution,
} from './points/krylov.as';
export { commit, integrateSlip, predict, rotateLattice } from './points/step.as';
export { collectStrain, offerStress, secantModulus, takeCollected } from './points/secant.as';
export { gridToParticles, particlesToGrid } from './particles/transfer.as';
