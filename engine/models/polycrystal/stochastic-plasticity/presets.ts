import type { Preset, ReadyStudy } from '../../../declaration/model';
import { triangleDirections } from '../../../studies/standard-triangle';
import type { Input } from './schema';

export const along = (
  axis: [number, number, number],
  rate: number,
): NonNullable<Input['loading']>['control'] => ({ kind: 'uniaxial', axis, rate });

export const SYMMETRY_BREAKING = {
  loading: { control: along([1, 0, 1], 1e-2), strain: 0.03 },
  solver: { mode: 'one-system', fluctuation: 5e-5, runs: 400, strainStep: 1e-4 },
  output: { rows: 150, window: 1 / 3 },
} satisfies Input;

export const EULER_LIMIT = {
  loading: { control: along([1, 0, 1], 1e-3), strain: 0.01 },
  solver: { fluctuation: 1e-4, strainStep: 1e-7, eulerLimit: true },
  output: { rows: 20 },
} satisfies Input;

const SWEEP = { solver: { fluctuation: 5e-5 }, output: { rows: 40 } };

export const presets: Preset<Input>[] = [
  {
    name: 'tungsten',
    title: 'Tungsten along [001]',
    description: '100 runs at 500 K, with their scatter, beside both deterministic solvers.',
    parameters: {},
  },
  {
    name: 'symmetry-breaking',
    title: 'Symmetry breaking along [101]',
    description: 'One of four equally loaded systems takes all the slip, far below the symmetric curve.',
    parameters: SYMMETRY_BREAKING,
  },
];

const PROOF_STRESSES = [{ y: ['yield_stress', 'yield_euler'] }];

export const studies: ReadyStudy<Input>[] = [
  {
    name: 'fluctuations',
    title: 'Size of the fluctuations',
    description: 'Curves and cost for Δε* from 10⁻⁶ to 10⁻³.',
    parameters: { solver: { runs: 20 } },
    design: {
      kind: 'sweep',
      factors: [{ path: 'solver.fluctuation', scale: 'log', from: 1e-6, to: 1e-3, count: 4 }],
      result: 'events',
    },
  },
  {
    name: 'temperatures',
    title: 'Temperature',
    description: 'Proof stress from 300 to 800 K at 0.01/s.',
    parameters: { ...SWEEP, loading: { control: along([0, 0, 1], 1e-2) } },
    design: {
      kind: 'sweep',
      factors: [{ path: 'loading.temperature', scale: 'linear', from: 300, to: 800, count: 6 }],
      plots: PROOF_STRESSES,
    },
  },
  {
    name: 'rates',
    title: 'Strain rate',
    description: 'Proof stress from 10⁻⁴ to 0.1/s, with a fitted power law.',
    parameters: SWEEP,
    design: {
      kind: 'sweep',
      factors: [{ path: 'loading.control.rate', scale: 'log', from: 1e-4, to: 0.1, count: 4 }],
      result: 'yield_stress',
    },
  },
  {
    name: 'orientations',
    title: 'Orientation',
    description: 'Proof stress over the standard triangle.',
    parameters: { ...SWEEP, loading: { strain: 0.01 }, output: { rows: 10 } },
    design: {
      kind: 'sweep',
      factors: [{ path: 'loading.control.axis', scale: 'list', values: triangleDirections(6) }],
      result: 'yield_stress',
    },
  },
  {
    name: 'cost',
    title: 'Cost against temperature',
    description: 'Events beside the steps that forward Euler needs, along [101].',
    parameters: EULER_LIMIT,
    design: {
      kind: 'sweep',
      factors: [{ path: 'loading.temperature', scale: 'list', values: [300, 600, 800, 1000] }],
      plots: [{ y: ['events', 'euler_steps'] }],
    },
  },
];
