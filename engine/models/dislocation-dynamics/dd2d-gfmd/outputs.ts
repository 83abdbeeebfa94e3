import type { LayerOutput } from '../../../declaration/layers';
import {
  named,
  type FieldOutput,
  type Outputs,
  type Plot,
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

const CONTACT = [
  named('depth_nm', 'Depth', 'nm'),
  named('contact_pressure_MPa', 'Mean contact pressure', 'MPa'),
  named('contact_fraction', 'Contact fraction'),
  named('nominal_pressure_MPa', 'Mean pressure over the period', 'MPa'),
];
const PEAK = named('peak_pressure_MPa', 'Largest pressure on a node', 'MPa');
const MEANS = [
  ...['x', 'y'].map((axis) =>
    named(`mean_displacement_${axis}_nm`, `Mean displacement of the top along ${axis}`, 'nm'),
  ),
  ...['x', 'y'].map((axis) =>
    named(`mean_traction_${axis}_MPa`, `Mean traction on the top along ${axis}`, 'MPa'),
  ),
];
const ITERATIONS = named('iterations', 'Relaxation steps');
const DISPLACEMENT: FieldOutput = { name: 'displacement', label: 'Displacement', unit: 'nm', kind: 'vector' };

export const INDENTER: LayerOutput = {
  name: 'indenter',
  label: 'Indenter',
  shape: 'line',
  colour: [230, 51, 42],
  fields: [],
};
const SURFACE: LayerOutput = {
  name: 'surface',
  label: 'Top surface',
  shape: 'line',
  colour: [90, 96, 108],
  fields: [{ name: 'displacement', label: 'Displacement', unit: 'µm', kind: 'vector', on: 'points' }],
  displacement: 'displacement',
};

function faceTable(name: string, label: string): TableOutput {
  const both = (key: string, text: string, unit: string): TableOutput['columns'] =>
    ['x', 'y'].map((axis) => named(`${key}_${axis}_${unit}`, `${text} along ${axis}`, unit));
  const [displacements, tractions] = [
    both('displacement', 'Displacement', 'nm'),
    both('traction', 'Traction', 'MPa'),
  ];
  const plot = (title: string, columns: TableOutput['columns']): Plot => ({
    title: `${label}: ${title}`,
    x: 'x',
    y: columns.map((column) => column.name),
  });
  return {
    name,
    label,
    columns: [
      named('x', 'x', 'µm'),
      ...displacements,
      ...tractions,
      ...both('nodal_traction', 'Unfiltered traction', 'MPa'),
    ],
    plots: [plot('displacement', displacements), plot('traction', tractions)],
  };
}

export interface Contents {
  indenter: 'none' | 'flat' | 'profile';
  halfSpace: boolean;
  /** There is no dislocation, and never will be. */
  elastic: boolean;
  sources: number;
  obstacles: number;
  probes: number;
}

function responsePlots({ indenter }: Contents): Plot[] {
  const against = (x: string, title: string, y: string): Plot => ({ title, x, y: [y], fromOrigin: true });
  if (indenter === 'none')
    return [
      ...['y', 'x'].map((axis) =>
        against(`mean_displacement_${axis}_nm`, `Load curve along ${axis}`, `mean_traction_${axis}_MPa`),
      ),
      against('time_s', 'Dislocation density', 'density'),
    ];
  const [pressure, density] = [
    against('depth_nm', 'Mean contact pressure', 'contact_pressure_MPa'),
    against('depth_nm', 'Dislocation density', 'density'),
  ];
  if (indenter === 'flat') return [pressure, density];
  return [
    against('depth_nm', 'Load curve', 'nominal_pressure_MPa'),
    against('nominal_pressure_MPa', 'Contact fraction', 'contact_fraction'),
    pressure,
    density,
  ];
}

export function outputsOf(contents: Contents): Outputs {
  const { indenter, halfSpace, elastic, sources, obstacles, probes } = contents;
  const contact = indenter === 'none' ? [] : CONTACT;
  return {
    scalars: [
      ...contact,
      DENSITY,
      ...(indenter === 'profile' ? [PEAK] : []),
      ...MEANS,
      ...COUNTS,
      ITERATIONS,
    ],
    series: [
      {
        name: 'response',
        label: 'Response',
        columns: [TIME, ...contact, ...MEANS, DENSITY, ...COUNTS],
        plots: responsePlots(contents),
      },
      {
        name: 'solver',
        label: 'Relaxation',
        columns: [TIME, ITERATIONS],
        plots: [{ title: 'Relaxation steps', x: 'time_s', y: ['iterations'] }],
      },
    ],
    tables: [
      faceTable('top', 'Top face'),
      ...(halfSpace ? [] : [faceTable('bottom', 'Bottom face')]),
      DISLOCATION_TABLE,
      ...(probes > 0 ? [PROBE_TABLE] : []),
    ],
    fields: elastic && !halfSpace ? [STRESS, DISPLACEMENT] : [STRESS],
    layers: [SURFACE, ...(indenter === 'none' ? [] : [INDENTER]), ...defectLayers(sources, obstacles)],
  };
}

export const outputs = outputsOf({
  indenter: 'profile',
  halfSpace: false,
  elastic: true,
  sources: 1,
  obstacles: 1,
  probes: 1,
});
