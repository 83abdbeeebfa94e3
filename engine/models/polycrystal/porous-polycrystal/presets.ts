import type { z } from 'zod';
import type { Preset, ReadyStudy } from '../../../declaration/model';
import { STRESS_DIRECTIONS, stressRatioLoad } from './members';
import { TENSION, type schema } from './schema';

type Input = z.input<typeof schema>;

export function porousCell(
  cells: number,
  more: { grains?: number; voids?: number; porosity?: number } = {},
): Input['geometry'] {
  return {
    source: 'voronoi',
    size: [cells, cells, cells],
    grains: 8,
    voids: 8,
    placement: 'inside-grains',
    ...more,
  };
}

export const HYDROSTATIC = { ...TENSION, mode: 'hydrostatic' } as const;

export const presets: Preset<Input>[] = [
  {
    name: 'tension',
    title: 'Tension of swollen steel',
    description: 'Eight grains with eight voids, 4% porosity, on 32³ voxels, beside the analytical law.',
    parameters: {},
  },
  {
    name: 'analytical',
    title: 'The analytical law',
    description:
      'Instant: the curve at 4% porosity, stiffness and strength against swelling, and both strength loci.',
    parameters: { method: { type: 'analytical' } },
  },
  {
    name: 'hydrostatic',
    title: 'Hydrostatic tension',
    description: 'The same cell under pressure alone.',
    parameters: { loading: { segments: [HYDROSTATIC] } },
  },
  {
    name: 'mixed',
    title: 'Pressure with shear',
    description: 'The same cell with a shear stress equal to the hydrostatic one.',
    parameters: { loading: stressRatioLoad('shear-stress', 1) },
  },
  {
    name: 'single-void',
    title: 'One void in a crystal',
    description: 'A [001] crystal with a central void, on 32³ voxels.',
    parameters: { geometry: { source: 'inclusion' } },
  },
  {
    name: 'dense',
    title: 'Dense steel',
    description: '64 grains without voids, on 32³ voxels: the curve that τ₀ is fitted to.',
    parameters: { geometry: porousCell(32, { grains: 64, voids: 0 }) },
  },
  {
    name: 'calibration',
    title: 'Calibrate the analytical law',
    description: 'Fits τ₀ and q to a dense cell and two porous ones.',
    parameters: { method: { type: 'calibration' } },
  },
  {
    name: 'paper-resolution',
    title: "The paper's resolution (long)",
    description: '8 grains and 64 voids of 1310 voxels each, on 128³ voxels.',
    parameters: { geometry: porousCell(128, { voids: 64 }), output: { fieldFrames: 3 } },
  },
];

const BOTH = ['peak_stress', 'youngs_modulus'].map((name) => ({ y: [name, `analytical_${name}`] }));

export const studies: ReadyStudy<Input>[] = [
  {
    name: 'realisations',
    title: 'Three realisations',
    description: 'How much the result depends on the random cell.',
    design: { kind: 'sweep', realisations: 3 },
  },
  {
    name: 'grain-count',
    title: 'Number of grains',
    description: 'Dense cells of 8, 64 and 512 grains.',
    preset: 'dense',
    design: {
      kind: 'sweep',
      factors: [{ path: 'geometry.grains', scale: 'log', from: 8, to: 512, count: 3 }],
      plots: BOTH,
    },
  },
  {
    name: 'porosity',
    title: 'Porosity',
    description: 'Strength and stiffness at 2%, 4% and 8% porosity, beside the analytical law.',
    design: {
      kind: 'sweep',
      factors: [{ path: 'geometry.porosity', scale: 'list', values: [0.02, 0.04, 0.08] }],
      plots: BOTH,
    },
  },
  {
    name: 'resolution',
    title: 'Resolution of a void',
    description: 'One void on 16³, 24³ and 32³ voxels.',
    preset: 'single-void',
    design: { kind: 'grid-convergence', factors: [0.5, 0.75, 1] },
  },
  {
    name: 'locus',
    title: 'Full-field strength locus',
    description: 'Five axisymmetric stress states, from tension to pure pressure.',
    parameters: { loading: stressRatioLoad('lateral-stress', 0) },
    design: {
      kind: 'sweep',
      factors: [
        {
          path: 'loading.segments.0.direction',
          scale: 'list',
          values: [0, 0.5, 0.7, 0.85, 1].map(STRESS_DIRECTIONS['lateral-stress']),
        },
      ],
      plots: [{ x: 'mean_stress', y: ['equivalent_stress'] }],
    },
  },
];
