import {
  named,
  namesOf,
  type Outputs,
  type Plot,
  type Quantity,
  type SeriesOutput,
} from '../../../declaration/outputs';
import { SLIP_SYSTEMS } from './crystal';

const perSystem = (name: string, label: string, unit: string): Quantity[] =>
  SLIP_SYSTEMS.map((system, index) => named(`${name}_${index + 1}`, `${label} ${system.name}`, unit));

const stresses = [
  named('stress', 'Ensemble mean', 'MPa'),
  named('stress_low', 'Mean less one deviation', 'MPa'),
  named('stress_high', 'Mean plus one deviation', 'MPa'),
  named('stress_first', 'First run', 'MPa'),
  named('stress_euler', 'Forward Euler', 'MPa'),
  named('stress_sequential', 'Sequential solver', 'MPa'),
];
const [densities, rates] = [
  perSystem('density', 'First run’s density on', 'µm⁻²'),
  perSystem('slip_rate', 'First run’s slip rate on', '1/s'),
];

const RESULTS = [
  named('yield_stress', '0.2% proof stress', 'MPa'),
  named('yield_deviation', 'Its standard deviation', 'MPa'),
  named('yield_euler', '0.2% proof stress by forward Euler', 'MPa'),
  named('mean_stress', 'Time-weighted mean stress in the window', 'MPa'),
  named('step_ratio', 'Mean δt ε̇/Δε* in the window'),
  named('clock_ratio', 'Strain over ε̇ times the time, in the window'),
  named('events', 'Events in a run'),
  named('leading_share', 'Leading system’s share of the slip'),
  named('leading_share_sequential', 'The same by the sequential solver'),
  named('density_euler', 'Mean density by forward Euler', 'µm⁻²'),
];
const EULER_LIMIT = [
  named('euler_step', 'Forward Euler’s largest step', 's'),
  named('euler_steps', 'Its steps'),
];

export function declareOutputs(eulerLimit = true): Outputs {
  const against = (title: string, columns: Quantity[]): Plot => ({ title, x: 'strain', y: namesOf(columns) });
  const curve: SeriesOutput = {
    name: 'curve',
    label: 'Stress and strain',
    columns: [
      named('strain', 'Strain'),
      named('time_s', 'Mean time', 's'),
      ...stresses,
      ...densities,
      ...rates,
    ],
    plots: [
      { ...against('Stress against strain', stresses), fromOrigin: true },
      against('Densities', densities),
      against('Slip rates', rates),
    ],
  };
  return {
    scalars: [...RESULTS, ...(eulerLimit ? EULER_LIMIT : [])],
    series: [curve],
    tables: [
      {
        name: 'time-steps',
        label: 'Time steps',
        columns: [named('step', 'δt ε̇/Δε*'), named('share', 'Share of the events')],
        plots: [{ title: 'Histogram of time steps', x: 'step', y: ['share'], logX: true }],
      },
      {
        name: 'leading-systems',
        label: 'Leading systems',
        columns: [named('system', 'System'), named('runs', 'Runs in which it slipped most')],
        plots: [{ title: 'Leading systems', x: 'system', y: ['runs'] }],
      },
    ],
    fields: [],
  };
}
