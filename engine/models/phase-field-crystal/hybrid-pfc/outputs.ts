import { named, scalarField, type Outputs, type Quantity } from '../../../declaration/outputs';
import { BUFFERS, dislocationLayer, WINDOWS } from '../layers';
import * as shared from '../outputs';
import type { Parameters } from './schema';

export interface Features {
  density: boolean;
  windows: boolean;
  /** The amplitudes of a bicrystal run undisturbed. */
  amplitudeBoundary: boolean;
  windowedBoundary: boolean;
  bicrystal: boolean;
  /** PFC runs alongside. */
  pfc: boolean;
}

const GAP_TO_PFC = named('gap_to_pfc', 'Gap to PFC');

const EVERYTHING: Features = {
  density: true,
  windows: true,
  amplitudeBoundary: true,
  windowedBoundary: true,
  bicrystal: true,
  pfc: true,
};

export function declareOutputs({
  density,
  windows,
  amplitudeBoundary,
  windowedBoundary,
  bicrystal,
  pfc,
}: Features = EVERYTHING): Outputs {
  const history = [
    ...(windowedBoundary
      ? [named('central_boundary_energy', 'Energy of the central boundary, in its window')]
      : []),
    ...(amplitudeBoundary ? [named('amplitude_boundary_energy', 'Boundary energy by the amplitudes')] : []),
    ...(pfc && windowedBoundary ? [named('pfc_boundary_energy', 'Boundary energy by PFC')] : []),
    ...(pfc && density ? [GAP_TO_PFC] : []),
    named('free_energy', 'Mean free energy density of the amplitudes'),
    ...(windows ? [named('window_free_energy', 'Mean free energy density in the windows')] : []),
    shared.MEAN_DENSITY,
    shared.SOLID_FRACTION,
  ];
  return {
    scalars: [shared.TIME, ...(bicrystal ? [named('angle', 'Rotation of each grain', '°')] : []), ...history],
    series: [shared.historyOf(history)],
    tables: density ? [shared.dislocationTable()] : [],
    fields: [
      ...(density ? [shared.DENSITY, shared.ORIENTATION] : []),
      scalarField(named('order', 'Order parameter Φ')),
      scalarField(named('amplitude_1_re', 'Re η₁')),
      scalarField(named('local_mean_density', 'Local mean density ψ₀')),
    ],
    layers: [...(windows ? [WINDOWS, BUFFERS] : []), ...(density ? [dislocationLayer()] : [])],
  };
}

export type StudyKind = Exclude<Parameters['study']['kind'], 'none'>;

const VARIED: Record<StudyKind, Quantity> = {
  'fine-grid': named('spacing', 'Fine spacing'),
  'coarse-grid': named('spacing', 'Coarse spacing'),
  window: named('width', 'Window width'),
  buffer: named('width', 'Buffer width'),
  rank: named('rank', 'Kernel rank'),
};

export function declareStudyOutputs(kind: StudyKind): Outputs {
  const results = [
    named('gap_to_set_up', 'Gap to the case as set up'),
    ...(kind === 'fine-grid' ? [] : [GAP_TO_PFC]),
  ];
  const times = [named('case_seconds', 'CPU time, this case', 's')];
  const plots = [results, times].map((columns, index) => ({
    title: index > 0 ? 'CPU time' : 'Relative L2 gap of the density',
    x: VARIED[kind].name,
    y: columns.map(({ name }) => name),
    logY: index === 0,
  }));
  const series = { name: 'study', label: 'Study', columns: [VARIED[kind], ...results, ...times], plots };
  return { scalars: [named('cases', 'Cases run')], series: [series], tables: [], fields: [] };
}
