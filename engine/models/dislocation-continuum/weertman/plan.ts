import { named } from '../../../declaration/outputs';
import { requireMemory } from '../../../compute/machine';
import type { Plan, Preview } from '../../../declaration/model';
import type { SolverContext } from '../../../declaration/solver';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import { curveOf, within } from '../common';
import { solverOf, type Procedure } from '../procedure';
import { exactProfile } from './measures';
import { advectionSymbol, elasticSymbol } from './operators';
import { COMPARED, outputsOf } from './outputs';
import { drivingForce, loadPotential, stiffest, wellsOf } from './potential';
import type { Parameters } from './schema';
import { meanTailLength, stressesOf, type Setup } from './setup';
import { singleStress, stressSweep } from './solver';
import { convergenceStudy, schemeComparison } from './studies';

const MAX_POINTS = 2 ** 22;
/** Closer to the limit than this fraction, F″ in the wells is lost in rounding. */
const LIMIT_MARGIN = 1e-9;

/** How many times finer than the first level the last one is. */
function refinement({ study }: Setup): { spacing: number; points: number } {
  if (study.kind !== 'convergence' || study.refine === 'step') return { spacing: 1, points: 1 };
  const factor = 2 ** (study.levels - 1);
  return {
    spacing: study.refine === 'box' ? 1 : factor,
    points: factor ** (study.refine === 'both' ? 2 : 1),
  };
}

/** The least that the spacing can be: a core is at least about as wide as its tails are long. */
function spacingAt(setup: Setup, stress: number): number {
  const { halfLength, measure, points } = setup.box;
  return (2 * halfLength * (measure === 'absolute' ? 1 : meanTailLength(setup, stress))) / points;
}

/** The force is explicit, so Δt < 2/max F″. Euler must also keep every wave of the linearised equation from growing. */
function stepLimit(setup: Setup, stress: number): number {
  const { law, solver } = setup;
  const wells = wellsOf(law, stress);
  const stiffness = stiffest(law, wells);
  let limit = 2 / stiffness;
  if (solver.scheme === 'preconditioned') return limit;
  const h = spacingAt(setup, stress) / refinement(setup).spacing;
  const speed =
    (Math.abs(drivingForce(law, wells, stress)) * meanTailLength(setup, stress)) /
    (wells.left - wells.right) ** 2;
  for (let wave = 1; wave <= 256; wave++) {
    const k = (Math.PI * wave) / (256 * h);
    const { re, im } = advectionSymbol(solver.advectionOrder, k, h);
    const decay = stiffness + elasticSymbol(solver.operator, k, h) - speed * re;
    limit = Math.min(limit, (2 * decay) / (decay ** 2 + (speed * im) ** 2));
  }
  return limit;
}

function admit(setup: Setup): void {
  const { law, solver, study, box } = setup;
  const [low, high] = law.limits.map((limit) => limit * (1 - LIMIT_MARGIN));
  const stresses = stressesOf(setup);
  for (const stress of stresses) {
    if (stress !== 0 && (stress <= low || stress >= high))
      refuse(
        ['study', 'stress' in study ? 'stress' : 'to'],
        `must lie strictly between ${formatNumber(low, 6)} and ${formatNumber(high, 6)}, not ${stress}: beyond ` +
          'that a well of the misfit energy vanishes, and the whole plane slips without a dislocation',
      );
    const needed = (box.points * spacingAt(setup, stress)) / meanTailLength(setup, stress);
    if (box.points < needed)
      refuse(
        ['box', 'points'],
        `must be at least ${2 * Math.ceil(needed / 2)} to resolve the core in this box`,
      );
  }
  const limit = Math.min(...stresses.map((stress) => stepLimit(setup, stress)));
  if (solver.step >= limit)
    refuse(
      ['solver', 'step'],
      `the iteration would diverge with ${solver.step}; it is stable above 0 and up to ${within(limit)}`,
    );
}

function procedureOf(setup: Setup, context: SolverContext): Procedure | Promise<Procedure> {
  switch (setup.study.kind) {
    case 'single':
      return singleStress(setup, context);
    case 'sweep':
      return stressSweep(setup, context);
    case 'convergence':
      return convergenceStudy(setup, setup.study, context);
    case 'schemes':
      return schemeComparison(setup, context);
  }
}

function previewOf({ law }: Setup, stress: number): Preview {
  const slip = named('slip', 'Slip η', 'b');
  const { left, right } = wellsOf(law, stress);
  const span = [Math.min(right, law.guesses[0]), Math.max(left, law.guesses[1])];
  return {
    curves: [
      curveOf(slip, named('energy', 'Misfit energy F'), span, (eta) => law.energy(eta)),
      curveOf(slip, named('force', 'Restoring stress F′'), span, law.force),
    ],
  };
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const setup = { ...parameters, law: await loadPotential(parameters.potential) };
  const { law, study, solver, box, potential } = setup;
  admit(setup);
  const stresses = stressesOf(setup);
  const measuresErrors = study.kind === 'convergence' || study.kind === 'schemes';
  const exact = stresses.every((stress) => exactProfile(setup, stress));
  const points = box.points * refinement(setup).points * (measuresErrors && !exact ? 4 : 1);
  if (points > MAX_POINTS)
    refuse(['box', 'points'], `the finest run of this study would have ${points}; the most is ${MAX_POINTS}`);
  const memoryBytes = 1200 * points;
  requireMemory(memoryBytes, 'This box', ['box', 'points']);
  const runs = stresses.length * (study.kind === 'schemes' ? COMPARED.length : measuresErrors ? 2 : 1);
  const iterations = (potential.kind === 'sinusoid' ? 20 : 150) / solver.step;
  const facts = [
    { label: 'Valid stresses', value: law.limits.map((limit) => formatNumber(limit)).join(' < σ < ') },
    { label: 'Mean tail length', value: formatNumber(meanTailLength(setup, stresses[stresses.length - 1])) },
    { label: 'Velocity', value: 'c is the dimensionless parameter of the equation, not a speed in m/s' },
  ];
  if (measuresErrors)
    facts.push({
      label: 'Errors',
      value: `against ${exact ? 'the exact solution' : 'a run with half of h and twice L'}`,
    });
  return {
    estimate: { memoryBytes, seconds: 2e-7 * points * iterations * runs },
    facts,
    warnings: [],
    outputs: outputsOf(study),
    preview: () => previewOf(setup, stresses[stresses.length - 1]),
    start: async (context) => solverOf(await procedureOf(setup, context)),
  };
}
