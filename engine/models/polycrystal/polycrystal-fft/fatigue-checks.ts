/** Checks of the IN100 law and the fatigue indicators. */
import { superalloyConstants, type Superalloy } from '../../../crystal/superalloy';
import { relative, type Check, type Comparison } from '../../../declaration/check';
import { simulate, type Simulation } from '../../../run/simulate';
import { IN100 } from './materials';
import { polycrystalFft } from './model';
import { threeLoops } from './presets';

/** The single crystal barely yields, so its indicators are sensitive to the step: 0.01% strain is used throughout. */
function cycle(source: 'single-crystal' | 'voronoi', amplitude: number): Promise<Simulation> {
  return simulate(polycrystalFft, {
    geometry: { source },
    phases: [IN100],
    loading: threeLoops(amplitude, 1e-4),
  });
}

/** The stress at the end of the ramp, and at the end of the last loop. */
function peaks(run: Simulation, first: number, last: number, tolerance: number): Comparison[] {
  const stress = run.column('stress-strain', 'stress_33_MPa');
  return [
    relative('First peak, MPa', first, stress[stress.length / 13 - 1], tolerance),
    relative('Last peak, MPa', last, stress[stress.length - 1], tolerance),
  ];
}

function indicators(
  { scalars }: Simulation,
  expected: Record<string, number>,
  tolerance: number,
): Comparison[] {
  return Object.entries(expected).map(([name, value]) => relative(name, value, scalars[name], tolerance));
}

export const fatigueChecks: Check[] = [
  {
    id: 'polycrystal-fft.8',
    title: 'The constants that IN100 takes from its precipitates',
    tier: 'quick',
    async run() {
      const law = IN100.plasticity as Superalloy;
      const { initialThreshold, backStressRate } = superalloyConstants(law);
      return [
        relative('κ₀, octahedral, MPa', 333.84, initialThreshold(law.families[0].tau0), 1e-3),
        relative('κ₀, cube, MPa', 418.94, initialThreshold(law.families[1].tau0), 1e-3),
        relative('Back stress rate', 4.66, backStressRate, 1e-3),
      ];
    },
  },
  {
    id: 'polycrystal-fft.9',
    title: 'Three loops of ±1% on an IN100 [001] crystal',
    tier: 'quick',
    async run() {
      const run = await cycle('single-crystal', 0.01);
      const expected = {
        mean_fip_cyclic: 1.7e-3,
        mean_fip_max_shear: 6.42e-4,
        mean_fip_fatemi_socie: 9.67e-4,
      };
      return [...peaks(run, 1004.3, 1011.6, 3e-3), ...indicators(run, expected, 0.04)];
    },
  },
  {
    id: 'polycrystal-fft.10',
    title: 'Three loops of ±0.7% on 64 IN100 grains',
    tier: 'full',
    async run() {
      const run = await cycle('voronoi', 0.007);
      const means = { mean_fip_cyclic: 4.47e-3, mean_fip_max_shear: 1.91e-3, mean_fip_fatemi_socie: 2.99e-3 };
      return [
        ...peaks(run, 949, 973, 0.01),
        ...indicators(run, { ...means, max_fip_fatemi_socie: 1.22e-2 }, 0.05),
      ];
    },
  },
];
