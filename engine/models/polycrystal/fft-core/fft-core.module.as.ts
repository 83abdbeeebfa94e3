export * from './shared-kernels.as';
export { gridToParticles, particlesToGrid } from './particles/transfer.as';
export { solveLaw, updateAndSolveLaw } from './points/iteration.as';
export {
  acceptCompatible,
  advanceConjugate,
  applyTangent,
  linearise,
  measureDescent,
  offerUnknown,
  stepAlongSolution,
} from './points/krylov.as';
export { collectStrain, offerStress, secantModulus, takeCollected } from './points/secant.as';
export { integrateSlip, predict, rotateLattice } from './points/step.as';
