import {
  named,
  scalarField,
  type Outputs,
  type Quantity,
  type SeriesOutput,
} from '../../../declaration/outputs';
import { DENSITY, FREE_ENERGY, TIME } from '../outputs';
import type { Conditions, Phase } from './schema';

const LEVELS = { temperature: 'Temperature', pressure: 'Pressure' };

/** A run at a picked state: its liquid, with a thin seed of each solid. */
const SEEDED_LIQUID = {
  task: { type: 'dynamics', stages: [{ duration: 2000, longWaves: false }] },
  channel: {
    ...{ columns: 512, rows: 48, spacing: 4.625 / 48, liquidEnds: 0 },
    slabs: [
      { phase: 'alpha', share: 1, composition: 0.05, angle: 0 },
      { phase: 'beta', share: 1, composition: 0.95, angle: 0 },
      { phase: 'liquid', share: 10, composition: 0.5, angle: 0 },
    ],
  },
};

export function boundaries(
  axis: keyof Conditions,
  name = 'boundaries',
  label = 'Phase boundaries',
): SeriesOutput {
  const pick = {
    label: 'Set up a run at a point',
    x: ['channel.slabs.2.composition'],
    y: [`state.${axis}`],
    also: SEEDED_LIQUID,
  };
  return {
    name,
    label,
    columns: [
      named(axis, LEVELS[axis]),
      named('boundary', 'Phase and neighbour (1 α, 2 liquid, 3 β; 0 simulated)'),
      named('composition', 'Composition'),
      named('density', 'Density'),
    ],
    plots: [
      { title: 'Phase diagram', x: 'composition', y: [axis], by: 'boundary', pick },
      { title: 'Coexisting densities', x: 'density', y: [axis], by: 'boundary' },
    ],
  };
}

/** In the order of `BinarySolver.measure`. */
export function measuresOf(phases: Phase[]): Quantity[] {
  return [
    named('pressure', 'Pressure'),
    named('volume', 'Volume over its initial value'),
    ...phases.flatMap((phase, index) => [
      named(`composition_${index + 1}`, `Composition, slab ${index + 1}`),
      named(`density_${index + 1}`, `Density, slab ${index + 1}`),
      ...(phase === 'liquid' ? [] : [named(`share_${index + 1}`, `Share of the lattice, slab ${index + 1}`)]),
    ]),
    named('liquid_width', 'Length of liquid'),
    named('amplitude_ratio', 'Least over greatest lattice amplitude'),
    named('boundary_position', "End of the first slab's lattice, over the length"),
    named('solute_position', 'Highest composition near it, over the length'),
    named('target_pressure', 'Target pressure'),
    named('temperature', 'Temperature'),
    FREE_ENERGY,
    named('atoms_a', 'Atoms of A'),
    named('atoms_b', 'Atoms of B'),
  ];
}

export const EUTECTIC = [
  named('eutectic_level', 'Eutectic temperature or pressure'),
  named('eutectic_composition', 'Eutectic composition'),
  named('eutectic_solubility', 'Solubility of B in α there'),
];

export function diagramOutputs(axis: keyof Conditions): Outputs {
  return { scalars: EUTECTIC, series: [boundaries(axis)], tables: [], fields: [] };
}

export function dynamicsOutputs(phases: Phase[]): Outputs {
  const measures = measuresOf(phases);
  const starting = (prefix: string): string[] =>
    measures.map(({ name }) => name).filter((name) => name.startsWith(prefix));
  const plots = Object.entries({
    'Composition of each slab': starting('composition_'),
    Pressure: ['pressure', 'target_pressure'],
    Volume: ['volume'],
    'Density of each slab': starting('density_'),
    'Length of liquid': ['liquid_width'],
    'Share of each lattice': starting('share_'),
    'Boundary and solute': ['boundary_position', 'solute_position'],
    'Free energy': [FREE_ENERGY.name],
    'Atoms of each species': starting('atoms_'),
  }).flatMap(([title, y]) => (y.length > 0 ? [{ title, x: TIME.name, y }] : []));
  const along = [
    named('composition', 'Composition'),
    named('density', 'Smoothed density'),
    named('amplitude', 'Lattice amplitude'),
  ];
  return {
    scalars: measures,
    series: [
      { name: 'history', label: 'History', columns: [TIME, ...measures], plots },
      {
        name: 'profiles',
        label: 'Averages across the channel',
        columns: [TIME, named('position', 'Position over the length'), ...along],
        plots: along.map(({ name, label }) => ({ title: label, x: 'position', y: [name], by: TIME.name })),
      },
    ],
    tables: [boundaries('temperature', 'diagram', 'Phase diagram, with the slabs')],
    fields: [
      DENSITY,
      scalarField(named('atom_composition', 'Atoms, coloured by composition')),
      scalarField(named('composition', 'Composition')),
    ],
  };
}
