import type { LayerField } from '../../../declaration/layers';
import { named, type Outputs, type SeriesOutput } from '../../../declaration/outputs';
import { LOAD_COLUMNS, specimenLayer } from '../cpfe-core/outputs';
import { stressStrainSeries, TIME } from '../fft-core/outputs';

const size = [
  named('unknowns', 'Unknowns'),
  named('elements', 'Elements'),
  named('iterations', 'Iterations of equilibrium'),
];

export const load: SeriesOutput = {
  name: 'load',
  label: 'Load and size',
  columns: [TIME, ...LOAD_COLUMNS, ...size],
  plots: [
    { title: 'Load curve', x: 'displacement', y: ['force'], fromOrigin: true },
    { title: 'Unknowns against time', x: TIME.name, y: ['unknowns'] },
  ],
};

const errors = [
  named('stress_error', 'Squared stress error', '%'),
  named('displacement_error', 'Squared displacement error', '%'),
];

export const convergence: SeriesOutput = {
  name: 'convergence',
  label: 'Convergence',
  columns: [named('adaptive', 'Adaptive'), size[0], ...errors, named('seconds', 'Run time', 's')],
  plots: [...errors, { name: 'seconds', label: 'Run time' }].map(({ name, label }) => ({
    title: label,
    x: 'unknowns',
    y: [name],
    by: 'adaptive',
    logX: true,
    logY: true,
  })),
};

const SCALE_NAMES = Array.from({ length: 9 }, (_, scale) => `Scale ${scale}`);

export function declareOutputs(axis = 2, study = true): Outputs {
  const scale: LayerField = { ...named('scale', 'Scale'), kind: 'label', names: SCALE_NAMES };
  const errorMap = {
    ...named('stress_error', 'Stress error against the reference', 'MPa'),
    kind: 'scalar',
  } as const;
  return {
    scalars: [...LOAD_COLUMNS, ...size, ...(study ? errors : [])],
    series: [...(study ? [convergence] : []), stressStrainSeries(axis), load],
    tables: [],
    fields: [],
    layers: [
      specimenLayer('tetrahedron', study ? [scale, errorMap] : [scale]),
      { name: 'enrichment', label: 'Enrichment nodes', shape: 'point', fields: [scale], colourBy: 'scale' },
    ],
  };
}
