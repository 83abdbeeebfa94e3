import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import type { schema } from './schema';

type Input = z.input<typeof schema>;

export const COARSE_MESH = { core: 2, rings: 2, layers: 11 };
export const RESOLVED_CORE = { core: { kind: 'given', width: 2 } } as const;
export const AT_REST = { kind: 'shear', stress: 0, duration: 0 } as const;

/** The paper's two series of wires. */
export const DENSE = { density: 6e13, plasticStrain: 0.2, diameters: [150, 250, 500, 1000] };
export const SPARSE = { density: 1e11, plasticStrain: 0.02, diameters: [1000, 3000, 5000, 10_000] };

/** The paper's 0.3 ps suits the bursts of its thinnest wire. The solver shortens the step for those, and loops grow with the diameter. */
export const stepFor = (diameter: number): number => Math.min(Math.max(diameter / 500, 1), 5);

export function paperWire(
  { density, plasticStrain }: typeof DENSE,
  diameter: number,
  seed = 1,
  mesh?: typeof COARSE_MESH,
): Input {
  return {
    geometry: { kind: 'wire', diameter, sources: { density, seed }, mesh },
    loading: { kind: 'torsion', plasticStrain },
    solver: { timeStep: stepFor(diameter), imageInterval: 50 },
  };
}

const growing = (alpha: number): Preset<Input> => ({
  name: `loop-alpha-${alpha}`.replace('.', '-'),
  title: `A loop at α = ${alpha}`,
  description: `A resolved loop of radius 150 b under ${alpha} times its mean self-stress (Fig. 6).`,
  parameters: {
    geometry: { kind: 'infinite' },
    material: RESOLVED_CORE,
    loading: { kind: 'shear', stress: alpha, duration: 15 },
    output: { gridPoints: 96 },
  },
});

export const presets: Preset<Input>[] = [
  {
    name: 'wire',
    title: 'Thin wire, coarse mesh',
    description: 'A 150 nm copper wire with six sources, twisted to 0.15% plastic strain on 220 bricks.',
    parameters: {
      geometry: { kind: 'wire', sources: { seed: 2 }, mesh: COARSE_MESH },
      loading: { kind: 'torsion', plasticStrain: 0.15 },
      solver: { imageInterval: 10 },
    },
  },
  {
    name: 'wire-150',
    title: '150 nm wire',
    description:
      'The paper’s thinnest wire, on its mesh: nucleation controls the strength (Figs. 8a, 10a, 11a).',
    parameters: paperWire(DENSE, 150),
  },
  {
    name: 'wire-1000',
    title: '1000 nm wire',
    description: 'With 263 sources, whose loops meet each other (Figs. 10c, 11c, 12).',
    parameters: paperWire(DENSE, 1000),
  },
  {
    name: 'sparse-wire',
    title: '5 µm wire with few sources',
    description: 'At 10¹¹ /m², to 0.02% plastic strain (Fig. 8c).',
    parameters: paperWire(SPARSE, 5000),
  },
  {
    name: 'ring',
    title: 'Self-stress of a ring',
    description: 'A resolved shear ring of radius 150 b, with 1096 monopoles (Fig. 5).',
    parameters: {
      geometry: { kind: 'infinite', monopoles: 1096 },
      material: RESOLVED_CORE,
      loading: AT_REST,
      output: { gridPoints: 96 },
    },
  },
  ...[1, 1.25, 1.5].map(growing),
  {
    name: 'cube',
    title: 'Loop in a free cube',
    description: 'The image stress on a large loop, with 6³ quadratic bricks.',
    parameters: {
      geometry: { kind: 'cube' },
      material: { core: { kind: 'given', width: 100 } },
      loading: AT_REST,
      output: { gridPoints: 40 },
    },
  },
  {
    name: 'fine-cube',
    title: 'Loop in a free cube, fine mesh',
    description: 'The same with the paper’s 16³ bricks (Fig. 7).',
    parameters: {
      geometry: { kind: 'cube', mesh: { divisions: 16 } },
      material: { core: { kind: 'given', width: 100 } },
      loading: AT_REST,
      output: { gridPoints: 40 },
    },
  },
];
