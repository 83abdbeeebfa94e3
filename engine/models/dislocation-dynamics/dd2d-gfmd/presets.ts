import type { Preset } from '../../../declaration/model';
import type { Input } from './schema';

export const PERFECT = { sourceDensity: 0, obstacleDensity: 0 };

/** A layer with nothing on its top. */
export const UNLOADED: Input = {
  layer: { nodes: 256 },
  indenter: { kind: 'none' },
  defects: PERFECT,
  loading: { kind: 'time' },
  output: { rows: 1 },
};

export const UNDULATED: Input = {
  ...UNLOADED,
  patches: [
    { kind: 'displacement', face: 'bottom', displacement: 0.05, waves: 1 },
    { kind: 'displacement', face: 'top', displacement: 0.1, waves: 1 },
    { kind: 'displacement', face: 'top', direction: 'x' },
  ],
};

export const PINNED: Input = {
  ...UNLOADED,
  placed: { dislocations: [{ position: [6, 3], strength: -1, pinned: true }] },
};

export const SINGLE_SOURCE: Input = {
  layer: { nodes: 256 },
  material: { burgers: 1 },
  defects: PERFECT,
  placed: { sources: [{ position: [6.5, 4.8] }] },
  loading: { kind: 'depth', depth: 10 },
};

export const presets: Preset<Input>[] = [
  {
    name: 'punch',
    title: 'Array of flat punches',
    description: 'A punch of 0.25 µm sinks 20 nm into a layer of 3 × 1.5 µm, and sends out bands of slip.',
    parameters: {
      layer: { period: 3, height: 1.5, nodes: 128 },
      indenter: { kind: 'flat', width: 0.25 },
      loading: { kind: 'depth', depth: 20 },
    },
  },
  {
    name: 'sinusoid',
    title: 'Sinusoid on a half-space',
    description: 'A frictionless wave is pressed in by a rising force, and the contact area grows.',
    parameters: {
      layer: { period: 4, height: 2, bottom: 'half-space' },
      indenter: { kind: 'sinusoid', amplitude: 20 },
      defects: { sourceDensity: 15, obstacleDensity: 15 },
      loading: { kind: 'pressure', pressure: 60 },
    },
  },
  {
    name: 'rough',
    title: 'Rough indenter',
    description: 'A self-affine profile touches a layer at a few asperities, which yield.',
    parameters: {
      layer: { period: 6, height: 2 },
      indenter: { kind: 'rough', shortest: 0.1 },
      defects: { sourceDensity: 15, obstacleDensity: 15 },
      loading: { kind: 'depth', depth: 25 },
    },
  },
  {
    name: 'single-source',
    title: 'One source',
    description:
      'Each dipole leaves a kink in the load curve (Fig. 12). The Burgers vector is four times the usual.',
    parameters: SINGLE_SOURCE,
  },
  {
    name: 'pinned',
    title: 'Pinned dislocation',
    description: 'One dislocation under a free top, with the step of its partner (Figs. 7 to 10).',
    parameters: PINNED,
  },
  {
    name: 'undulated',
    title: 'Undulated layer',
    description: 'An elastic layer whose faces are both displaced by a sine (Figs. 5 and 6).',
    parameters: UNDULATED,
  },
  {
    name: 'paper-punch',
    title: 'Flat punches, as in the paper',
    description:
      'A punch of 1 µm sinks 100 nm into 12 × 6 µm with 2160 sources and 2160 obstacles (Figs. 14 and 15).',
    parameters: {},
  },
  {
    name: 'paper-elements',
    title: 'The same with finite elements',
    description: 'The paper’s baseline, on 512 × 256 square elements.',
    parameters: { solver: { method: 'condensed-elements' } },
  },
];
