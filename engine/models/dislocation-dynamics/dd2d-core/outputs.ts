/** The outputs that both models have. */
import type { LayerOutput } from '../../../declaration/layers';
import { named, type FieldOutput, type TableOutput } from '../../../declaration/outputs';

export const TIME = named('time_s', 'Time', 's');
export const DENSITY = named('density', 'Dislocation density', 'µm⁻²');
export const COUNTS = [
  named('dislocations', 'Dislocations'),
  named('nucleated', 'Dislocations nucleated'),
  named('exited', 'Dislocations that have left'),
];

export const STRESS: FieldOutput = {
  name: 'stress',
  label: 'Stress',
  unit: 'MPa',
  kind: 'tensor',
  singular: true,
};

const PLACE = [named('x', 'x', 'µm'), named('y', 'y', 'µm')];

export const DISLOCATION_TABLE: TableOutput = {
  name: 'dislocations',
  label: 'Dislocations',
  columns: [
    ...PLACE,
    named('angle', 'Slip direction', '°'),
    named('strength', 'Signed strength', 'b'),
    named('shear_MPa', 'Resolved shear stress', 'MPa'),
    named('force_MPa', 'Glide force per b', 'MPa'),
  ],
  plots: [],
};

export const PROBE_TABLE: TableOutput = {
  name: 'probes',
  label: 'Stress at the probes',
  columns: [
    ...PLACE,
    ...['11', '22', '12'].map((part) => named(`stress_${part}_MPa`, `Stress ${part}`, 'MPa')),
  ],
  plots: [],
};

export function defectLayers(sources: number, obstacles: number): LayerOutput[] {
  const layers: (LayerOutput | false)[] = [
    sources > 0 && {
      name: 'sources',
      label: 'Sources',
      shape: 'point',
      glyph: 'dot',
      markSize: 0.45,
      colour: [160, 166, 178],
      fields: [{ name: 'strength', label: 'Strength', unit: 'MPa', kind: 'scalar' }],
    },
    obstacles > 0 && {
      name: 'obstacles',
      label: 'Obstacles',
      shape: 'point',
      glyph: 'cross',
      markSize: 0.6,
      colour: [214, 79, 209],
      fields: [],
    },
    {
      name: 'dislocations',
      label: 'Dislocations',
      shape: 'point',
      glyph: 'dislocation',
      direction: 'burgers',
      colourBy: 'sign',
      fields: [
        { name: 'sign', label: 'Sign', unit: '', kind: 'label', names: ['Positive', 'Negative'] },
        { name: 'burgers', label: 'Burgers vector', unit: 'b', kind: 'vector' },
        { name: 'shear', label: 'Resolved shear stress', unit: 'MPa', kind: 'scalar' },
      ],
    },
  ];
  return layers.filter((layer) => layer !== false);
}
