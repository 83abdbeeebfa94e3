import { TENSOR_COMPONENTS, type Outputs } from '../../../declaration/outputs';
import { grainColumns } from '../fft-core/grain-table';
import { CORE_FIELDS, RESIDUAL_SERIES, stressStrainSeries, tensorColumns, TIME } from '../fft-core/outputs';

export const GRAIN_FIELDS = CORE_FIELDS.filter(({ name }) =>
  ['von_mises_stress', 'cumulative_plastic_strain'].includes(name),
);

/** The outputs, with curves drawn for the given tensor component. */
export function declareOutputs(component = 0): Outputs {
  const c = TENSOR_COMPONENTS[component];
  return {
    scalars: [
      { name: 'von_mises_stress', label: 'Von Mises value of the mean stress', unit: 'MPa' },
      { name: 'equivalent_strain', label: 'Equivalent mean strain', unit: '' },
      { name: 'equivalent_plastic_strain', label: 'Equivalent mean plastic strain', unit: '' },
      { name: 'iterations', label: 'Iterations', unit: '' },
      { name: 'step_cuts', label: 'Steps cut', unit: '' },
    ],
    series: [
      stressStrainSeries(component),
      RESIDUAL_SERIES,
      {
        name: 'plastic-flow',
        label: 'Plastic flow',
        columns: [
          TIME,
          { name: 'von_mises_stress_MPa', label: 'Von Mises stress', unit: 'MPa' },
          { name: 'equivalent_strain', label: 'Equivalent strain', unit: '' },
          { name: 'equivalent_plastic_strain', label: 'Equivalent plastic strain', unit: '' },
          ...tensorColumns('plastic_strain', 'Plastic strain'),
          ...tensorColumns('stress', 'Stress', 'MPa'),
        ],
        plots: [
          {
            title: 'Von Mises stress against equivalent strain',
            x: 'equivalent_strain',
            y: ['von_mises_stress_MPa'],
            fromOrigin: true,
          },
          {
            title: 'Stress against plastic strain',
            x: `plastic_strain_${c}`,
            y: [`stress_${c}_MPa`],
            fromOrigin: true,
          },
        ],
      },
    ],
    tables: [
      {
        name: 'grains',
        label: 'Grains',
        columns: grainColumns(GRAIN_FIELDS),
        plots: [],
        locate: ['voxel_i', 'voxel_j', 'voxel_k'],
      },
    ],
    fields: CORE_FIELDS,
  };
}
