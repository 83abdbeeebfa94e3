import type { LayerOutput } from '../../../declaration/layers';
import { named, scalarField, type Outputs, type TableOutput } from '../../../declaration/outputs';
import { dislocationLayer, ZOOM } from '../layers';
import * as shared from '../outputs';

export interface Features {
  density: boolean;
  compared: boolean;
  adaptive: boolean;
  hybrid: boolean;
  zoom: boolean;
}

const EVERYTHING: Features = { density: true, compared: true, adaptive: true, hybrid: true, zoom: true };

const MESH: LayerOutput = {
  name: 'mesh',
  label: 'Coarser cells',
  shape: 'quad',
  wireframe: true,
  fields: [],
};
const BORDER: LayerOutput = {
  name: 'polar_border',
  label: 'Border of the polar region',
  shape: 'line',
  fields: [],
};

function cutTable(axis: string, compared: boolean): TableOutput {
  const values = Object.entries({ modulus: 'Mean modulus', modulus_1: 'Ψ₁', amplitude_1_re: 'Re A₁' });
  const twins = compared
    ? values.map(([name, label]) => named(`compared_${name}`, `${label}, compared mode`))
    : [];
  return {
    name: `cut-${axis}`,
    label: `Cut along ${axis}`,
    columns: [named(axis, axis), ...values.map(([name, label]) => named(name, label)), ...twins],
    plots: values.map(([name, label]) => ({
      title: `${label} along ${axis}`,
      x: axis,
      y: compared ? [name, `compared_${name}`] : [name],
    })),
  };
}

export function declareOutputs({
  density,
  compared,
  adaptive,
  hybrid,
  zoom,
}: Features = EVERYTHING): Outputs {
  const history = [
    named('nodes', 'Nodes'),
    shared.SOLID_FRACTION,
    named('polar_fraction', 'Fraction in the polar region'),
    shared.DISLOCATION_COUNT,
    shared.FREE_ENERGY,
    ...(compared ? [named('modulus_gap', 'RMS gap in Ψ₁/A₀ to the compared mode')] : []),
  ];
  return {
    scalars: [
      shared.TIME,
      ...history,
      named('mean_nodes', 'Mean nodes'),
      named('node_speed_up', 'Speed-up over explicit PFC by node count (not a timing)'),
    ],
    series: [shared.historyOf(history)],
    tables: [cutTable('x', compared), cutTable('y', compared), shared.dislocationTable()],
    fields: [
      scalarField(named('modulus', 'Mean amplitude modulus')),
      shared.ORIENTATION,
      ...(density ? [shared.DENSITY] : []),
      scalarField(named('amplitude_1_re', 'Re A₁')),
      { name: 'region', label: 'Region (0 Cartesian, 1 polar)', unit: '', kind: 'label' },
      scalarField(named('spacing', 'Mesh spacing')),
    ],
    layers: [
      ...(adaptive ? [MESH, { ...MESH, name: 'finest_mesh', label: 'Finest cells', hidden: true }] : []),
      ...(hybrid ? [{ ...BORDER, hidden: adaptive }] : []),
      ...(zoom ? [ZOOM] : []),
      dislocationLayer(),
    ],
  };
}
