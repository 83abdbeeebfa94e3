/** The outputs that the family's models have in common. All are dimensionless unless they say otherwise. */
import {
  named,
  scalarField,
  type Quantity,
  type SeriesOutput,
  type TableOutput,
} from '../../declaration/outputs';
import type { Dislocation } from './analysis/dislocations';

export const QUESTION = 'How do crystals grow, and what defects do they keep?';

export const PUNKE_CITATION =
  'M. Punke and M. Salvalaglio, Hybrid-PFC: coupling the phase-field crystal model and its amplitude-equation formulation, preprint.';

export const TIME = named('time', 'Time');
export const FREE_ENERGY = named('free_energy', 'Mean free energy density');
export const MEAN_DENSITY = named('mean_density', 'Mean density');
export const SOLID_FRACTION = named('solid_fraction', 'Solid fraction');
export const DISLOCATION_COUNT = named('dislocations', 'Dislocations');
export const DENSITY = scalarField(named('density', 'Density'));
export const ORIENTATION = scalarField(named('orientation', 'Lattice rotation', '°'));

/** Each quantity against time. */
export function historyOf(quantities: Quantity[], logarithmic: string[] = []): SeriesOutput {
  const plots = quantities.map(({ name, label }) => ({
    title: label,
    x: TIME.name,
    y: [name],
    ...(logarithmic.includes(name) && { logY: true }),
  }));
  return { name: 'history', label: 'History', columns: [TIME, ...quantities], plots };
}

const AXES = ['x', 'y', 'z'];

export function dislocationTable(dimensions = 2, unit = ''): TableOutput {
  const axes = AXES.slice(0, dimensions);
  const columns = [
    ...axes.map((axis) => named(axis, axis, unit)),
    ...axes.map((axis) => named(`burgers_${axis}`, `Burgers vector ${axis}`, unit)),
  ];
  return { name: 'dislocations', label: 'Dislocations', columns, plots: [] };
}

export function dislocationRows(dislocations: Dislocation[], dimensions = 2, scale = 1): number[][] {
  return dislocations.map(({ position, burgers }) =>
    [...position.slice(0, dimensions), ...burgers.slice(0, dimensions)].map((value) => scale * value),
  );
}
