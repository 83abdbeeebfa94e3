/** The interchangeable iteration schemes, each with the reference medium that suits it. */
import { bulkModulus, fromBulkAndShear, type Isotropic } from '../../../../crystal/elasticity';
import type { CoreSettings } from '../settings';
import type { StiffnessRange } from '../stiffness-range';
import { solveFixedPoint } from './fixed-point';
import { solveNewtonCg } from './newton-cg';
import type { Equilibrium, Problem } from './problem';
import { solveSecant, type SecantForm } from './secant';

export interface Scheme {
  /** Whether the unknown is σ + C0:ε rather than the strain. */
  polarised: boolean;
  /** `secant` is the slip resistance over the prescribed strain increment. */
  reference(range: StiffnessRange, secant: number): Isotropic;
  solve(problem: Problem): Promise<Equilibrium>;
}

function combine(a: Isotropic, b: Isotropic, rule: (a: number, b: number) => number): Isotropic {
  return fromBulkAndShear(rule(bulkModulus(a), bulkModulus(b)), rule(a.mu, b.mu));
}

/** ⟨C⟩, raised where needed: the basic scheme diverges unless C0 exceeds half of the stiffest voxel. */
function stableMean({ mean, stiffest }: StiffnessRange): Isotropic {
  return combine(mean, stiffest, (average, largest) => Math.max(average, 0.55 * largest));
}

/** The best medium is the geometric mean of the extremes, and flow makes the soft extreme far softer than ⟨C⟩. */
function softMean({ mean, softest, stiffest, plastic }: StiffnessRange, secant: number): Isotropic {
  if (plastic) return fromBulkAndShear(0.2 * bulkModulus(mean), Math.min(0.2 * mean.mu, secant || Infinity));
  return combine(softest, stiffest, (a, b) => Math.sqrt(a * b));
}

function secantScheme(form: SecantForm): Scheme {
  return { polarised: false, reference: stableMean, solve: (problem) => solveSecant(problem, form) };
}

const SCHEMES: Record<CoreSettings['scheme'], Scheme> = {
  polarisation: {
    polarised: true,
    reference: softMean,
    solve: (problem) => solveFixedPoint(problem, 1.5, problem.cell.mixingDepth),
  },
  'augmented-lagrangian': {
    polarised: true,
    reference: ({ mean }) => mean,
    solve: (problem) => solveFixedPoint(problem, 1, 0),
  },
  basic: { polarised: false, reference: stableMean, solve: (problem) => solveFixedPoint(problem, 1, 0) },
  'basic-anderson': {
    polarised: false,
    reference: stableMean,
    solve: (problem) => solveFixedPoint(problem, 1, problem.cell.mixingDepth),
  },
  'newton-cg': { polarised: false, reference: ({ mean }) => mean, solve: solveNewtonCg },
  'cepfft-main': secantScheme('main'),
  'cepfft-modified': secantScheme('modified'),
  'cepfft-printed': secantScheme('printed'),
};

/** The schemes that can do without elasticity. */
export const RIGID_SCHEMES: CoreSettings['scheme'][] = ['polarisation', 'augmented-lagrangian', 'basic'];

export function schemeOf(name: CoreSettings['scheme'], rigid: boolean): Scheme {
  return rigid && name === 'basic' ? secantScheme('viscous') : SCHEMES[name];
}

/**
 * For rigid viscoplasticity: a viscosity near the secant one. The polarisation form keeps the volume exactly with any
 * bulk modulus, and is quickest with a moderate one; the basic scheme uses it as a penalty.
 */
export function viscousReference(resistance: number, strainIncrement: number, polarised: boolean): Isotropic {
  const mu = (0.3 * resistance) / strainIncrement;
  return fromBulkAndShear((polarised ? 30 : 3000) * mu, mu);
}
