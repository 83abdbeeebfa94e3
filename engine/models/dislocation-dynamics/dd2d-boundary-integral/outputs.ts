import type { LayerOutput } from '../../../declaration/layers';
import {
  named,
  type Outputs,
  type Quantity,
  type SeriesOutput,
  type TableOutput,
} from '../../../declaration/outputs';
import {
  COUNTS,
  defectLayers,
  DENSITY,
  DISLOCATION_TABLE,
  PROBE_TABLE,
  STRESS,
  TIME,
} from '../dd2d-core/outputs';

const LOAD = named('stress_MPa', 'Load stress', 'MPa');
const STRETCH = [named('strain', 'Strain'), named('plastic_strain', 'Plastic strain')];
const BENDING = [
  named('moment', 'Moment per thickness', 'MPa·µm²'),
  named('moment_ratio', 'Moment over reference moment'),
  named('rotation', 'Rotation of the ends', 'rad'),
  named('plastic_curvature', 'Plastic curvature', 'µm⁻¹'),
  named('curvature_density', 'Plastic curvature over b', 'µm⁻²'),
];
const NECESSARY = named('necessary_fraction', 'Geometrically necessary fraction');
const POINTS = named('boundary_points', 'Boundary points');
const ITERATIONS = named('iterations', 'GMRES iterations');

function response(gauges: Quantity[], [x, y]: string[], plastic: string): SeriesOutput {
  return {
    name: 'response',
    label: 'Response',
    columns: [TIME, LOAD, ...gauges, DENSITY, NECESSARY, ...COUNTS],
    plots: [
      { title: 'Load curve', x, y: [y], fromOrigin: true },
      {
        title: 'Dislocation density',
        x: plastic,
        y: gauges === BENDING ? ['density', 'curvature_density'] : ['density'],
      },
    ],
  };
}

const effort: SeriesOutput = {
  name: 'solver',
  label: 'Panels and iterations',
  columns: [TIME, POINTS, ITERATIONS],
  plots: [POINTS, ITERATIONS].map(({ name, label }) => ({ title: label, x: 'time_s', y: [name] })),
};

const outlineTable: TableOutput = {
  name: 'outline',
  label: 'Displacement of the boundary',
  columns: [
    named('arc', 'Distance round the boundary', 'µm'),
    named('x', 'x', 'µm'),
    named('y', 'y', 'µm'),
    named('displacement_x', 'Displacement along x', 'µm'),
    named('displacement_y', 'Displacement along y', 'µm'),
  ],
  plots: [{ title: 'Displacement and slip steps', x: 'arc', y: ['displacement_x', 'displacement_y'] }],
};

const OUTLINE: LayerOutput = {
  name: 'outline',
  label: 'Outline',
  shape: 'line',
  colour: [90, 96, 108],
  fields: [{ name: 'displacement', label: 'Displacement', unit: 'µm', kind: 'vector', on: 'points' }],
  displacement: 'displacement',
};

export function loadingOutputs(
  bending: boolean,
  counts: { sources: number; obstacles: number; probes: number },
): Outputs {
  const gauges = bending ? BENDING : STRETCH;
  return {
    scalars: [LOAD, ...gauges, DENSITY, NECESSARY, ...COUNTS, POINTS, ITERATIONS],
    series: [
      bending
        ? response(gauges, ['rotation', 'moment_ratio'], 'plastic_curvature')
        : response(gauges, ['strain', 'stress_MPa'], 'plastic_strain'),
      effort,
    ],
    tables: [outlineTable, DISLOCATION_TABLE, ...(counts.probes > 0 ? [PROBE_TABLE] : [])],
    fields: [STRESS],
    layers: [OUTLINE, ...defectLayers(counts.sources, counts.obstacles)],
  };
}

const logarithmic = { logX: true, logY: true };

export const CONVERGENCE: Outputs = {
  scalars: [named('order', 'Observed order')],
  series: [
    {
      name: 'convergence',
      label: 'Convergence',
      columns: [
        named('divisions', 'Panels across the specimen'),
        POINTS,
        named('gauge', 'Strain, or rotation in bending'),
        named('error', 'Relative difference from a mesh twice as fine as the last'),
        ITERATIONS,
      ],
      plots: [
        { title: 'Error', x: 'boundary_points', y: ['error'], ...logarithmic },
        { title: 'GMRES iterations', x: 'boundary_points', y: ['iterations'], logX: true },
      ],
    },
  ],
  tables: [],
  fields: [],
};

export const TIMING: Outputs = {
  scalars: [
    named('dislocation_exponent', 'Exponent of the dislocation sum’s cost'),
    named('boundary_exponent', 'Exponent of the boundary sum’s cost'),
  ],
  series: [
    {
      name: 'timing',
      label: 'Cost of the sums',
      columns: [
        named('dislocations', 'Dislocations'),
        named('dislocation_seconds', 'CPU time of the dislocation sum', 's'),
        named('dislocation_error', 'Error of the dislocation sum'),
        POINTS,
        named('boundary_seconds', 'CPU time of a right-hand side and an iteration', 's'),
        named('boundary_error', 'Error of the boundary sum'),
      ],
      plots: [
        {
          title: 'CPU time',
          x: 'dislocations',
          y: ['dislocation_seconds', 'boundary_seconds'],
          ...logarithmic,
        },
        {
          title: 'Error against direct sums',
          x: 'dislocations',
          y: ['dislocation_error', 'boundary_error'],
          ...logarithmic,
        },
      ],
    },
  ],
  tables: [],
  fields: [],
};

const [stretched, bent] = [false, true].map((bending) =>
  loadingOutputs(bending, { sources: 1, obstacles: 1, probes: 1 }),
);

export const outputs: Outputs = {
  ...stretched,
  scalars: [...new Set([...stretched.scalars, ...bent.scalars, ...CONVERGENCE.scalars, ...TIMING.scalars])],
  series: [
    { ...stretched.series[0], columns: [TIME, LOAD, ...STRETCH, ...BENDING, DENSITY, NECESSARY, ...COUNTS] },
    effort,
    ...CONVERGENCE.series,
    ...TIMING.series,
  ],
};
