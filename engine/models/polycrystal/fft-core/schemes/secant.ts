/**
 * Wen and Zabaras's schemes. Each makes the next strain from an elastic operator Γᵉ, and an operator Γᵖ whose medium
 * is the mean secant modulus ⟨M⁻¹⟩ of the flow rule:
 *
 * - `printed`:  Δε = ΔE − Γᵉ:(Δσ − Cᵉ:Δεᵉ) − Γᵖ:(σ − Cᵖ:Δεᵖ). Its fixed point is not in equilibrium.
 * - `main`:     Δε ← Δε − Γᵉ:Δσ − Γᵖ:σ, the same with that corrected.
 * - `modified`: Δε ← Δε − Γ:σ, with one operator for Cᵉ + Cᵖ.
 * - `viscous`:  Δε ← Δε − Γᵖ:σ, the basic scheme for a rigid crystal.
 */
import { fromBulkAndShear, type Isotropic } from '../../../../crystal/elasticity';
import { zeroTensor } from '../../../../crystal/tensor';
import { isSolved, lawMeans, measure, type Equilibrium, type Problem } from './problem';

export type SecantForm = 'printed' | 'main' | 'modified' | 'viscous';

/** Where nothing slips the secant modulus is infinite. It is capped at this multiple of the reference modulus. */
const MODULUS_CAP = 1e6;
/** The bulk modulus, over the shear modulus, that keeps Γᵖ incompressible. */
const PENALTY = 3000;

function plasticMedium({ cell, reference }: Problem, form: SecantForm): Isotropic {
  const [modulus, share] = cell.sweep('secantModulus', [1 / (2 * MODULUS_CAP * reference.mu)]);
  const mu = share > 0 ? modulus / share : 0;
  if (form === 'modified') return { lambda: reference.lambda - (2 * mu) / 3, mu: reference.mu + mu };
  if (form === 'viscous') return { lambda: reference.lambda, mu };
  return fromBulkAndShear(PENALTY * (mu || reference.mu), mu || MODULUS_CAP * reference.mu);
}

export async function solveSecant(problem: Problem, form: SecantForm): Promise<Equilibrium> {
  const { cell, reference } = problem;
  const elastic = form === 'main' || form === 'printed' ? 1 : 0;
  const printed = form === 'printed' ? 1 : 0;
  for (;;) {
    const state = await measure(problem, lawMeans(cell.sweep('solveLaw')));
    if (isSolved(state.residual, state.law, problem)) return state;
    const plastic = plasticMedium(problem, form);

    // Γᵉ gives back the compatible part of Δε from −Cᵉ:Δε, so the first pass also carries the old strain over.
    cell.sweep('offerStress', [elastic, elastic, 1, printed * 2 * reference.mu]);
    cell.applyGreen();
    cell.sweep('collectStrain', state.strainIncrement);
    cell.sweep('offerStress', [1, 0, 0, -printed * 2 * plastic.mu]);
    cell.applyGreen(plastic);
    cell.sweep('takeCollected', zeroTensor());
  }
}
