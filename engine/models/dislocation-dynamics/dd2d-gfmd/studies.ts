import type { ReadyStudy } from '../../../declaration/model';
import { sweep } from '../dd2d-core/studies';

const PRESSURE = 'contact_pressure_MPa';
const METHODS = { 'solver.method': ['green', 'condensed-elements'] };

export const studies: ReadyStudy[] = [
  {
    name: 'scatter',
    title: 'Scatter between realisations',
    description: 'Eight layers under the small punch, with their mean curve and its band.',
    preset: 'punch',
    design: sweep(PRESSURE, 8),
  },
  {
    name: 'methods',
    title: 'Green’s functions against finite elements',
    description: 'Three realisations under the small punch, with each method.',
    preset: 'punch',
    design: sweep(PRESSURE, 3, METHODS),
  },
  {
    name: 'time-step',
    title: 'Time step',
    description: 'Shorter steps resolve the locks between slip systems, which hardens the layer.',
    preset: 'punch',
    design: sweep(PRESSURE, 3, { 'glide.timeStep': [2.5, 0.5, 0.1] }),
  },
  {
    name: 'paper-methods',
    title: 'Both methods, as in the paper',
    description: 'Three realisations at full size (Fig. 14).',
    preset: 'paper-punch',
    design: sweep(PRESSURE, 3, METHODS),
  },
];
