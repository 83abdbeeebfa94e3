import {
  named,
  namesOf,
  scalarField,
  type Outputs,
  type Quantity,
  type SeriesOutput,
} from '../../../declaration/outputs';
import { TIME_UNIT, type Parameters } from './schema';

const x = named('x', 'Position', 'b');
const strain = named('strain', 'Applied strain g');
const density = named('density', 'Dislocation density α', '1/b');
const distortion = named('distortion', 'Plastic distortion φ');
const position = named('peak_position', 'Peak position', 'b');
const velocity = named('peak_velocity', 'Velocity of the peak', 'Vₛ');
const speed = named('peak_velocity_m_per_s', 'Velocity of the peak', 'm/s');
const height = named('peak_density', 'Peak density', '1/b');
const content = named('burgers_content', 'Burgers content ∫α dx');
const fields = [density, distortion, named('stress', 'Shear stress τ', 'MPa')];

export const peak: SeriesOutput = {
  name: 'peak',
  label: 'Motion of the peak',
  columns: [
    named('time', 'Time', TIME_UNIT),
    named('time_ps', 'Time', 'ps'),
    strain,
    position,
    velocity,
    speed,
    height,
    content,
  ],
  plots: [
    { title: 'Velocity against time', x: 'time', y: [velocity.name] },
    { title: 'Velocity against strain', x: 'strain', y: [velocity.name] },
    { title: 'Position', x: 'time', y: [position.name] },
    { title: 'Strain history', x: 'time', y: ['strain'] },
  ],
};

const single: Outputs = {
  scalars: [
    ...[position, speed, height, named('midpoint', 'Position where φ is halfway', 'b'), content, velocity],
    named('centroid', 'Centroid of α', 'b'),
    named('extreme_density', 'Extremum of the polynomial α', '1/b'),
    named('extreme_position', 'Position of that extremum', 'b'),
  ],
  series: [peak],
  tables: [
    {
      name: 'profile',
      label: 'Profile at the vertices',
      columns: [x, ...fields],
      plots: fields.map(({ name, label }) => ({ title: label, x: 'x', y: [name] })),
    },
  ],
  fields: fields.map(scalarField),
};

/** The name of a degree's columns. Degree 0 stands for finite differences. */
export const methodName = (degree: number): string => (degree > 0 ? `p${degree}` : 'fd');

export function comparedDegrees({ scheme, degree }: Parameters['solver']): number[] {
  return scheme === 'finite-difference'
    ? [0]
    : [...Array.from({ length: degree }, (_, index) => index + 1), 0];
}

function convergence(degrees: number[]): Outputs {
  const size = named('size', 'Element size h', 'b');
  const each = (name: string, label: string): Quantity[] =>
    degrees.map((p) =>
      named(`${name}_${methodName(p)}`, `${label} (${p > 0 ? `p = ${p}` : 'finite differences'})`),
    );
  const series = (name: string, label: string, word: string, logY: boolean): SeriesOutput => {
    const groups = [each(`density_${word}`, `${label} of α`), each(`distortion_${word}`, `${label} of φ`)];
    const plots = groups.map((group, at) => ({
      title: `${label} of ${'αφ'[at]}`,
      x: 'size',
      y: namesOf(group),
      logX: true,
      logY,
    }));
    return { name, label, columns: [size, ...groups.flat()], plots };
  };
  const orders = series('orders', 'Observed order', 'order', false);
  const errors = series('convergence', 'L² error', 'error', true);
  return { scalars: orders.columns.slice(1), series: [errors, orders], tables: [], fields: [] };
}

export function outputsOf({ study, solver }: Parameters): Outputs {
  return study.kind === 'single' ? single : convergence(comparedDegrees(solver));
}

const all = [single, convergence([1, 2, 3, 0])];
export const outputs: Outputs = {
  scalars: all.flatMap((each) => each.scalars),
  series: all.flatMap((each) => each.series),
  tables: all.flatMap((each) => each.tables),
  fields: all.flatMap((each) => each.fields),
};
