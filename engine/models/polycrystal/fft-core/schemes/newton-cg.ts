/** Newton's method on the compatible strain, with conjugate gradients preconditioned by Γ, and a line search. */
import { isSolved, lawMeans, measure, type Equilibrium, type Evaluation, type Problem } from './problem';

const INNER_TOLERANCE = 0.1;
/** A step is long enough once the energy's slope along it has fallen to this share of its start. */
const SLOPE_TOLERANCE = 0.5;
const MAX_SEARCHES = 8;

/** Conjugate gradients cannot remove an incompatible strain, and amplify even what rounding leaves. */
function makeCompatible({ cell, load }: Problem): void {
  const strain = cell.sweep('offerUnknown').slice(0, 6);
  cell.applyGreen();
  cell.sweep('acceptCompatible', load.complete(strain));
}

function evaluate(problem: Problem): Promise<Evaluation> {
  makeCompatible(problem);
  return measure(problem, lawMeans(problem.cell.sweep('solveLaw')));
}

/** Solves Γ:C_t:δε = −Γ:σ until its residual has fallen by `reduction`. Returns the energy's slope along δε. */
async function conjugateGradients(problem: Problem, at: Evaluation, reduction: number): Promise<number> {
  const { cell, mean } = problem;
  const [initial] = cell.sweep('linearise', at.strainIncrement);
  let descent = 0;
  for (let squared = initial, beta = 0; squared > reduction ** 2 * initial;) {
    const means = cell.sweep('applyTangent', [beta]);
    cell.applyGreen();
    const alpha = squared / means[6];
    const [next] = cell.sweep('advanceConjugate', [...mean.change(means.slice(0, 6)), alpha]);
    descent += alpha * squared;
    beta = next / squared;
    squared = next;
    await problem.iterated(at.residual * Math.sqrt(squared / initial));
  }
  return descent;
}

/** The energy is convex, so its minimum along the step is bracketed as soon as the slope changes sign. */
async function searchLine(problem: Problem, initialDescent: number): Promise<Evaluation> {
  let length = 1;
  problem.cell.sweep('stepAlongSolution', [length]);
  let evaluation = await evaluate(problem);
  for (let search = 0; search < MAX_SEARCHES; search++) {
    const [descent] = problem.cell.sweep('measureDescent', evaluation.strainIncrement);
    if (descent >= -SLOPE_TOLERANCE * initialDescent) break;
    const shorter = length * Math.max(0.1, initialDescent / (initialDescent - descent));
    problem.cell.sweep('stepAlongSolution', [shorter - length]);
    evaluation = await evaluate(problem);
    length = shorter;
  }
  return evaluation;
}

export async function solveNewtonCg(problem: Problem): Promise<Equilibrium> {
  const { cell, tolerance } = problem;
  const linear = cell.phases.every(({ laws }) => laws.length === 0);
  let state = await evaluate(problem);
  while (!isSolved(state.residual, state.law, problem)) {
    const enough = Math.min((0.5 * tolerance) / state.residual, 0.5);
    const descent = await conjugateGradients(
      problem,
      state,
      linear ? enough : Math.max(enough, INNER_TOLERANCE),
    );
    state = await searchLine(problem, descent);
  }
  return state;
}
