import {
  named,
  namesOf,
  scalarField,
  type Outputs,
  type SeriesOutput,
  type TableOutput,
} from '../../../declaration/outputs';
import type { Parameters, Settings } from './schema';

const stress = named('stress', 'Stress σ');
const velocity = named('velocity_parameter', 'Velocity parameter c');
const width = named('core_width', 'Fitted core width a');
const spacing = named('partial_spacing', 'Spacing of the partials');
const iterations = named('iterations', 'Iterations');
const limit = named('limit_stress', 'Limit stress');
const slip = named('slip', 'Slip η', 'b');
const density = named('density', 'Dislocation density −η′');
const tails = [
  named('left_tail_length', 'Length of the left tail'),
  named('right_tail_length', 'Length of the right tail'),
];
const errors = [
  named('slip_error', 'Error (slip)'),
  named('density_error', 'Error (density)'),
  named('velocity_error', 'Error (c)'),
];

const coreScalars = [
  ...[velocity, width, spacing, limit, iterations, ...tails],
  named('left_peak_density', 'Density at the left peak'),
  named('right_peak_density', 'Density at the right peak'),
  ...errors,
];

const residuals: SeriesOutput = {
  name: 'residuals',
  label: 'Iteration in pseudo-time',
  columns: [iterations, named('change', 'Rate of change max|Δη|/Δt'), velocity],
  plots: [
    { title: 'Residual', x: 'iterations', y: ['change'], logY: true },
    { title: 'Velocity parameter', x: 'iterations', y: [velocity.name] },
  ],
};

export const sweep: SeriesOutput = {
  name: 'sweep',
  label: 'Velocity parameter and width against stress',
  columns: [stress, velocity, width, spacing, ...tails, iterations],
  plots: [
    { title: 'Velocity parameter and width', x: 'stress', y: [velocity.name, width.name] },
    { title: 'Velocity parameter', x: 'stress', y: [velocity.name] },
    { title: 'Spacing of the partials', x: 'stress', y: [spacing.name] },
  ],
};

const profile: TableOutput = {
  name: 'profile',
  label: 'Core profile with its tails',
  columns: [named('x', 'Position x'), slip, density, named('in_box', 'Inside the box')],
  plots: [
    { title: 'Slip', x: 'x', y: ['slip'] },
    { title: 'Density', x: 'x', y: ['density'] },
  ],
};

const REFINED = { spacing: 'spacing', both: 'spacing', box: 'half_length', step: 'step' };
const resolution = [
  named('spacing', 'Spacing h'),
  named('half_length', 'Half-length L'),
  named('step', 'Step Δt'),
];
const orders = [named('slip_order', 'Observed order (slip)'), named('velocity_order', 'Observed order (c)')];

function convergence(refine: keyof typeof REFINED): SeriesOutput[] {
  const x = REFINED[refine];
  return [
    {
      name: 'convergence',
      label: 'Error against resolution',
      columns: [...resolution, named('points', 'Points'), ...errors, velocity, iterations],
      plots: [{ title: 'Errors', x, y: namesOf(errors), logX: true, logY: true }],
    },
    {
      name: 'orders',
      label: 'Observed order',
      columns: [...resolution, ...orders],
      plots: [{ title: 'Observed order', x, y: namesOf(orders), logX: true }],
    },
  ];
}

/** The schemes of Figure 9. */
export const COMPARED = (['refined', 'constant'] as const).flatMap((tails) =>
  [1, 2, 3, 4].map((advectionOrder): Pick<Settings, 'tails' | 'advectionOrder'> => ({
    tails,
    advectionOrder,
  })),
);

const comparison = [errors[0], errors[2]].map(({ name, label }): SeriesOutput => {
  const curves = COMPARED.map(({ tails, advectionOrder }) =>
    named(`order_${advectionOrder}_${tails}`, `Error (${tails}, order-${advectionOrder})`),
  );
  return {
    name: name.replace('_', '-'),
    label,
    columns: [stress, velocity, ...curves],
    plots: [{ title: label, x: velocity.name, y: curves.map((curve) => curve.name), logY: true }],
  };
});

const shape = { tables: [profile], fields: [density, slip].map(scalarField) };

export function outputsOf(study: Parameters['study']): Outputs {
  switch (study.kind) {
    case 'single':
      return { scalars: coreScalars, series: [residuals], ...shape };
    case 'sweep':
      return { scalars: coreScalars, series: [sweep], ...shape };
    case 'convergence':
      return {
        scalars: [...orders, ...errors, velocity],
        series: convergence(study.refine),
        tables: [],
        fields: [],
      };
    case 'schemes':
      return { scalars: [limit], series: comparison, tables: [], fields: [] };
  }
}

export const outputs: Outputs = {
  scalars: [...coreScalars, ...orders],
  series: [residuals, sweep, ...convergence('spacing'), ...comparison],
  ...shape,
};
