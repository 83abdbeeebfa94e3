import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import type { schema } from './schema';

export const presets: Preset<z.input<typeof schema>>[] = [
  {
    name: 'tension',
    title: 'Tension of an aluminium polycrystal',
    description: '64 random grains on 32³ voxels, pulled to 1% strain.',
    parameters: { geometry: { source: 'voronoi', size: [32, 32, 32] } },
  },
  {
    name: 'plane-strain',
    title: 'Plane strain to 2%',
    description: "The paper's first 3D case: 64 aluminium grains on 32³ voxels.",
    parameters: {
      geometry: { source: 'voronoi', size: [32, 32, 32] },
      loading: {
        segments: [
          { type: 'ramp', mode: 'plane-strain', axis: 'y', secondAxis: 'z', strain: 0.02, steps: 20 },
        ],
      },
    },
  },
  {
    name: 'cyclic',
    title: 'Three hysteresis loops',
    description: 'Aluminium on 16³ voxels, cycled by ±0.5%.',
    parameters: {
      loading: {
        segments: [
          { type: 'ramp', strain: 0.005, steps: 20 },
          { type: 'cycle', strainRange: -0.01, stepsPerReversal: 30 },
        ],
      },
    },
  },
];
