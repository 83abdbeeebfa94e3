import type { ReadyStudy } from '../../../declaration/model';
import { sweep } from '../dd2d-core/studies';

export const studies: ReadyStudy[] = [
  {
    name: 'scatter',
    title: 'Scatter between realisations',
    description: 'Eight small bars in bending, with their mean curve and its band.',
    preset: 'small-bending',
    design: sweep('rotation', 8),
  },
  {
    name: 'tension-rate',
    title: 'Loading rate in tension',
    description: 'A small bar at 75, 100 and 125% of its rate.',
    preset: 'small-tension',
    design: sweep('strain', 3, { 'loading.rate': [3000, 4000, 5000] }),
  },
  {
    name: 'bending-rate',
    title: 'Loading rate in bending',
    description: 'A small bar at 75, 100 and 125% of its rate.',
    preset: 'small-bending',
    design: sweep('rotation', 3, { 'loading.rate': [3000, 4000, 5000] }),
  },
  {
    name: 'size-effect',
    title: 'Size effect',
    description: 'Bars of 0.5 × 1.5 and 1 × 3 µm in bending.',
    preset: 'small-bending',
    design: sweep('rotation', 6, { 'specimen.width': [0.5, 1], 'specimen.length': [1.5, 3] }),
  },
  {
    name: 'cut-off',
    title: 'Cut-off speed',
    description: '20 and 80 m/s, with the same longest glide in a step.',
    preset: 'small-bending',
    design: sweep('rotation', 2, { 'glide.maxSpeed': [20, 80], 'glide.timeStep': [0.5, 0.125] }),
  },
  {
    name: 'paper-tension-rate',
    title: 'Loading rate in tension, as in the paper',
    description: 'Fig. 6.',
    preset: 'paper-tension',
    design: sweep('strain', 1, { 'loading.rate': [375, 500, 625] }),
  },
  {
    name: 'paper-bending-rate',
    title: 'Loading rate in bending, as in the paper',
    description: 'Fig. 8.',
    preset: 'paper-bending',
    design: sweep('rotation', 1, { 'loading.rate': [375, 500, 625] }),
  },
  {
    name: 'paper-size-effect',
    title: 'Size effect, as in the paper',
    description: 'Bars of 4 × 12 and 8 × 24 µm (Fig. 10).',
    preset: 'paper-large',
    design: sweep('rotation', 3, { 'specimen.width': [4, 8], 'specimen.length': [12, 24] }),
  },
  {
    name: 'paper-cut-off',
    title: 'Cut-off speed, as in the paper',
    description: '20 to 160 m/s (Fig. 12).',
    preset: 'paper-bending',
    design: sweep('rotation', 1, {
      'glide.maxSpeed': [20, 40, 80, 160],
      'glide.timeStep': [0.5, 0.25, 0.125, 0.0625],
    }),
  },
  {
    name: 'paper-time-step',
    title: 'Time step, as in the paper',
    description: 'Table 1.',
    preset: 'paper-bending',
    design: sweep('rotation', 1, { 'glide.timeStep': [0.5, 0.25, 0.125] }),
  },
];
