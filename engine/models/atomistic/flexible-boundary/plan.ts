import { requireMemory } from '../../../compute/machine';
import type { Layer } from '../../../declaration/layers';
import type { Estimate, Plan, Preview } from '../../../declaration/model';
import type { Outputs } from '../../../declaration/outputs';
import { formatNumber } from '../../../format';
import { neighbourOffsets } from '../lattice';
import { outputsOf, unitsOf } from './outputs';
import { outerLayers, regionsOf, type Regions } from './regions';
import { METHODS, type Parameters } from './schema';
import { outerDisplacement, setupOf, type Setup } from './setup';
import { FlexibleBoundarySolver } from './solver';
import { domainOf, loadLayer, regionLayer } from './view';

/** `outer` is the number of sites on the outer boundary. */
function estimateOf(setup: Setup, { atoms, ring }: Regions, outer: number): Estimate {
  const { crystal, comparison, domain, otherMethods, solver } = setup;
  if (crystal.dimension === 1) return { memoryBytes: 1e7, seconds: 0.1 };
  const bondsEach = neighbourOffsets(2, crystal.range).length / 2;
  const bondsIn = (radius: number): number => 3.63 * radius ** 2 * bondsEach;
  // A relaxation takes about ten force evaluations for each lattice constant of the radius.
  const relaxing = (radius: number): number => 2e-7 * radius * bondsIn(radius);
  const methods = [solver.method, ...otherMethods];
  const solves = methods.reduce((sum, method) => sum + (method === 'schwarz' ? 150 : 5), 0);
  const [band, modes, unknowns] = [4 * crystal.range * domain.atomisticRadius, 2 * ring.length, 2 * outer];
  const spectra = 3e-9 * (2 + methods.length) * (atoms.length * band * (band + 2 * modes) + 5 * modes ** 3);
  const boundary = 1e-9 * unknowns ** 2 * (unknowns + 6 * modes);
  const clamped = comparison.clampedRadii.reduce((sum, radius) => sum + relaxing(radius), 0);
  return {
    memoryBytes:
      5e7 + 400 * bondsIn(Math.max(domain.atomisticRadius, ...comparison.clampedRadii)) + 32 * unknowns ** 2,
    seconds: solves * relaxing(domain.atomisticRadius) + spectra + boundary + clamped,
  };
}

function previewOf(setup: Setup, regions: Regions, { layers = [] }: Outputs): Preview {
  const drawn = layers.flatMap((output): Layer[] => {
    if (output.name === 'point_forces') return [{ output, ...loadLayer(setup) }];
    if (output.name !== 'atoms') return [];
    const fields = output.fields.filter(({ name }) => name === 'region');
    return [
      {
        output: { ...output, fields, colourBy: 'region', displacement: undefined },
        ...regionLayer(setup, regions),
      },
    ];
  });
  return { dataset: { domain: domainOf(setup), fields: [], layers: drawn } };
}

function warningsOf({ outerRadius, loading: { forces } }: Setup): string[] {
  const net = [0, 1].map((c) => forces.reduce((sum, { force }) => sum + force[c], 0));
  const total = forces.reduce((sum, { force }) => sum + Math.hypot(...force), 0);
  if (outerRadius < Infinity || Math.hypot(...net) <= 1e-9 * total) return [];
  return [
    'A net force moves an infinite crystal without bound, so displacements are known only up to a translation. Compare distances, or bound the crystal.',
  ];
}

export function plan(parameters: Parameters): Plan {
  const setup = setupOf(parameters);
  const { crystal, domain, outerRadius, solver } = setup;
  const regions = regionsOf(crystal, domain.atomisticRadius);
  const [boundary] = outerRadius < Infinity ? outerLayers(crystal.dimension, outerRadius) : [[]];
  // This refuses a formula that cannot be evaluated there.
  outerDisplacement(setup, boundary);
  const estimate = estimateOf(setup, regions, boundary.length);
  requireMemory(estimate.memoryBytes, 'This set-up', ['comparison', 'clampedRadii']);
  const outputs = outputsOf(parameters, crystal.spacing);
  const { length, stiffness } = unitsOf(parameters);
  return {
    estimate,
    facts: [
      { label: 'Atoms', value: `${regions.atoms.length}, in a pad of ${regions.pad.length} continuum sites` },
      {
        label: 'Surrounding crystal',
        value:
          outerRadius < Infinity
            ? `bounded by ${boundary.length} held sites beyond ${outerRadius} a₀`
            : 'infinite',
      },
      { label: 'Lattice constant', value: `${formatNumber(crystal.spacing, 7)} ${length}`.trim() },
      { label: 'Continuum’s spring', value: `${formatNumber(crystal.stiffness, 7)} ${stiffness}`.trim() },
      { label: 'Method', value: METHODS[solver.method] },
    ],
    warnings: warningsOf(setup),
    outputs,
    preview: () => previewOf(setup, regions, outputs),
    start: async (context) => new FlexibleBoundarySolver(setup, context),
  };
}
