import type { Preset } from '../../../declaration/model';
import type { Input } from './schema';

export const NO_REACTIONS = { collinear: false, crossSlipRate: 0, glissileRate: 0 };

export function twoLoops(
  cells: [number, number, number],
  radius: number,
  offset: number,
  steps: number,
): Input {
  return {
    mesh: { cells },
    initial: { kind: 'loops', loops: [-offset, offset].map((y) => ({ centre: [0, y, 0], radius })) },
    material: { youngsModulus: 112.5, poissonRatio: 0.34, burgersVector: 0.25 },
    reactions: NO_REACTIONS,
    loading: { kind: 'speed', steps },
    output: { stepsPerRow: 1 },
  };
}

export const presets: Preset<Input>[] = [
  {
    name: 'two-loops',
    title: 'Two loops merge',
    description:
      'Two loops grow on one plane and annihilate where they meet. Both updates of the plastic distortion are shown.',
    parameters: twoLoops([20, 48, 18], 0.6, 1.1, 16),
  },
  {
    name: 'two-loops-paper',
    title: 'Two loops, paper size',
    description: 'The same in the paper’s box of 5 × 10 × 5.3 µm. The radii are illustrative.',
    parameters: twoLoops([40, 80, 30], 1, 2, 30),
  },
  {
    name: 'bulk',
    title: 'Steel in tension',
    description:
      'Random loops on all twelve systems of a 1 µm box relax, and are pulled along [001] at 2000/s.',
    parameters: {},
  },
  {
    name: 'bulk-paper',
    title: 'Steel in tension, paper size',
    description: '768,000 nodes, pulled at 20/s to 1.5%. It takes days, and can be stopped and resumed.',
    parameters: {
      mesh: { cells: [80, 80, 60], size: 0.0625 },
      initial: { kind: 'random-loops', count: 10, smallestRadius: 2, largestRadius: 6 },
      loading: { kind: 'strain-rate', rate: 20, steps: 1e8, relaxationSteps: 20000 },
      output: { stepsPerRow: 100 },
    },
  },
  {
    name: 'convergence',
    title: 'Convergence study',
    description:
      'Errors and observed orders of the transport and of the stress by both algorithms, for a wave of slip.',
    parameters: {
      mesh: { cells: [8, 8, 6], size: 0.25 },
      initial: { kind: 'wave' },
      reactions: NO_REACTIONS,
      loading: { kind: 'velocity', step: 1.875, steps: 2 },
      solver: { meshes: 3, tolerance: 1e-9 },
    },
  },
];
