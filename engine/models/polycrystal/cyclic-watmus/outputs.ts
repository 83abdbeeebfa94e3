import {
  named,
  type Outputs,
  type Plot,
  type Quantity,
  type SeriesOutput,
} from '../../../declaration/outputs';
import type { Mesh } from '../../../fem/mesh';
import { LOAD_COLUMNS, specimenLayer } from '../cpfe-core/outputs';

const CYCLE = named('cycle', 'Cycle');

const BAR = [
  ...[1, 2].map((element) => named(`resistance_${element}`, `Resistance of element ${element}`, 'MPa')),
  ...[1, 2].map((element) => named(`plastic_strain_${element}`, `Plastic strain of element ${element}`)),
  named('middle_displacement', 'Displacement of the middle node'),
];
const SOLID = [
  LOAD_COLUMNS[0],
  named('plastic_strain', 'Mean Fp − 1 along the load'),
  named('resistance', 'Mean resistance of the first system', 'MPa'),
  named('back_stress', 'Largest back stress', 'MPa'),
  named('largest_slip', 'Largest cumulative slip'),
];
const COST = [
  named('jump', 'Jump', 'cycles'),
  named('evolving', 'Evolving coefficients'),
  named('sweeps', 'Sweeps through a cycle'),
  named('coarse_steps', 'Jumps taken'),
];
const COMPARISON = [
  named('state_error', 'Largest error of a state variable, over its scale'),
  named('loop_error', 'Relative error of the displacements in the cycle'),
  named('speed_up', 'Speed-up'),
];

/** `shape` is that of a solid's elements, and nothing for the bar. */
export function declareOutputs(shape: Mesh['shape'] | undefined, compare: boolean): Outputs {
  const states = shape ? SOLID : BAR;
  const exact = compare
    ? states.map(({ name, label, unit }) => named(`${name}_reference`, `${label}, cycle by cycle`, unit))
    : [];
  const against = ({ name, label }: Quantity): Plot => ({
    title: label,
    x: 'cycle',
    y: [name, ...exact.map((column) => column.name).filter((other) => other === `${name}_reference`)],
  });
  const cycles: SeriesOutput = {
    name: 'cycles',
    label: 'At the start of each cycle',
    columns: [CYCLE, ...states, ...COST, ...exact, ...(compare ? COMPARISON : [])],
    plots: [...states, ...COST.slice(0, 2), ...(compare ? COMPARISON : [])].map(against),
  };
  const within = [
    named('strain', 'Axial strain'),
    named('stress', 'Axial stress', 'MPa'),
    ...(shape ? LOAD_COLUMNS.slice(0, 2) : BAR.slice(2, 4)),
  ];
  const loops: SeriesOutput = {
    name: 'loops',
    label: 'Rebuilt cycles',
    columns: [CYCLE, named('time_s', 'Time within the cycle', 's'), ...within],
    plots: [
      { title: 'Loops', x: 'strain', y: ['stress'], by: 'cycle' },
      { title: within[2].label, x: 'time_s', y: [within[2].name], by: 'cycle' },
    ],
  };
  const profiles: SeriesOutput = {
    name: 'profiles',
    label: 'Stress along a line',
    columns: [CYCLE, named('position', 'Position', 'µm'), named('stress', 'Stress along the load', 'MPa')],
    plots: [{ title: 'Stress along a line', x: 'position', y: ['stress'], by: 'cycle' }],
  };
  return {
    scalars: cycles.columns,
    series: [cycles, loops, ...(shape ? [profiles] : [])],
    tables: [],
    fields: [],
    ...(shape && { layers: [specimenLayer(shape)] }),
  };
}

const [solid, bar] = [declareOutputs('hexahedron', true), declareOutputs(undefined, true)];
const merged = (a: Quantity[], b: Quantity[]): Quantity[] => [
  ...a,
  ...b.filter(({ name }) => !a.some((other) => other.name === name)),
];

export const outputs: Outputs = {
  ...solid,
  scalars: merged(solid.scalars, bar.scalars),
  series: solid.series.map((series, index) => ({
    ...series,
    columns: merged(series.columns, bar.series[index]?.columns ?? []),
  })),
};
