/** The acceptance checks of the FFT core, run through this model. */
import type { z } from 'zod';
import { DEGREE } from '../../../crystal/orientation';
import { absolute, atMost, relative, type Check } from '../../../declaration/check';
import { buildMicrostructure } from '../../../microstructure/build';
import { geometrySchema } from '../../../microstructure/geometry';
import { drawGrains } from '../../../microstructure/voronoi';
import { seededRandom } from '../../../numerics/random';
import { simulate } from '../../../run/simulate';
import { schemeLabels, type CoreSettings } from '../fft-core/settings';
import { polycrystalFft } from './model';
import type { schema } from './schema';

type Input = z.input<typeof schema>;

const FIXED_GEOMETRY = { latticeRotation: false, cellStretch: false } as const;
const OPERATORS = ['rotated', 'continuous'] as const;

/** Gives entry (i, j) of the effective stiffness in Voigt's notation, in MPa. */
async function stiffnessOf(
  cell: Input,
  operator: CoreSettings['operator'],
): Promise<(i: number, j: number) => number> {
  const run = await simulate(polycrystalFft, {
    ...cell,
    loading: { segments: [{ type: 'hold', steps: 1 }] },
    solver: { behaviour: 'elastic', tolerance: 1e-9, operator },
    output: { effectiveStiffness: true },
  });
  return (i, j) => run.column('effective-stiffness', `c_i${j}_MPa`)[i - 1];
}

const LAMINATE: Input = {
  geometry: { source: 'laminate', size: [4, 4, 16], layers: [{ phase: 1 }, { phase: 2 }] },
  phases: [70_000, 700_000].map((youngsModulus) => ({
    kind: 'crystal',
    elasticity: { symmetry: 'isotropic', youngsModulus, poissonRatio: 0.3 },
  })),
};

/** Across the layers the compliances add, and along them the stiffnesses: 171 328.7, 48 951.05 and 148 076.9 MPa. */
const HARMONIC_MEAN = 2 / (1 / 70_000 + 1 / 700_000);
const LAMINATE_STIFFNESS = [
  [3, (HARMONIC_MEAN * 0.7) / (1.3 * 0.4)],
  [4, HARMONIC_MEAN / 2.6],
  [6, (70_000 + 700_000) / 2 / 2.6],
];

const COPPER: Input = {
  phases: [{ kind: 'crystal', elasticity: { symmetry: 'cubic', c11: 168_400, c12: 121_400, c44: 75_400 } }],
};

/** The fourth increment of tension on porous irradiated steel: its stress, and its applications of Γ. */
async function porousSteel(scheme: CoreSettings['scheme']): Promise<{ stress: number; iterations: number }> {
  const run = await simulate(polycrystalFft, {
    geometry: { source: 'voronoi', grains: 4, voids: 2, porosity: 0.08 },
    phases: [
      {
        kind: 'crystal',
        elasticity: { symmetry: 'cubic', c11: 199_000, c12: 136_000, c44: 105_000 },
        plasticity: {
          law: 'overstress',
          families: [{ referenceRate: 1, exponent: 15, threshold: 285, drag: 10 }],
        },
      },
    ],
    loading: { segments: [{ type: 'ramp', axis: 'z', strainRate: 3e-4, strain: 0.012, steps: 4 }] },
    solver: { ...FIXED_GEOMETRY, scheme, maxIterations: 5000, maxCuts: 0 },
  });
  const iterations = run.column('residual', 'step').filter((step) => step === 4).length;
  return { stress: run.column('stress-strain', 'stress_33_MPa')[3], iterations };
}

export const coreChecks: Check[] = [
  {
    id: 'fft-core.1',
    title: 'The generated test cell',
    tier: 'quick',
    async run() {
      const [{ centre, euler }] = drawGrains(1, seededRandom(1));
      const { grain } = await buildMicrostructure(geometrySchema.parse({ source: 'voronoi' }));
      return [
        ...[111, 67, 64, 74].map((voxels, id) =>
          absolute(`Voxels of grain ${id}`, voxels, grain.filter((g) => g === id).length, 0),
        ),
        ...[0.089548, 0.56039, 0.58223].map((x, axis) =>
          absolute(`Centre of grain 0, ${'xyz'[axis]}`, x, centre[axis], 5e-7),
        ),
        ...[291.444, 79.407, 184.217].map((angle, i) =>
          absolute(`Bunge angle ${i + 1} of grain 0, °`, angle, euler[i] / DEGREE, 5e-4),
        ),
      ];
    },
  },
  {
    id: 'fft-core.2',
    title: 'Stiffness of a laminate against its closed form',
    tier: 'quick',
    async run() {
      const comparisons = [];
      for (const operator of OPERATORS) {
        const c = await stiffnessOf(LAMINATE, operator);
        for (const [i, expected] of LAMINATE_STIFFNESS)
          comparisons.push(relative(`C${i}${i}, ${operator}, MPa`, expected, c(i, i), 1e-6));
      }
      return comparisons;
    },
  },
  {
    id: 'fft-core.3',
    title: 'Stiffness of 64 copper grains',
    tier: 'quick',
    async run() {
      const [rotated, continuous] = [
        await stiffnessOf(COPPER, 'rotated'),
        await stiffnessOf(COPPER, 'continuous'),
      ];
      return [
        relative('C11, rotated, MPa', 201_430, rotated(1, 1), 5e-4),
        relative('C12, rotated, MPa', 102_610, rotated(1, 2), 5e-4),
        relative('C44, rotated, MPa', 48_980, rotated(4, 4), 5e-4),
        relative('C11, continuous, MPa', 201_000, continuous(1, 1), 5e-4),
      ];
    },
  },
  {
    id: 'fft-core.4',
    title: 'Every scheme agrees on porous steel, and the default is the quickest',
    tier: 'quick',
    async run() {
      const runs = new Map<string, { stress: number; iterations: number }>();
      for (const scheme of Object.keys(schemeLabels))
        runs.set(scheme, await porousSteel(scheme as CoreSettings['scheme']));
      const iterations = (scheme: string): number => runs.get(scheme)?.iterations ?? NaN;
      return [
        ...[...runs].map(([scheme, { stress }]) => relative(`Stress, ${scheme}, MPa`, 605.37, stress, 1e-3)),
        atMost('Iterations of the default', 60, iterations('polarisation')),
        atMost(
          'Iterations of the default over those of the basic scheme',
          0.25,
          iterations('polarisation') / iterations('basic'),
        ),
      ];
    },
  },
];
