import type { Plan } from '../../../declaration/model';
import { InputError, type Issue } from '../../../errors';
import { formatNumber } from '../../../format';
import type { DriverSetup } from '../fft-core/load-driver';
import { loadedComponent } from '../fft-core/outputs';
import { admitMicrostructure, planCell, porosityOf } from '../fft-core/plan';
import { AnalyticalSolver } from './analytical-solver';
import { cellsOf } from './members';
import { declareOutputs } from './outputs';
import { IRRADIATED_STEEL, type Parameters } from './schema';
import { PorousSolver } from './solver';

/** Below this unlocking slip the crystal softens after yield. */
const SOFTENING_SLIP = 0.1;

function requireGaugeSurface(q: number, porosity: number, path: Issue['path']): void {
  if (q * porosity < 1) return;
  const message = `the analytical law needs q f < 1, so with q = ${q} a porosity below ${formatNumber(1 / q, 3)}`;
  throw new InputError([{ path, message }]);
}

function materialWarnings({ phases }: Parameters): string[] {
  const laws = phases.flatMap((phase) => (phase.kind === 'crystal' ? [phase.plasticity] : []));
  const warnings = [];
  if (laws.some((law) => law.law === 'irradiated' && law.unlockingSlip < SOFTENING_SLIP))
    warnings.push(
      'A small unlocking slip makes the crystal soften, and the result then depends on the grid.',
    );
  if (laws.some(({ law }) => law !== 'irradiated'))
    warnings.push(
      `The analytical law's default constants are those of ${IRRADIATED_STEEL.name}. Calibrate them for another crystal.`,
    );
  return warnings;
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { method, analytical, phases, loading, solver } = parameters;
  if (method.type === 'analytical') {
    const porosity = method.measure === 'swelling' ? method.amount / (1 + method.amount) : method.amount;
    requireGaugeSurface(analytical.q, porosity, ['method', 'amount']);
    return {
      estimate: { memoryBytes: 1e8, seconds: 0.2 },
      facts: [{ label: 'Porosity', value: formatNumber(porosity, 4) }],
      warnings: [],
      outputs: declareOutputs(loadedComponent(parameters.loading), method.type),
      start: async (context) => new AnalyticalSolver(parameters, porosity, context),
    };
  }

  const members: DriverSetup[] = [];
  for (const geometry of cellsOf(parameters)) {
    const microstructure = await admitMicrostructure(geometry, solver);
    members.push({
      microstructure,
      materials: phases,
      loading,
      settings: { ...solver, rigid: false },
    });
  }
  const plans = members.map((member) => planCell(member));
  for (const member of members) requireGaugeSurface(analytical.q, porosityOf(member), ['analytical', 'q']);
  const memory = plans.map(({ estimate }) => estimate.memoryBytes).sort((a, b) => b - a);
  return {
    // A finished cell's memory may not be returned before the next is made.
    estimate: {
      memoryBytes: memory[0] + (memory[1] ?? 0),
      seconds: plans.reduce((sum, { estimate }) => sum + estimate.seconds, 0),
    },
    facts: [
      ...(members.length > 1 ? [{ label: 'Runs', value: `${members.length}, of which the last is:` }] : []),
      ...plans[plans.length - 1].facts,
    ],
    warnings: [...new Set([...plans.flatMap(({ warnings }) => warnings), ...materialWarnings(parameters)])],
    outputs: declareOutputs(loadedComponent(members[0].loading), method.type),
    start: async (context) => new PorousSolver(parameters, members, context),
  };
}
