/**
 * The fixed-point schemes, which all repeat x ← x + ω C0:(e − ε).
 *
 * With the law driven by strain and ω = 1 this is the basic scheme (Moulinec and Suquet). In the polarisation form,
 * x = σ + C0:ε, it is the augmented Lagrangian for ω = 1 and Eyre and Milton's scheme for ω = 2.
 */
import { Anderson } from './anderson';
import { isSolved, lawMeans, relativeResidual, type Equilibrium, type Problem } from './problem';

export async function solveFixedPoint(
  problem: Problem,
  relaxation: number,
  mixingDepth: number,
): Promise<Equilibrium> {
  const { cell, mean } = problem;
  const anderson = new Anderson(mixingDepth);
  let law = lawMeans(cell.sweep('solveLaw'));
  for (;;) {
    cell.applyGreen();
    const strainIncrement = mean.strain(law.polarisation);
    const common = [...strainIncrement, relaxation, anderson.slotsInUse];
    const [mismatch, ...products] = cell.sweep('measureResidual', [...common, anderson.newestSlot]);
    const residual = relativeResidual(mismatch, law, problem);
    await problem.iterated(residual);
    if (isSolved(residual, law, problem)) return { stress: law.stress, strainIncrement, residual };

    const slot = anderson.nextSlot;
    const gamma = anderson.coefficients(products);
    law = lawMeans(cell.sweep('updateAndSolveLaw', [...common, slot, ...gamma]));
  }
}
