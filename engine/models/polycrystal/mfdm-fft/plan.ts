import { requireMemory } from '../../../compute/machine';
import { materialSchema, type Material } from '../../../crystal/material';
import type { Plan } from '../../../declaration/model';
import { InputError } from '../../../errors';
import { expandStages, strainRates } from '../../../loading/stages';
import { voxelCount, type Microstructure } from '../../../microstructure/microstructure';
import { rowPitch } from '../../../numerics/fft/real-fft';
import { rowsPerHeap, USABLE_HEAP } from '../fft-core/cell';
import { loadedComponent } from '../fft-core/outputs';
import { admitMicrostructure, planCell } from '../fft-core/plan';
import { FIELD_COUNT } from './layout';
import { declareOutputs } from './outputs';
import { VARIANTS, type Parameters, type Variant } from './schema';
import { MfdmSolver } from './solver';
import { lawOf, type SpecimenSetup } from './specimen';

/** For one voxel and increment, with moving dislocations, on one core of a recent processor. */
const SECONDS_PER_VOXEL = 3e-6;

/** The core takes the elasticity from a material, and `lawOf` the flow rule; hardening is the model's own. */
function materialOf(
  { youngsModulus, poissonRatio, referenceRate, exponent, tau0 }: Parameters['crystal'],
  plastic: boolean,
): Material {
  return materialSchema.parse({
    kind: 'crystal',
    name: plastic ? 'plastic' : 'elastic',
    elasticity: { symmetry: 'isotropic', youngsModulus, poissonRatio },
    plasticity: plastic ? { law: 'voce', families: [{ referenceRate, exponent, tau0 }] } : { law: 'none' },
  });
}

/** A laminate's plastic voxels that touch an elastic layer. Grain boundaries have no such condition. */
function interfaceOf(
  { geometry, phases }: Parameters,
  { size, phase }: Microstructure,
): SpecimenSetup['interface'] {
  if (geometry.source !== 'laminate') return { voxels: [], axis: 0 };
  const axis = 'xyz'.indexOf(geometry.normal);
  const stride = [1, size[0], size[0] * size[1]][axis];
  const touches = (voxel: number, shift: number): boolean => {
    const index = Math.floor(voxel / stride) % size[axis];
    return (
      phases[phase[voxel + (((index + shift + size[axis]) % size[axis]) - index) * stride]] === 'elastic'
    );
  };
  const voxels = [...phase.keys()].filter(
    (voxel) => phases[phase[voxel]] === 'plastic' && (touches(voxel, 1) || touches(voxel, -1)),
  );
  return { voxels, axis };
}

function specimensOf(parameters: Parameters, given: Microstructure): SpecimenSetup[] {
  const { crystal, phases, solver, loading } = parameters;
  const boundary = interfaceOf(parameters, given);
  const phase = given.phase.slice();
  if (solver.interface === 'strict')
    for (const voxel of boundary.voxels.splice(0)) phase[voxel] = phases.indexOf('elastic');
  const longest = Math.max(...given.size.map((cells, axis) => cells * given.spacing[axis]));
  const variants = (Object.keys(VARIANTS) as Variant[]).filter((variant) => parameters.variants[variant]);
  const fixed = {
    rigid: false,
    latticeRotation: false,
    cellStretch: false,
    particles: false,
    hardeningUpdate: 'explicit',
  } as const;
  const common = {
    materials: phases.map((kind) => materialOf(crystal, kind === 'plastic')),
    settings: { ...solver, ...fixed },
    own: { module: 'mfdm', lawOf },
    interface: boundary,
    loading,
  };
  const defectLength = crystal.defectLength * (crystal.defectLengthUnit === 'cell' ? longest : 1);
  return variants.map((variant) => ({
    ...common,
    variant,
    defectLength,
    microstructure: { ...given, phase },
  }));
}

export async function plan(parameters: Parameters): Promise<Plan> {
  const { geometry, solver, loading } = parameters;
  const microstructure = await admitMicrostructure(geometry, { ...solver, particles: false });
  const { size } = microstructure;
  const specimens = specimensOf(parameters, microstructure);
  const fieldBytes = 8 * FIELD_COUNT * rowPitch(size[0]) * size[1] * size[2];
  const { estimate, facts, warnings } = planCell(specimens[specimens.length - 1], fieldBytes);
  if (rowsPerHeap(size, { ...specimens[0], heapCapacity: Math.max(1e6, USABLE_HEAP - fieldBytes) }))
    throw new InputError([
      {
        path: ['geometry'],
        message: 'is too large: this model keeps a cell in 4 GiB, which is about 2.5 million voxels',
      },
    ]);
  const memoryBytes = 1.2e8 + specimens.length * (estimate.memoryBytes - 1.2e8);
  requireMemory(memoryBytes, `comparing ${specimens.length} cells`, ['variants']);

  const stages = expandStages(loading);
  const increments = stages.reduce(
    (sum, { duration, steps }) => sum + Math.max(steps, duration / solver.timeStep),
    0,
  );
  const component = loadedComponent(loading);
  if (specimens.length > 1 && stages.some(({ control }) => strainRates(control)[component] === null))
    warnings.push(
      "The load does not prescribe the plotted strain, so the curves are all drawn against the last model's.",
    );
  const strainPerIncrement =
    Math.max(...stages.flatMap(({ control }) => strainRates(control).map((rate) => Math.abs(rate ?? 0)))) *
    solver.timeStep;
  if (strainPerIncrement > 2e-4)
    warnings.push(
      'Hardening and back stress lag by an increment, which here exceeds 0.02% strain. Shorten it.',
    );
  return {
    estimate: {
      memoryBytes,
      seconds: 0.3 + specimens.length * increments * (1e-4 + SECONDS_PER_VOXEL * voxelCount(size)),
    },
    facts,
    warnings,
    outputs: declareOutputs(
      component,
      specimens.map(({ variant }) => variant),
    ),
    start: async (context) => new MfdmSolver(parameters, specimens, context),
  };
}
