import type { PhaseMaterial } from '../../../crystal/material';
import { vonMises } from '../../../crystal/tensor';
import type { Plan } from '../../../declaration/model';
import { InputError, type Issue } from '../../../errors';
import { expandStages, strainRates } from '../../../loading/stages';
import { voxelCount } from '../../../microstructure/microstructure';
import { homogenisationObstacle } from '../fft-core/gpu/homogenisation';
import type { DriverSetup } from '../fft-core/load-driver';
import { loadedComponent } from '../fft-core/outputs';
import { admitMicrostructure, planCell, porosityOf } from '../fft-core/plan';
import { RIGID_SCHEMES } from '../fft-core/schemes/schemes';
import { tensileAxis } from '../fft-core/tensile-test';
import { FATIGUE_BYTES_PER_VOXEL } from './fatigue';
import { declareOutputs } from './outputs';
import type { Parameters } from './schema';
import { PolycrystalSolver } from './solver';

function withoutSlip(material: PhaseMaterial): PhaseMaterial {
  return material.kind === 'void' ? material : { ...material, plasticity: { law: 'none' } };
}

/** A rigid crystal has no stress unless it flows, and flows at constant volume. */
function rigidIssues({ loading, materials, microstructure, settings }: DriverSetup): Issue[] {
  const issues: Issue[] = [];
  const refuse = (message: string): void =>
    void issues.push({ path: ['solver', 'behaviour'], message: `rigid viscoplasticity ${message}` });
  const rates = expandStages(loading).map(({ control }) =>
    control.kind === 'components' ? strainRates(control) : [control.rate, null],
  );
  const porous = porosityOf({ microstructure, materials }) > 0;
  const swells = (rate: (number | null)[]): boolean => {
    const [a, b, c] = rate;
    return a !== null && b !== null && c !== null && Math.abs(a + b + c) > 1e-6 * Math.hypot(a, b, c);
  };
  if (rates.some((rate) => rate.every((value) => !value)))
    refuse('needs a strain rate in every segment, so it cannot hold');
  const pressure = expandStages(loading).some(
    ({ control }) => control.kind === 'stress-direction' && vonMises(control.direction) === 0,
  );
  if (!porous && (pressure || rates.some(swells))) refuse('keeps the volume, but the load changes it');
  if (materials.some((material) => material.kind === 'crystal' && material.plasticity.law === 'none'))
    refuse('needs slip in every solid phase');
  if (!RIGID_SCHEMES.includes(settings.scheme))
    refuse(`needs one of the schemes ${RIGID_SCHEMES.join(', ')}`);
  return issues;
}

export async function plan({
  geometry,
  phases,
  loading,
  solver,
  fatigue,
  output,
}: Parameters): Promise<Plan> {
  const setup: DriverSetup = {
    microstructure: await admitMicrostructure(geometry, solver),
    materials: solver.behaviour === 'elastic' ? phases.map(withoutSlip) : phases,
    loading,
    settings: { ...solver, rigid: solver.behaviour === 'viscoplastic' },
  };
  // One dense, plastic phase converges as fast with two remembered iterations as with four.
  const mild =
    solver.scheme === 'polarisation' && solver.behaviour === 'elasto-viscoplastic' && phases.length === 1;
  if (mild && porosityOf(setup) === 0) setup.mixingDepth = 2;
  const issues = setup.settings.rigid ? rigidIssues(setup) : [];
  if (issues.length > 0) throw new InputError(issues);
  const { rigid, particles } = setup.settings;
  const stages = expandStages(loading);
  // Indicators from fields that are out of equilibrium would rank the wrong grains.
  const loops =
    fatigue.enabled && stages.some(({ cycle }) => cycle > 0) && solver.scheme !== 'cepfft-printed';
  const extras = {
    fieldFrames: output.fieldFrames,
    fatigue: loops && solver.behaviour !== 'elastic' ? fatigue : undefined,
    stiffness: output.effectiveStiffness && !rigid,
    tensileAxis: tensileAxis(stages),
    particles,
  };
  return {
    ...planCell(setup, extras.fatigue ? FATIGUE_BYTES_PER_VOXEL * voxelCount(setup.microstructure.size) : 0),
    outputs: declareOutputs(loadedComponent(loading), { ...extras, fatigue: Boolean(extras.fatigue) }),
    gpu: {
      work: "The load steps use the CPU, but the effective stiffness and Young's modulus are solved",
      points: voxelCount(setup.microstructure.size),
      obstacle:
        solver.behaviour === 'elastic' && extras.stiffness
          ? homogenisationObstacle(setup)
          : 'it only homogenises, which needs solver.behaviour elastic and output.effectiveStiffness',
    },
    start: async (context) => new PolycrystalSolver(setup, extras, context),
  };
}
