import type { LayerOutput } from '../../../declaration/layers';
import type { FieldOutput, Outputs, Quantity, TableOutput } from '../../../declaration/outputs';

const plain = (name: string, label: string): Quantity => ({ name, label, unit: '' });

/** In the order of `Fluid.measure`. */
export const MEASURES: Quantity[] = [
  plain('total_energy', 'Total energy'),
  plain('kinetic_energy', 'Kinetic energy'),
  plain('atoms', 'Atoms in the crystal'),
  { name: 'angle', label: 'Angle of the lattice', unit: 'rad' },
  plain('mass', 'Mass'),
  plain('free_energy', 'Free energy'),
  plain('ideal_energy', 'Ideal energy'),
  plain('excess_energy', 'Excess energy'),
  plain('lowest_density', 'Lowest density'),
  plain('highest_density', 'Highest density'),
  plain('density_deviation', 'Standard deviation of the density'),
];

export const DENSITY: FieldOutput = { ...plain('density', 'Density'), kind: 'scalar' };
const VELOCITY: FieldOutput = { ...plain('velocity', 'Velocity'), kind: 'vector' };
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
  columns: [plain('cells', 'Cells'), ...COMPONENTS.map((name) => plain(`error_${name}`, `Error of ${name}`))],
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

export const ORDERS = COMPONENTS.map((name) => plain(`order_${name}`, `Observed order of ${name}`));

export function declareOutputs(study = true, flow = true): Outputs {
  const against = (title: string, ...y: string[]): Outputs['series'][0]['plots'][0] => ({
    title,
    x: 'time',
    y,
    ...(study && { by: 'cells' }),
  });
  const leading = [plain('time', 'Time'), plain('cells', 'Cells')];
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
        columns: [
          ...leading,
          plain('iterations', 'Cycles or iterations per step'),
          plain('residual', 'Residual'),
        ],
        plots: [against('Cycles per step', 'iterations'), against('Residual', 'residual')],
      },
    ],
    tables: study ? [REFINEMENT] : [],
    fields: flow ? [DENSITY, VELOCITY] : [DENSITY],
    layers: flow ? [ARROWS] : [],
  };
}
