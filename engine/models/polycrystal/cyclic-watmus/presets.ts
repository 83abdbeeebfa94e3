import type { Preset } from '../../../declaration/model';
import type { Input } from './schema';

// prettier-ignore
const EIGHT_GRAINS: [number, number, number][] = [
  [0, 0, 0], [0, 45, 0], [30, 90, 0], [60, 30, 20], [90, 60, 40], [120, 75, 10], [150, 15, 50], [200, 50, 30],
];

/** 500 ± 350 MPa on a cube of Ti-6Al. */
export function cube(grains: number, divisions: number, samples: number, count: number): Input {
  return {
    geometry: {
      source: 'bricks',
      grains: [grains, grains, grains],
      divisions,
      orientations: grains === 2 ? EIGHT_GRAINS : [],
    },
    conditions: { loads: [{ kind: 'traction', value: 500 }] },
    cycle: { mean: 1, amplitude: 0.7, samples, count },
    solver: { fBar: false },
  };
}

export function bar(count: number, integration: Input['integration'] = {}): Input {
  return {
    geometry: { source: 'bar' },
    cycle: { count },
    integration: { startCycles: 5, forceTolerance: 1e-3, selection: 'rate', threshold: 1e-6, ...integration },
  };
}

export const presets: Preset<Input>[] = [
  {
    name: 'eight-grains',
    title: 'Eight grains, 1000 cycles',
    description: 'Ti-6Al ratchets under 500 ± 350 MPa, and its soft grains shed load to the hard ones.',
    parameters: cube(2, 1, 32, 1000),
  },
  {
    name: 'cube-paper',
    title: '27 grains, paper size',
    description: '729 bricks and 128 samples in a cycle. The orientations are random.',
    parameters: cube(3, 3, 128, 1000),
  },
  {
    name: 'dwell',
    title: 'Dwell fatigue',
    description: 'A hard grain between soft ones takes up their load over 500 dwells of 90 s.',
    parameters: {
      geometry: {
        source: 'bricks',
        grains: [3, 1, 1],
        divisions: 2,
        box: [15, 5, 5],
        orientations: [
          [0, 45, 0],
          [0, 0, 0],
          [0, 45, 0],
        ],
      },
      conditions: { loads: [{ kind: 'traction', value: 780 }] },
      cycle: { waveform: 'dwell', mean: 0.55, amplitude: 0.45, period: 120, samples: 16, count: 500 },
      output: { profileAxis: 'x' },
    },
  },
  {
    name: 'bar',
    title: 'Reversed bar',
    description: 'The paper’s bar over 2000 cycles, beside cycle-by-cycle integration.',
    parameters: bar(2000, { compare: true }),
  },
  {
    name: 'bar-paper',
    title: 'Reversed bar, as in Table 5',
    description:
      'Jumps double up to 25 cycles. Vary the largest jump and the threshold for the rest of the table.',
    parameters: bar(2000, { compare: true, control: 'none', mostCycles: 25 }),
  },
  ...(['linear', 'cubic'] as const).map((method) => ({
    name: `bar-${method}`,
    title: `Bar by ${method} extrapolation`,
    description:
      'Jumps of 100 cycles without an equilibrium solve, over 5000 cycles, beside cycle-by-cycle integration. It shows how extrapolation fails.',
    parameters: bar(5000, { method, compare: true, mostCycles: 100 }),
  })),
];
