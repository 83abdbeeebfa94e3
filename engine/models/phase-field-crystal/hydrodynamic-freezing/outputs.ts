import type { LayerOutput } from '../../../declaration/layers';
import {
  named,
  type FieldOutput,
  type Outputs,
  type Quantity,
  type TableOutput,
} from '../../../declaration/outputs';

/** In the order of `Fluid.measure`. */
export const MEASURES: Quantity[] = [
  named('total_energy', 'Total energy'),
  named('kinetic_energy', 'Kinetic energy'),
  named('atoms', 'Atoms in the crystal'),
  { name: 'angle', label: 'Angle of the lattice', unit: 'rad' },
  named('mass', 'Mass'),
  named('free_energy', 'Free energy'),
  named('ideal_energy', 'Ideal energy'),
  named('excess_energy', 'Excess energy'),
  named('lowest_density', 'Lowest density'),
  named('highest_density', 'Highest density'),
  named('density_deviation', 'Standard deviation of the density'),
];

export const DENSITY: FieldOutput = { ...named('density', 'Density'), kind: 'scalar' };
const VELOCITY: FieldOutput = { ...named('velocity', 'Velocity'), kind: 'vector' };
const ARROWS: LayerOutput = {
  name: 'flow',
  label: 'Velocity',
  shape: 'point',
  glyph: 'arrow',
  direction: 'velocity',
  fields: [VELOCITY],
};

const COMPONENTS = ['density', 'u', 'v'];

const REFINEMENT: TableOutput = {
  name: 'refinement',
  label: 'Cauchy errors against the next finer grid',
  columns: [named('cells', 'Cells'), ...COMPONENTS.map((name) => named(`error_${name}`, `Error of ${name}`))],
  plots: [
    {
      title: 'Error against resolution',
      x: 'cells',
      y: COMPONENTS.map((name) => `error_${name}`),
      logX: true,
      logY: true,
    },
  ],
};

export const ORDERS = COMPONENTS.map((name) => named(`order_${name}`, `Observed order of ${name}`));

export function declareOutputs(study = true, flow = true): Outputs {
  const against = (title: string, ...y: string[]): Outputs['series'][0]['plots'][0] => ({
    title,
    x: 'time',
    y,
    ...(study && { by: 'cells' }),
  });
  const leading = [named('time', 'Time'), named('cells', 'Cells')];
  return {
    scalars: [...(study ? ORDERS : []), ...MEASURES],
    series: [
      {
        name: 'history',
        label: 'History',
        columns: [...leading, ...MEASURES],
        plots: [
          against('Energy', 'total_energy', 'free_energy'),
          against('Kinetic energy', 'kinetic_energy'),
          against('Ideal and excess energy', 'ideal_energy', 'excess_energy'),
          against('Size of the crystal', 'atoms'),
          against('Angle of the lattice', 'angle'),
          against('Mass', 'mass'),
        ],
      },
      {
        name: 'convergence',
        label: 'Convergence',
        columns: [...leading, named('iterations', 'Iterations per step'), named('residual', 'Residual')],
        plots: [against('Cycles per step', 'iterations'), against('Residual', 'residual')],
      },
    ],
    tables: study ? [REFINEMENT] : [],
    fields: flow ? [DENSITY, VELOCITY] : [DENSITY],
    layers: flow ? [ARROWS] : [],
  };
}
