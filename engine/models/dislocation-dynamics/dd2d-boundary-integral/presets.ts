import type { Preset } from '../../../declaration/model';
import type { Input } from './schema';

const small = { kind: 'bar', width: 1, length: 3 } as const;
const [cos, sin] = [0.5, Math.sqrt(0.75)];

/** A dipole that has slipped 2.5 µm of a plane at 60°, in the paper's bar. */
export const DIPOLE: Input = {
  defects: { sourceDensity: 0 },
  placed: {
    dislocations: [
      { position: [0.5 - cos, -sin], strength: -1, pinned: true },
      { position: [0.5 + 1.5 * cos, 1.5 * sin], strength: 1, pinned: true },
    ],
  },
  loading: { stress: 40 },
};

export const presets: Preset<Input>[] = [
  {
    name: 'bending',
    title: 'Bending',
    description:
      'A 2 × 6 µm crystal with 202 sources. Dislocations of one sign gather about its neutral axis.',
    parameters: {
      specimen: { kind: 'bar', width: 2, length: 6, load: 'bending' },
      loading: { stress: 125, rate: 1500 },
    },
  },
  {
    name: 'small-bending',
    title: 'Bending of a small bar',
    description: 'A 1 × 3 µm crystal with 50 sources, bent to 2.5 times the reference moment.',
    parameters: { specimen: { ...small, load: 'bending' }, loading: { stress: 125, rate: 4000 } },
  },
  {
    name: 'small-tension',
    title: 'Tension of a small bar',
    description: 'The same crystal, pulled along its length.',
    parameters: { specimen: small, loading: { stress: 125, rate: 4000 } },
  },
  {
    name: 'notched',
    title: 'Notched bar',
    description: 'A polygon with a V-notch in tension. The stress is singular at the root of the notch.',
    parameters: {
      specimen: {
        kind: 'polygon',
        corners: [
          { position: [-1, -1.5], normal: [1, 1] },
          { position: [1, -1.5] },
          { position: [1, -0.3] },
          { position: [0.5, 0] },
          { position: [1, 0.3] },
          { position: [1, 1.5], normal: [1, 1] },
          { position: [-1, 1.5] },
        ],
      },
      loading: { stress: 85, rate: 2000 },
    },
  },
  {
    name: 'paper-bending',
    title: 'Bending, as in the paper',
    description: 'The 4 × 12 µm bar with 808 sources, to twice the reference moment (Table 1).',
    parameters: { specimen: { kind: 'bar', load: 'bending' } },
  },
  {
    name: 'paper-tension',
    title: 'Tension, as in the paper',
    description: 'The 4 × 12 µm bar, to the stress of the paper’s Section 5.4.',
    parameters: { loading: { stress: 83 } },
  },
  {
    name: 'paper-large',
    title: 'Bending of the larger bar',
    description: 'The 8 × 24 µm bar with 3231 sources, which is softer (Fig. 10).',
    parameters: { specimen: { kind: 'bar', width: 8, length: 24, load: 'bending' }, loading: { stress: 85 } },
  },
  {
    name: 'convergence',
    title: 'Convergence with the panels',
    description: 'The error of the strain round a dipole as all panels are halved (as Fig. 11).',
    parameters: {
      ...DIPOLE,
      task: { kind: 'convergence' },
      solver: { divisions: 4, tolerance: 1e-13, sumTolerance: 1e-15 },
    },
  },
  {
    name: 'timing',
    title: 'Cost of the sums',
    description: 'CPU time and error of the multipole sums from 1000 to 32 000 points (as Fig. 5).',
    parameters: { defects: { sourceDensity: 0 }, task: { kind: 'timing', levels: 6 } },
  },
];
