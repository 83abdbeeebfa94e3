import type { LayerOutput } from '../../../declaration/layers';
import {
  named,
  namesOf,
  scalarField,
  type Outputs,
  type Plot,
  type Quantity,
} from '../../../declaration/outputs';
import { DENSITY, FREE_ENERGY, MEAN_DENSITY, SOLID_FRACTION, TIME } from '../outputs';
import { growth } from './schema';

/** A quantity for each component. Names count the components from 1, and labels use the user's names. */
function each(names: string[], prefix: string, label: string): Quantity[] {
  return names.map((name, i) => named(`${prefix}c${i + 1}`, `${label} ${name}`));
}

export function growthOutputs(names: string[], solid = false): Outputs {
  const masses = each(names, 'mass_', 'Mean concentration of');
  const front = named('front', 'Position of the front');
  const columns = [TIME, FREE_ENERGY, SOLID_FRACTION, front, ...masses, MEAN_DENSITY];
  const against = (title: string, ...y: Quantity[]): Plot => ({ title, x: 'time', y: namesOf(y) });
  const plots = [
    against('Free energy', FREE_ENERGY),
    against('Mass of each species', ...masses),
    against(front.label, front),
    against(SOLID_FRACTION.label, SOLID_FRACTION),
  ];
  const atoms: LayerOutput = {
    name: 'atoms',
    label: 'Atoms',
    shape: 'point',
    glyph: 'atom',
    radius: 0.2,
    hidden: true,
    fields: [],
  };
  const surface: LayerOutput = {
    name: 'isosurface',
    label: 'Isosurface of the density',
    shape: 'quad',
    fields: [],
  };
  return {
    scalars: [
      FREE_ENERGY,
      SOLID_FRACTION,
      front,
      named('front_speed', 'Speed of the front'),
      ...masses,
      MEAN_DENSITY,
      TIME,
    ],
    series: [{ name: 'history', label: 'History', columns, plots }],
    tables: [],
    fields: [
      { ...named('composition', 'Composition'), kind: 'colour', channels: names.slice(0, 3) },
      DENSITY,
      ...each(names, '', 'Concentration of').map(({ name, label }) => scalarField(named(name, label))),
      scalarField(named('order', 'Local variance of the density')),
    ],
    layers: solid ? [surface, atoms] : [atoms],
  };
}

const LIQUID_ENERGY = named('liquid_energy', 'Free energy of the liquid');
const SOLID_ENERGY = named('solid_energy', 'Free energy of the solid');
const Q = named('q', 'Reciprocal lattice constant q');
const MAPS = [named('excess_energy', 'Solid less liquid'), SOLID_ENERGY, LIQUID_ENERGY, Q];
export const SCAN_COLUMNS = ['c1', 'c2', 'c3', ...namesOf(MAPS)];

const SMALL_CUBE = { points: [96, 96], depth: 96, start: { type: 'nucleus', radius: 3 } };

export function diagramOutputs(names: string[], fcc: boolean): Outputs {
  const composition = each(names, '', 'Concentration of');
  const solid = named('solid', 'Solid rich in component');
  const pick = {
    label: 'Grow a crystal at this composition',
    x: ['state.composition.0'],
    y: ['state.composition.1'],
    also: { task: growth.parse({ type: 'growth', ...(fcc && SMALL_CUBE) }) },
  };
  const lines = (name: string, label: string): LayerOutput => ({ name, label, shape: 'line', fields: [] });
  const corners = `${names[2]} left, ${names[0]} right, ${names[1]} top`;
  return {
    scalars: [
      named('eutectic_temperature', 'Eutectic temperature'),
      ...each(names, 'eutectic_', 'Eutectic liquid:'),
      named('stable_ties', 'Stable tie lines'),
    ],
    series: [
      {
        name: 'section',
        label: 'Isothermal section',
        columns: [solid, ...composition],
        plots: [{ title: 'Liquidus, solidus and tie lines', x: 'c1', y: ['c2'], by: 'solid', pick }],
      },
    ],
    tables: [
      {
        name: 'ties',
        label: 'Tie lines',
        columns: [
          solid,
          named('stable', 'Stable'),
          ...each(names, 'liquid_', 'Liquid:'),
          ...each(names, 'solid_', 'Solid:'),
        ],
        plots: [
          {
            title: 'Liquidus, with its metastable parts',
            x: 'liquid_c1',
            y: ['liquid_c2'],
            by: 'solid',
            pick,
          },
        ],
      },
      { name: 'scan', label: 'Scan of the compositions', columns: [...composition, ...MAPS], plots: [] },
    ],
    fields: MAPS.map(({ name, label }) => scalarField(named(name, `${label} (${corners})`))),
    layers: [lines('stable', 'Tie lines'), { ...lines('metastable', 'Metastable tie lines'), hidden: true }],
  };
}

export function energyOutputs(names: string[]): Outputs {
  const amplitude = named('first_amplitude', 'First amplitude');
  const curves = [
    named('effective', 'Effective correlation'),
    ...each(names, 'correlation_', 'Correlation of'),
  ];
  return {
    scalars: [
      named('cell_energy', 'Free energy of the relaxed cell'),
      named('shell_energy', 'Free energy from the shells'),
      LIQUID_ENERGY,
      named('q_cell', 'q of the relaxed cell'),
      named('q_shells', 'q from the shells'),
      named('q_peak', 'q from the peak of the correlation'),
      amplitude,
    ],
    series: [
      {
        name: 'shells',
        label: 'Shells',
        columns: [named('shells', 'Shells'), SOLID_ENERGY, Q, amplitude],
        plots: [{ title: 'Energy against the number of shells', x: 'shells', y: [SOLID_ENERGY.name] }],
      },
    ],
    tables: [
      {
        name: 'correlation',
        label: 'Correlations',
        columns: [named('k', 'Wavenumber'), ...curves],
        plots: [{ title: 'Correlations', x: 'k', y: namesOf(curves) }],
      },
      {
        name: 'cell',
        label: 'Relaxed unit cell',
        columns: [Q, FREE_ENERGY],
        plots: [{ title: 'Energy of the unit cell', x: 'q', y: [FREE_ENERGY.name] }],
      },
    ],
    fields: [],
  };
}
