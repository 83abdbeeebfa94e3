/** The acceptance checks of the paper's model, after those of the core that it is built on. */
import { atLeast, atMost, relative, type Check } from '../../../declaration/check';
import type { Vector3 } from '../../../declaration/outputs';
import { simulate, type Simulation } from '../../../run/simulate';
import type { CoreSettings } from '../fft-core/settings';
import { coreChecks } from './core-checks';
import { fatigueChecks } from './fatigue-checks';
import { polycrystalFft } from './model';
import { COMPRESSION, PLANE_STRAIN } from './presets';
import { textureChecks } from './texture-checks';

/** The reference values were computed on fixed orientations and a fixed cell. */
const AS_REFERENCE = { latticeRotation: false, cellStretch: false } as const;

function toTwoPercent(
  segment: typeof PLANE_STRAIN | typeof COMPRESSION,
  operator: 'rotated' | 'continuous' = 'rotated',
): Promise<Simulation> {
  const parameters = { loading: { segments: [segment] }, solver: { ...AS_REFERENCE, operator } };
  return simulate(polycrystalFft, parameters, { fields: ['equivalent_strain', 'von_mises_stress'] });
}

function flowStress(run: Simulation): number[] {
  return run.column('plastic-flow', 'von_mises_stress_MPa');
}

function relativeSpread(values: ArrayLike<number>): number {
  const all = Array.from(values);
  const mean = all.reduce((sum, value) => sum + value, 0) / all.length;
  return Math.sqrt(all.reduce((sum, value) => sum + (value - mean) ** 2, 0) / all.length) / mean;
}

export const checks: Check[] = [
  ...coreChecks,
  {
    id: 'polycrystal-fft.1',
    title: 'A rigid viscoplastic [001] crystal in tension',
    tier: 'quick',
    async run() {
      const stretch = { type: 'ramp', mode: 'axisymmetric', axis: 'z' } as const;
      const run = await simulate(polycrystalFft, {
        geometry: { source: 'single-crystal' },
        loading: {
          segments: [
            { ...stretch, strain: 1e-8, steps: 1 },
            { ...stretch, strain: 0.1, steps: 20 },
          ],
        },
        solver: { behaviour: 'viscoplastic' },
      });
      return [
        relative('Stress at 100 s, MPa', 128.854, flowStress(run)[20], 1e-3),
        relative('Initial stress, MPa', 51.259, flowStress(run)[0], 1e-3),
      ];
    },
  },
  {
    id: 'polycrystal-fft.2',
    title: 'Flow stress of 64 aluminium grains',
    tier: 'quick',
    async run() {
      const planeStrain = flowStress(await toTwoPercent(PLANE_STRAIN));
      const continuous = flowStress(await toTwoPercent(PLANE_STRAIN, 'continuous'));
      const compression = flowStress(await toTwoPercent(COMPRESSION));
      return [
        relative('Plane strain at 20 s, MPa', 92.43, planeStrain[19], 5e-3),
        relative('Plane strain at 5 s, MPa', 67.12, planeStrain[4], 5e-3),
        relative('Continuous operator at 20 s, MPa', 91.79, continuous[19], 5e-3),
        relative('Compression at 20 s, MPa', 90.02, compression[19], 5e-3),
      ];
    },
  },
  {
    id: 'polycrystal-fft.3',
    title: 'Spread of the local fields in plane strain',
    tier: 'quick',
    async run() {
      const { fields } = await toTwoPercent(PLANE_STRAIN);
      return [
        relative(
          'Equivalent strain, deviation over mean',
          0.251,
          relativeSpread(fields.equivalent_strain),
          0.05,
        ),
        relative(
          'Von Mises stress, deviation over mean',
          0.186,
          relativeSpread(fields.von_mises_stress),
          0.05,
        ),
      ];
    },
  },
  {
    id: 'polycrystal-fft.4',
    title: "The paper's schemes after 20 iterations a step",
    tier: 'quick',
    async run() {
      const after20 = async (scheme: CoreSettings['scheme']): Promise<[number, number]> => {
        const solver = { ...AS_REFERENCE, scheme, fixedIterations: 20 };
        const run = await simulate(polycrystalFft, { loading: { segments: [PLANE_STRAIN] }, solver });
        return [flowStress(run)[19], run.column('residual', 'residual').at(-1) ?? NaN];
      };
      const [main, modified, printed] = [
        await after20('cepfft-main'),
        await after20('cepfft-modified'),
        await after20('cepfft-printed'),
      ];
      return [
        relative('Corrected main scheme, MPa', 92.43, main[0], 0.01),
        atMost('Its residual', 5e-3, main[1]),
        relative('Modified scheme, MPa', 92.5, modified[0], 0.01),
        relative('Main scheme as printed, MPa', 92.9, printed[0], 0.01),
        atLeast('Its residual', 0.05, printed[1]),
      ];
    },
  },
  ...textureChecks,
  ...fatigueChecks,
  {
    id: 'polycrystal-fft.11',
    title: 'Plane strain on 32³, and its cost',
    tier: 'full',
    async run() {
      const timed = async (cells: number): Promise<[number, number]> => {
        const before = process.cpuUsage();
        const geometry = { source: 'voronoi' as const, size: [cells, cells, cells] as Vector3 };
        const run = await simulate(polycrystalFft, {
          geometry,
          loading: { segments: [PLANE_STRAIN] },
          solver: AS_REFERENCE,
        });
        const { user, system } = process.cpuUsage(before);
        return [flowStress(run)[19], (user + system) / 1e6];
      };
      await timed(16); // Lets the kernels be compiled.
      const [[, coarseSeconds], [stress, fineSeconds]] = [await timed(16), await timed(32)];
      return [
        relative('Stress at 20 s, MPa', 92.27, stress, 5e-3),
        atMost('CPU time at 32³ over that at 16³', 12, fineSeconds / coarseSeconds),
        atMost('CPU time at 16³, s', 10, coarseSeconds),
      ];
    },
  },
];
