import type { LayerOutput } from '../../../declaration/layers';
import { named, scalarField, type Outputs, type SeriesOutput } from '../../../declaration/outputs';

const time = named('time', 'Time');
const area = named('slipped_area', 'Slipped area');
const length = named('line_length', 'Line length');
const loops = named('loops', 'Loops');
const ratio = named('reliability_ratio', 'Reliability ratio (sound below 15)');
const gradient = named('front_gradient', 'Mean |∇u| at the front');
const level = named('level', 'Level function u');

export const slip: SeriesOutput = {
  name: 'slip',
  label: 'Slip',
  columns: [time, area, length, loops],
  plots: [area, length, loops].map(({ name, label }) => ({ title: label, x: 'time', y: [name] })),
};

export const diagnostics: SeriesOutput = {
  name: 'diagnostics',
  label: 'Gradient at the front',
  columns: [
    ...[
      time,
      gradient,
      named('least_front_gradient', 'Least |∇u| at the front'),
      ratio,
      named('steps', 'Steps'),
    ],
    ...[
      named('largest_speed', 'Largest |c|'),
      named('mean_velocity', 'Mean of c'),
      named('least_level', 'Least u'),
      named('greatest_level', 'Greatest u'),
    ],
  ],
  plots: [
    { title: 'Gradient at the front', x: 'time', y: [gradient.name, 'least_front_gradient'] },
    { title: 'Largest speed', x: 'time', y: ['largest_speed'] },
  ],
};

export const velocityField = scalarField(named('velocity', 'Normal velocity c'));
export const frontLayer: LayerOutput = {
  name: 'front',
  label: 'Dislocation lines',
  shape: 'line',
  fields: [scalarField(level)],
};

export const single: Outputs = {
  scalars: [area, length, loops, ratio, gradient],
  series: [slip, diagnostics],
  tables: [
    {
      name: 'levels',
      label: 'The drawn levels',
      columns: [
        level,
        loops,
        length,
        named('area_above', 'Area above it'),
        named('area_below', 'Area below it'),
      ],
      plots: [],
    },
  ],
  fields: [
    velocityField,
    ...[level, named('slipped', 'Slipped region [u]'), named('kernel', 'Kernel c⁰')].map(scalarField),
  ],
  layers: [
    { name: 'earlier_fronts', label: 'Earlier lines', shape: 'line', fields: [scalarField(time)] },
    frontLayer,
  ],
};

const spacing = named('spacing', 'Spacing Δx');
const errors = [named('level_error', 'Change (largest, in u)'), named('area_error', 'Change (slipped area)')];
const orders = [named('level_order', 'Observed order (u)'), named('area_order', 'Observed order (area)')];

export const convergence: Outputs = {
  scalars: [...orders, ...errors, area],
  series: [
    {
      name: 'convergence',
      label: 'Error against resolution: the change when Δx and Δt halve',
      columns: [spacing, ...errors, named('theorem_rate', 'Change at order ½ (Theorem 2)')],
      plots: [
        {
          title: 'Error',
          x: spacing.name,
          y: ['level_error', 'area_error', 'theorem_rate'],
          logX: true,
          logY: true,
        },
      ],
    },
    {
      name: 'orders',
      label: 'Observed order',
      columns: [spacing, ...orders],
      plots: [{ title: 'Observed order', x: spacing.name, y: ['level_order', 'area_order'], logX: true }],
    },
  ],
  tables: [],
  fields: [],
};

export const outputs: Outputs = {
  ...single,
  scalars: [...single.scalars, ...orders, ...errors],
  series: [...single.series, ...convergence.series],
};
