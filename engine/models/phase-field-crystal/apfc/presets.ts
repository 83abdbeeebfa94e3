import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import type { schema } from './schema';

type Input = z.input<typeof schema>;

/** Relaxes layers in a box of side `halves` π with momentum, on `points` along each side. */
export function decayStudy(
  lattice: 'triangular' | 'bcc',
  halves: number,
  points: number,
  iterations: number,
): Input {
  const slab = lattice === 'bcc';
  return {
    geometry: { start: 'layers', side: halves * Math.PI, slab },
    material: { lattice },
    time: { end: 1.2 * iterations, step: 1.2 },
    solver: { points: slab ? [points, 1, points] : [points, points, 1], momentum: 0.98 },
    output: {
      records: 20,
      fieldFrames: 2,
      ...(slab
        ? { elasticity: 'anisotropic' }
        : { zoom: { centre: [(halves * Math.PI) / 4, (halves * Math.PI) / 4] } }),
    },
  };
}

export function networks(points: number, end: number, step = 1): Input {
  return {
    geometry: { start: 'layers', side: 60 * Math.PI },
    material: { lattice: 'bcc' },
    time: { end, step },
    solver: { points: [points, points, points] },
    output: { records: 15, fieldFrames: 3, elasticity: 'anisotropic' },
  };
}

export const presets: Preset<Input>[] = [
  {
    name: 'edge-dislocations',
    title: 'Four edge dislocations',
    description: 'Their cores and strain in the triangular lattice, beside classical elasticity.',
    parameters: {},
  },
  {
    name: 'rotated-grain',
    title: 'A rotated grain shrinks',
    description: 'A disc turned by 5° is bounded by a ring of dislocations, which moves inwards.',
    parameters: { geometry: { start: 'nuclei' }, time: { end: 4000 }, solver: { spacing: 2.8 } },
  },
  {
    name: 'decay',
    title: 'Far-field decay',
    description: 'The strain falls as 1/r, and its gap to elasticity as 1/r².',
    parameters: decayStudy('triangular', 320, 256, 800),
  },
  {
    name: 'bcc-networks',
    title: 'BCC misfit networks',
    description: 'Two square networks of edge dislocations on 48³ points.',
    parameters: networks(48, 150),
  },
  {
    name: 'bcc-decay',
    title: 'Far-field decay in BCC',
    description: 'Straight dislocations in a slab, beside anisotropic elasticity.',
    parameters: decayStudy('bcc', 160, 128, 800),
  },
  {
    name: 'paper-edge-dislocations',
    title: "The paper's 2D case, as printed",
    description: 'With τ = 1/3, on 256² points to t = 1000. The crystal melts slowly from its cores.',
    parameters: {
      material: { tau: 1 / 3 },
      time: { end: 1000, step: 0.1 },
      solver: { points: [256, 256, 1] },
    },
  },
  {
    name: 'paper-decay',
    title: "The paper's decay study",
    description: 'A box of side 640π on 768² points.',
    parameters: decayStudy('triangular', 640, 768, 1000),
  },
  {
    name: 'paper-bcc-networks',
    title: "The paper's BCC networks",
    description: 'With τ = 1/3, on 128³ points to t = 300.',
    parameters: { ...networks(128, 300, 0.1), material: { lattice: 'bcc', tau: 1 / 3 } },
  },
  {
    name: 'paper-bcc-decay',
    title: "The paper's BCC decay study, in a slab",
    description: 'A box of side 640π on 512 × 1 × 512 points.',
    parameters: decayStudy('bcc', 640, 512, 1000),
  },
];
