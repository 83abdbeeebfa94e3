import type { Preset } from '../../../declaration/model';
import type { Input } from './schema';

export const BICRYSTAL = {
  conditions: {
    supports: [
      { face: 'y0', directions: 'y' },
      { face: 'x0y0z0', directions: 'xyz' },
      { face: 'x0y0z1', directions: 'x' },
    ],
    loads: [{ face: 'y1', direction: 'y', kind: 'displacement', value: 0.012 }],
  },
} satisfies Input;

/** The ninth brick is at the corner (30, 30, 0). */
export const INCLUSION = {
  geometry: {
    source: 'bricks',
    grains: [3, 3, 3],
    box: [30, 30, 30],
    orientations: Array.from({ length: 27 }, (_, brick): [number, number, number] =>
      brick === 8 ? [0, 45, 30] : [0, 0, 0],
    ),
  },
  conditions: { loads: [{ kind: 'force', value: 533 }] },
  history: [
    { duration: 225, steps: 7 },
    { duration: 75, steps: 3 },
  ],
} satisfies Input;

function polycrystal(cells: number, grains: number, scales: number): Input {
  return {
    geometry: {
      source: 'voronoi',
      size: [cells, cells, cells],
      spacing: [124 / cells, 124 / cells, 124 / cells],
      grains,
    },
    conditions: { supports: [{ face: 'z0' }], loads: [{ kind: 'displacement', value: 3 }] },
    history: [{ duration: 600, steps: 30 }],
    enrichment: { scales, schedule: 'triggered', tolerance: 2e-3 },
  };
}

export const presets: Preset<Input>[] = [
  {
    name: 'bicrystal',
    title: 'Bicrystal',
    description:
      'A soft and a hard grain of Ti-6242 are pulled side by side. Two scales of enrichment gather at their boundary.',
    parameters: BICRYSTAL,
  },
  {
    name: 'bicrystal-paper',
    title: 'Bicrystal, paper size',
    description: 'Three scales, iterated in each increment.',
    parameters: { ...BICRYSTAL, enrichment: { scales: 3, schedule: 'iterate', tolerance: 1.5e-4 } },
  },
  {
    name: 'convergence',
    title: 'Convergence study',
    description:
      'Error and run time against unknowns for the bicrystal, adaptive beside uniform, against a reference at scale 2.',
    parameters: { ...BICRYSTAL, enrichment: { mode: 'study' } },
  },
  {
    name: 'inclusion',
    title: 'Creep around an inclusion',
    description: 'A soft cube in the corner of a hard crystal, under a force that is ramped and then held.',
    parameters: INCLUSION,
  },
  {
    name: 'inclusion-paper',
    title: 'Inclusion, paper size',
    description: 'The same with four scales.',
    parameters: { ...INCLUSION, enrichment: { scales: 4, tolerance: 1e-4 } },
  },
  {
    name: 'polycrystal',
    title: 'Polycrystal',
    description: '20 random grains in 1296 elements, clamped and pulled by 3 µm, with one scale.',
    parameters: polycrystal(6, 20, 1),
  },
  {
    name: 'polycrystal-paper',
    title: 'Polycrystal, paper size',
    description: '208 generated grains in 10,368 elements, with two scales.',
    parameters: polycrystal(12, 208, 2),
  },
];
