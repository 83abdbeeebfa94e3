import { named, scalarField, type Outputs, type SeriesOutput } from '../../../declaration/outputs';
import type { Parameters } from './schema';
import { FRAMES } from './systems';

const DENSITY = 'µm⁻²';
const systemDensities = FRAMES.map(({ name }, index) =>
  named(`density_${index + 1}`, `Density on ${name}`, DENSITY),
);
const errors = [
  named('error_slip', 'Consistency error, Algorithm 1'),
  named('error_density', 'Consistency error, Algorithm 2'),
];
const motion = [
  named('time_ns', 'Time', 'ns'),
  named('time_steps', 'Time steps'),
  named('density', 'Total density', DENSITY),
  named('line_length', 'Line length', 'µm'),
  named('speed', 'Largest speed', 'm/s'),
  named('iterations', 'Iterations of the transport'),
  ...errors,
];
const load = [
  named('strain', 'Axial strain'),
  named('stress', 'Axial stress', 'MPa'),
  named('plastic_strain', 'Axial plastic strain'),
];

export const tension: SeriesOutput = {
  name: 'stress-strain',
  label: 'Tension',
  columns: [...load, motion[2], ...systemDensities],
  plots: [
    { title: 'Stress and strain', x: 'strain', y: ['stress'], fromOrigin: true },
    { title: 'Density of each system', x: 'strain', y: systemDensities.map(({ name }) => name) },
  ],
};

export const history: SeriesOutput = {
  name: 'history',
  label: 'History',
  columns: motion,
  plots: [
    { title: 'Consistency of the plastic distortion', x: 'time_ns', y: errors.map(({ name }) => name) },
    { title: 'Line length', x: 'time_ns', y: ['line_length'] },
  ],
};

export const STUDIED = {
  transport: 'density after transport',
  slip: 'stress by Algorithm 1',
  density: 'stress by Algorithm 2',
};

const study = ['error', 'order'].map((word): SeriesOutput => {
  const label = word === 'error' ? 'Relative error' : 'Observed order';
  const columns = Object.entries(STUDIED).map(([name, what]) =>
    named(`${name}_${word}`, `${label}, ${what}`),
  );
  return {
    name: word === 'error' ? 'convergence' : 'orders',
    label,
    columns: [named('size', 'Mesh size', 'µm'), ...columns],
    plots: [
      { title: label, x: 'size', y: columns.map(({ name }) => name), logX: true, logY: word === 'error' },
    ],
  };
});
const studyScalars = study.flatMap(({ columns }) => columns.slice(1));

const nodal = [
  named('density', 'Total density', DENSITY),
  named('system_density', 'Density of the chosen system', DENSITY),
  named('slip', 'Slip of the chosen system'),
  named('resolved_stress_slip', 'Its resolved stress, Algorithm 1', 'MPa'),
  named('resolved_stress_density', 'Its resolved stress, Algorithm 2', 'MPa'),
].map(scalarField);

export const outputs: Outputs = {
  scalars: [...load, ...motion, ...studyScalars],
  series: [tension, history, ...study],
  tables: [],
  fields: [...nodal, { ...named('stress', 'Stress', 'MPa'), kind: 'tensor' }],
  layers: [
    {
      name: 'slip_plane',
      label: 'Middle slip plane',
      shape: 'triangle',
      colourBy: 'density',
      fields: nodal.map((field) => ({ ...field, on: 'points' })),
    },
  ],
};

export function outputsOf({ loading, solver, initial }: Parameters): Outputs {
  if (solver.meshes > 1) return { scalars: studyScalars, series: study, tables: [], fields: [] };
  const layers = outputs.layers?.map((layer) => ({ ...layer, hidden: initial.kind !== 'loops' }));
  return loading.kind === 'strain-rate'
    ? { ...outputs, layers, scalars: [...load, ...motion], series: [tension, history] }
    : { ...outputs, layers, scalars: motion, series: [history] };
}
