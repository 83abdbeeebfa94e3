/** The outputs that every FFT polycrystal model has. */
import {
  TENSOR_COMPONENTS,
  type FieldOutput,
  type Quantity,
  type SeriesOutput,
} from '../../../declaration/outputs';
import type { LoadPath } from '../../../loading/load-path';
import { expandStages, strainRates, TENSOR_INDICES, type Control } from '../../../loading/stages';
import { GRAIN_FIELD, ORIENTATION_FIELD, PHASE_FIELD } from '../../../microstructure/microstructure';

export const TIME: Quantity = { name: 'time_s', label: 'Time', unit: 's' };

export function tensorColumns(name: string, label: string, unit = ''): Quantity[] {
  return TENSOR_COMPONENTS.map((c) => ({
    name: `${name}_${c}${unit && `_${unit}`}`,
    label: `${label} ${c}`,
    unit,
  }));
}

/** How hard each component is driven: by its strain rate if any is prescribed, else by its stress. */
function drive(control: Control): number[] {
  if (control.kind === 'stress-direction') return control.direction;
  const rates = strainRates(control).map((rate) => rate ?? 0);
  return rates.some((rate) => rate !== 0) ? rates : TENSOR_INDICES.map(([i, j]) => control.stress[i][j] ?? 0);
}

/** The index of the tensor component that the load drives first. */
export function loadedComponent(loading: LoadPath): number {
  for (const { control } of expandStages(loading)) {
    const sizes = drive(control).map(Math.abs);
    if (Math.max(...sizes) > 0) return sizes.indexOf(Math.max(...sizes));
  }
  return 0;
}

export const ITERATION_SCALARS: Quantity[] = [
  { name: 'iterations', label: 'Iterations', unit: '' },
  { name: 'step_cuts', label: 'Steps cut', unit: '' },
];

export function stressStrainSeries(component = 0): SeriesOutput {
  const strain = `strain_${TENSOR_COMPONENTS[component]}`;
  const stress = `stress_${TENSOR_COMPONENTS[component]}_MPa`;
  return {
    name: 'stress-strain',
    label: 'Stress and strain',
    columns: [TIME, ...tensorColumns('strain', 'Strain'), ...tensorColumns('stress', 'Stress', 'MPa')],
    plots: [
      { title: 'Stress against strain', x: strain, y: [stress], fromOrigin: true },
      {
        title: 'Stress against time',
        x: TIME.name,
        y: tensorColumns('stress', '', 'MPa').map(({ name }) => name),
        fromOrigin: true,
      },
    ],
  };
}

export const RESIDUAL_SERIES: SeriesOutput = {
  name: 'residual',
  label: 'Convergence',
  columns: [
    { name: 'iteration', label: 'Iteration', unit: '' },
    { name: 'step', label: 'Step', unit: '' },
    { name: 'residual', label: 'Residual', unit: '' },
  ],
  plots: [{ title: 'Residual', x: 'iteration', y: ['residual'], logY: true }],
};

export const CORE_FIELDS: FieldOutput[] = [
  { name: 'von_mises_stress', label: 'Von Mises stress', unit: 'MPa', kind: 'scalar' },
  { name: 'stress', label: 'Stress', unit: 'MPa', kind: 'tensor' },
  { name: 'equivalent_strain', label: 'Equivalent strain', unit: '', kind: 'scalar' },
  { name: 'strain', label: 'Strain', unit: '', kind: 'tensor' },
  { name: 'cumulative_plastic_strain', label: 'Cumulative plastic strain', unit: '', kind: 'scalar' },
  { name: 'plastic_strain', label: 'Plastic strain', unit: '', kind: 'tensor' },
  { name: 'cumulative_slip', label: 'Cumulative slip', unit: '', kind: 'scalar' },
  { name: 'lattice_rotation', label: 'Lattice rotation', unit: '°', kind: 'scalar' },
  ORIENTATION_FIELD,
  PHASE_FIELD,
  GRAIN_FIELD,
];
