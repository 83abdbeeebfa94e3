import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import { IN100 } from './materials';
import type { schema } from './schema';

/** The paper's loads: L = diag(0, 1, −1) and diag(½, ½, −1), times 10⁻³/s. */
export const PLANE_STRAIN = {
  type: 'ramp',
  mode: 'plane-strain',
  axis: 'y',
  secondAxis: 'z',
  strain: 0.02,
  steps: 20,
} as const;
export const COMPRESSION = {
  type: 'ramp',
  mode: 'axisymmetric',
  axis: 'z',
  strain: -0.02,
  steps: 20,
} as const;

/** To half the height: a true strain of ln 2. */
export const ROLLING = { ...PLANE_STRAIN, strain: 0.693, steps: 70 };
export const UPSETTING = { ...COMPRESSION, strain: -0.693, steps: 70 };

/** A ramp to the amplitude, then three loops, in steps of the given strain. */
export function threeLoops(amplitude: number, step = 2.5e-4): z.input<typeof schema>['loading'] {
  const steps = Math.round(amplitude / step);
  return {
    segments: [
      { type: 'ramp', axis: 'z', strain: amplitude, steps },
      { type: 'cycle', axis: 'z', strainRange: -2 * amplitude, cycles: 3, stepsPerReversal: 2 * steps },
    ],
  };
}

const FINE = { source: 'voronoi', size: [32, 32, 32] } satisfies z.input<typeof schema>['geometry'];
const RIGID = { behaviour: 'viscoplastic', tolerance: 1e-3 } as const;

export const presets: Preset<z.input<typeof schema>>[] = [
  {
    name: 'tension',
    title: 'Tension of an aluminium polycrystal',
    description: '64 random grains on 32³ voxels, pulled to 1% strain.',
    parameters: { geometry: FINE },
  },
  {
    name: 'fatigue',
    title: 'Fatigue hot spots in IN100',
    description:
      'Three loops on 16³ voxels. The constants are illustrative; the amplitude of 0.7% and the rate are project choices.',
    parameters: { phases: [IN100], loading: threeLoops(0.007) },
  },
  {
    name: 'plane-strain',
    title: 'Plane strain to 2%',
    description: "The paper's first 3D case: 64 aluminium grains on 32³ voxels.",
    parameters: { geometry: FINE, loading: { segments: [PLANE_STRAIN] } },
  },
  {
    name: 'rolling',
    title: 'Rolling texture',
    description:
      'Plane strain to 50% reduction, rigid viscoplastic, on 16³ voxels. See the pole figures of the orientation.',
    parameters: { loading: { segments: [ROLLING] }, solver: RIGID },
  },
  {
    name: 'rolling-particles',
    title: 'Rolling texture, particle-in-cell',
    description: 'The same, with material points that move through the grid.',
    parameters: { loading: { segments: [ROLLING] }, solver: { ...RIGID, particles: true } },
  },
  {
    name: 'compression',
    title: 'Compression texture',
    description: 'Compression to 50% reduction, rigid viscoplastic, on 16³ voxels: a ⟨110⟩ fibre forms.',
    parameters: { loading: { segments: [UPSETTING] }, solver: RIGID },
  },
  {
    name: 'stiffness',
    title: 'Effective elastic constants',
    description: 'The 6 × 6 stiffness of 64 grains on 32³ voxels.',
    parameters: {
      geometry: FINE,
      loading: { segments: [{ type: 'ramp', strain: 0.001, steps: 1 }] },
      solver: { behaviour: 'elastic', tolerance: 1e-6 },
      output: { effectiveStiffness: true },
    },
  },
  {
    name: 'ten-grains-2d',
    title: 'Ten grains in 2D',
    description: "The paper's figure 1: columnar grains on 16² pixels, in plane strain to 2%.",
    parameters: {
      geometry: { source: 'voronoi', size: [16, 16, 1], grains: 10 },
      loading: { segments: [{ ...PLANE_STRAIN, axis: 'x', secondAxis: 'y' }] },
    },
  },
  {
    name: 'map-2d',
    title: 'A 128² map in tension',
    description: 'Columnar grains in place of an EBSD map. Import your own in the geometry step.',
    parameters: { geometry: { source: 'voronoi', size: [128, 128, 1] } },
  },
];
