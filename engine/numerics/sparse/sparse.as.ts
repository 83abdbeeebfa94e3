// The kernels that a module must re-export to use the sparse solvers.
export { factorPanel, gatherPanel, solveFactored } from './cholesky.as';
export {
  coarsenRows,
  combineVectors,
  constrainRows,
  dotVectors,
  interpolateRows,
  multiplyRows,
  relaxRows,
} from './matrix.as';
