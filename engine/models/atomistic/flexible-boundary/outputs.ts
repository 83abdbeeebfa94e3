import type { LayerField, LayerOutput } from '../../../declaration/layers';
import {
  named,
  type Outputs,
  type Plot,
  type SeriesOutput,
  type TableOutput,
} from '../../../declaration/outputs';
import { METHODS, type Parameters } from './schema';

const REGION_NAMES = ['Atom', 'Substituted atom', 'Interface', 'Pad'];

export interface Units {
  length: string;
  force: string;
  energy: string;
  stiffness: string;
}

export function unitsOf({ lattice, potential }: Parameters): Units {
  return lattice.kind === 'triangular' && potential.units === 'ev-angstrom'
    ? { length: 'Å', force: 'eV/Å', energy: 'eV', stiffness: 'eV/Å²' }
    : { length: '', force: '', energy: '', stiffness: '' };
}

const iteration = named('iteration', 'Iteration');
const evaluations = named('force_evaluations', 'Force evaluations');

function seriesOf({ comparison }: Parameters, { length, force }: Units): SeriesOutput[] {
  const [residual, gap] = [named('interface_force', 'Interface force', force), named('gap', 'Gap', length)];
  const convergence: SeriesOutput = {
    name: 'convergence',
    label: 'Convergence',
    columns: [
      iteration,
      residual,
      named('predicted', 'At the predicted rate', force),
      named('atomic_force', 'Force left on the atoms', force),
      named('relaxation', 'Relaxation α'),
      evaluations,
      gap,
    ],
    plots: [
      { title: 'Convergence', x: 'iteration', y: ['interface_force', 'predicted'], logY: true },
      { title: 'Gap', x: 'iteration', y: ['gap'] },
      { title: 'Relaxation', x: 'iteration', y: ['relaxation'] },
    ],
  };
  // A legend has no room for the explanations in brackets.
  const names = Object.values(METHODS).map((label) => label.split(' (')[0]);
  const byMethod = { y: ['interface_force'], logY: true, by: 'method', names };
  const methods: SeriesOutput = {
    name: 'methods',
    label: 'Methods compared',
    columns: [named('method', 'Method'), iteration, residual, evaluations, gap],
    plots: [
      { title: 'Methods by iterations', x: 'iteration', ...byMethod },
      { title: 'Methods by force evaluations', x: 'force_evaluations', ...byMethod },
    ],
  };
  const clamped: SeriesOutput = {
    name: 'clamped',
    label: 'Clamped discs',
    columns: [
      named('radius', 'Radius of the clamped disc', 'a₀'),
      named('atoms', 'Atoms'),
      evaluations,
      named('gap', 'Gap, clamped', length),
      named('flexible_gap', 'Gap, flexible boundary', length),
      named('work_ratio', 'Atoms × force evaluations, clamped over flexible'),
    ],
    plots: [{ title: 'Clamped against flexible', x: 'radius', y: ['gap', 'flexible_gap'] }],
  };
  return [
    convergence,
    ...(comparison.variants || comparison.schwarz ? [methods] : []),
    ...(comparison.clampedRadii.length > 0 ? [clamped] : []),
  ];
}

function tablesOf({ lattice }: Parameters, { length, energy }: Units): TableOutput[] {
  const profile: Plot = { title: 'Displacement along the chain', x: 'm', y: ['u_x'] };
  return [
    {
      name: 'spectrum',
      label: 'Spectrum of the iteration',
      columns: [
        named('mode', 'Mode'),
        named('real', 'Re λ'),
        named('imaginary', 'Im λ'),
        named('rate', 'Rate at α = 1'),
        named('optimal_rate', 'Rate at the optimal α'),
      ],
      plots: [{ title: 'Rate of each mode', x: 'mode', y: ['rate', 'optimal_rate'] }],
    },
    {
      name: 'positions',
      label: 'Atoms',
      columns: [
        named('m', 'Site m'),
        named('n', 'Site n'),
        named('x', 'x', length),
        named('y', 'y', length),
        named('u_x', 'Displacement along x', length),
        named('u_y', 'Displacement along y', length),
        named('energy', 'Excess energy', energy),
      ],
      plots: lattice.kind === 'chain' ? [profile] : [],
    },
  ];
}

function layersOf(parameters: Parameters, units: Units, spacing: number): LayerOutput[] {
  const displacement: LayerField = { ...named('displacement', 'Displacement', units.length), kind: 'vector' };
  const discs = { shape: 'point', glyph: 'atom', displacement: 'displacement' } as const;
  const atoms: LayerOutput = {
    name: 'atoms',
    label: 'Atoms and pad',
    ...discs,
    radius: 0.46 * spacing,
    fields: [
      { ...named('force', 'Unbalanced force', units.force), kind: 'scalar' },
      displacement,
      { ...named('energy', 'Excess energy', units.energy), kind: 'scalar' },
      { ...named('region', 'Region'), kind: 'label', names: REGION_NAMES },
    ],
    colourBy: 'displacement',
  };
  const farField: LayerOutput = {
    name: 'far_field',
    label: 'Far field',
    ...discs,
    radius: 0.35 * spacing,
    fields: [displacement],
    colourBy: 'displacement',
  };
  const loads: LayerOutput = {
    name: 'point_forces',
    label: 'Point forces',
    shape: 'point',
    glyph: 'arrow',
    direction: 'load',
    fields: [{ ...named('load', 'Point force', units.force), kind: 'vector' }],
  };
  return [
    atoms,
    ...(parameters.output.farFieldRadius > 0 ? [farField] : []),
    ...(parameters.loading.forces.length > 0 ? [loads] : []),
  ];
}

/** `spacing` is the lattice constant, which sizes the atoms. */
export function outputsOf(parameters: Parameters, spacing: number): Outputs {
  const units = unitsOf(parameters);
  const work = named('clamped_work_ratio', 'Work of the largest clamped disc over this solve', '×');
  return {
    scalars: [
      named('gap', 'Gap between the chosen atoms', units.length),
      named('iterations', 'Iterations'),
      evaluations,
      named('interface_force', 'Interface force', units.force),
      ...(parameters.comparison.clampedRadii.length > 0 ? [work] : []),
      named('rate', 'Predicted rate σ at α = 1'),
      named('optimal_relaxation', 'Optimal static α'),
      named('optimal_rate', 'Predicted rate at that α'),
      named('observed_rate', 'Observed rate'),
      named('interface_strain', 'Largest bond strain at the interface'),
      named('atoms', 'Atoms'),
      named('lattice_constant', 'Lattice constant a₀', units.length),
      named('spring_stiffness', 'Continuum’s spring k̄', units.stiffness),
    ],
    series: seriesOf(parameters, units),
    tables: tablesOf(parameters, units),
    fields: [],
    layers: layersOf(parameters, units, spacing),
  };
}
