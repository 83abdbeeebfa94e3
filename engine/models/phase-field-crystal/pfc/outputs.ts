import { named, scalarField, type Outputs } from '../../../declaration/outputs';
import { dislocationLayer, WINDOWS } from '../layers';
import * as shared from '../outputs';

export interface Features {
  plane: boolean;
  boundary: boolean;
  /** The boundaries are far enough apart to weigh one alone. */
  windowedBoundary: boolean;
  truncated: boolean;
  window: boolean;
}

const EVERYTHING: Features = {
  plane: true,
  boundary: true,
  windowedBoundary: true,
  truncated: true,
  window: false,
};

export function declareOutputs({
  plane,
  boundary,
  windowedBoundary,
  truncated,
  window,
}: Features = EVERYTHING): Outputs {
  const history = [
    // The sharp edges that stay frozen outside a window would swamp any energy.
    ...(window ? [] : [shared.FREE_ENERGY]),
    shared.SOLID_FRACTION,
    ...(plane ? [shared.DISLOCATION_COUNT] : []),
    ...(boundary ? [named('boundary_energy', 'Boundary energy')] : []),
    ...(windowedBoundary ? [named('central_boundary_energy', 'Energy of the central boundary')] : []),
    shared.MEAN_DENSITY,
    named('density_deviation', 'Standard deviation of the density'),
    named('chemical_potential', 'Mean chemical potential'),
    named('sites', 'Lattice sites'),
  ];
  return {
    scalars: [
      shared.TIME,
      ...history,
      ...(truncated ? [named('kernel_error', 'Relative error of the kernel')] : []),
    ],
    series: [shared.historyOf(history)],
    tables: plane ? [shared.dislocationTable()] : [],
    fields: [
      shared.DENSITY,
      ...(plane ? [shared.ORIENTATION] : []),
      scalarField(named('order', 'Order parameter Φ')),
      scalarField(named('local_mean_density', 'Local mean density ψ₀')),
      ...(window ? [] : [scalarField(named('free_energy_density', 'Free energy density, smoothed'))]),
    ],
    layers: [
      {
        name: 'sites',
        label: 'Lattice sites',
        shape: 'point',
        glyph: 'atom',
        radius: 2,
        hidden: true,
        fields: [],
      },
      ...(window ? [WINDOWS] : []),
      ...(plane ? [dislocationLayer()] : []),
    ],
  };
}
