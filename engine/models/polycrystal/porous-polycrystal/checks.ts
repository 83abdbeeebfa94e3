import type { z } from 'zod';
import { absolute, relative, type Check } from '../../../declaration/check';
import { transpose } from '../../../numerics/matrix';
import { simulate, type Simulation } from '../../../run/simulate';
import { crystalLaw } from '../fft-core/points/crystal-law';
import { checkSingleCrystals } from './crystal-check';
import { GaugeLaw } from './gauge-law';
import { stressRatioLoad } from './members';
import { porousPolycrystal } from './model';
import { HYDROSTATIC, porousCell } from './presets';
import { IRRADIATED_STEEL, schema, TENSION } from './schema';

type Input = z.input<typeof schema>;

const lawAt = (porosity: number): GaugeLaw => new GaugeLaw(schema.parse({}).analytical, porosity);

function analytical(amount: number, loading?: Input['loading']): Promise<Simulation> {
  return simulate(porousPolycrystal, { method: { type: 'analytical', amount }, loading });
}

function fullField(geometry: Input['geometry'], loading?: Input['loading']): Promise<Simulation> {
  return simulate(porousPolycrystal, { geometry, loading });
}

const axialStress = (run: Simulation): number[] => run.column('stress-strain', 'stress_33_MPa');
const finalStress = (run: Simulation): number => axialStress(run).at(-1) ?? NaN;

/** T(32, 8, 1), with voids that ignore the grain boundaries. */
const testCell = (voids: number): Input['geometry'] => ({
  source: 'voronoi',
  size: [32, 32, 32],
  grains: 8,
  voids,
  porosity: 0.08,
});

async function singleVoid(cells: number, voidVoxels: number, expected: number): ReturnType<Check['run']> {
  const run = await fullField({ source: 'inclusion', size: [cells, cells, cells] });
  return [
    relative(`Stress at 3% on ${cells}³, MPa`, expected, finalStress(run), 0.015),
    absolute('Void voxels', voidVoxels, run.scalars.porosity * cells ** 3, 1e-6),
  ];
}

export const checks: Check[] = [
  {
    id: 'porous-polycrystal.1',
    title: 'Elastic moduli at 8% porosity',
    tier: 'quick',
    async run() {
      const [dense, porous] = [(await analytical(0)).scalars, (await analytical(0.08)).scalars];
      return [
        relative(
          "Young's modulus over the dense one",
          0.8517,
          porous.analytical_youngs_modulus / dense.analytical_youngs_modulus,
          1e-4,
        ),
        relative('Bulk modulus, MPa', 126_116, porous.analytical_bulk_modulus, 1e-4),
        relative('Shear modulus, MPa', 56_414, lawAt(0.08).shearModulus, 1e-4),
      ];
    },
  },
  {
    id: 'porous-polycrystal.2',
    title: 'Steady tension against porosity',
    tier: 'quick',
    run: () =>
      Promise.all(
        [740.04, 706.89, 674.12, 641.73, 609.71].map(async (expected, index) =>
          relative(`f = ${index / 50}, MPa`, expected, finalStress(await analytical(index / 50)), 5e-4),
        ),
      ),
  },
  {
    id: 'porous-polycrystal.3',
    title: 'Steady hydrostatic stress against porosity',
    tier: 'quick',
    run: () =>
      Promise.all(
        [
          [0.02, 2004.1],
          [0.04, 1535.5],
          [0.08, 1088.1],
        ].map(async ([porosity, expected]) =>
          relative(
            `f = ${porosity}, MPa`,
            expected,
            finalStress(await analytical(porosity, { segments: [HYDROSTATIC] })),
            5e-4,
          ),
        ),
      ),
  },
  {
    id: 'porous-polycrystal.4',
    title: 'Gauge factor and flow under a triaxial stress',
    tier: 'quick',
    async run() {
      const stress = [600, 600, 1000, 0, 0, 0];
      const rate = lawAt(0.04).flowRate(stress);
      return [
        relative('Gauge factor, MPa', 232.139, lawAt(0.04).gaugeFactor(stress), 1e-4),
        relative('Lateral rate, 1/s', -1.18409e-6, rate[0], 1e-4),
        relative('Axial rate, 1/s', 3.89573e-6, rate[2], 1e-4),
      ];
    },
  },
  {
    id: 'porous-polycrystal.5',
    title: 'Gauge factor in pure shear',
    tier: 'quick',
    run: async () => [
      relative('Gauge factor, MPa', 311.196, lawAt(0.04).gaugeFactor([0, 0, 0, 0, 0, 400]), 1e-5),
    ],
  },
  {
    id: 'porous-polycrystal.6',
    title: 'The transient in tension, and two mixed stress states',
    tier: 'quick',
    async run() {
      const tension = axialStress(await analytical(0.04, { segments: [{ ...TENSION, steps: 20 }] }));
      return [
        ...[478.66, 660.95, 674.05].map((expected, i) =>
          relative(`Tension at ${10 + 5 * i} s, MPa`, expected, tension[i + 1], 1e-3),
        ),
        relative(
          'Axisymmetric, axial stress, MPa',
          1319.7,
          finalStress(await analytical(0.04, stressRatioLoad('lateral-stress', 0.5))),
          1e-3,
        ),
        relative(
          'With shear, mean stress, MPa',
          396.23,
          finalStress(await analytical(0.04, stressRatioLoad('shear-stress', 1))),
          1e-3,
        ),
      ];
    },
  },
  {
    id: 'porous-polycrystal.7',
    title: 'The irradiated crystal at the start',
    tier: 'quick',
    async run() {
      const { systems, interaction = [] } = crystalLaw(IRRADIATED_STEEL);
      const mirrored = transpose(interaction).flat();
      const sums = interaction.map((row) => row.reduce((a, b) => a + b));
      return [
        relative('Critical stress, MPa', 284.78, systems[0].resistance, 1e-4),
        relative('Smallest row sum', 1.929, Math.min(...sums), 1e-4),
        relative('Largest row sum', 1.929, Math.max(...sums), 1e-4),
        absolute(
          'Asymmetry',
          0,
          Math.max(...interaction.flat().map((value, i) => Math.abs(value - mirrored[i]))),
          1e-4,
        ),
      ];
    },
  },
  {
    id: 'porous-polycrystal.8',
    title: 'Irradiated single crystals in tension',
    tier: 'quick',
    run: checkSingleCrystals,
  },
  {
    id: 'porous-polycrystal.9',
    title: 'One void in a [001] crystal',
    tier: 'quick',
    run: () => singleVoid(16, 160, 633.6),
  },
  {
    id: 'porous-polycrystal.9-fine',
    title: 'The same on 32³',
    tier: 'full',
    run: () => singleVoid(32, 1328, 632.2),
  },
  {
    id: 'porous-polycrystal.10',
    title: 'Eight grains in tension, dense and at 8% porosity',
    tier: 'full',
    async run() {
      const [dense, porous] = [await fullField(testCell(0)), await fullField(testCell(8))];
      return [
        relative('Porous stress at 3%, MPa', 609.5, finalStress(porous), 0.015),
        relative('Dense stress at 3%, MPa', 727.6, finalStress(dense), 0.015),
        relative('Porous modulus, MPa', 133_400, porous.scalars.youngs_modulus, 5e-3),
        relative('Dense modulus, MPa', 157_400, dense.scalars.youngs_modulus, 5e-3),
        absolute('Void voxels', 2616, porous.scalars.porosity * 32 ** 3, 1e-6),
      ];
    },
  },
  {
    id: 'porous-polycrystal.11',
    title: 'That porous cell under hydrostatic stress',
    tier: 'full',
    async run() {
      const { scalars } = await fullField(testCell(8), { segments: [HYDROSTATIC] });
      return [
        relative('Mean stress at 3%, MPa', 1210, scalars.mean_stress, 0.03),
        relative('Bulk modulus, MPa', 122_800, scalars.bulk_modulus, 0.01),
      ];
    },
  },
  {
    id: 'porous-polycrystal.12',
    title: "The paper's losses at 8% porosity, on 64³ with voids inside the grains",
    tier: 'full',
    async run() {
      const dense = (await fullField(porousCell(64, { voids: 0 }))).scalars;
      const porous = (await fullField(porousCell(64, { voids: 32, porosity: 0.08 }))).scalars;
      const change = (name: string): number => 100 * (porous[name] / dense[name] - 1);
      return [
        absolute('Change of the peak stress, %', -20, change('peak_stress'), 6),
        absolute("Change of Young's modulus, %", -15, change('youngs_modulus'), 3),
      ];
    },
  },
];
