import { absolute, atLeast, atMost, relative, type Check } from '../../../declaration/check';
import { completed } from '../../../declaration/work';
import { inner } from '../../../numerics/matrix';
import { maxNorm } from '../../../numerics/search';
import { simulate, type Simulation } from '../../../run/simulate';
import { Bar } from './bar';
import { Daubechies } from './daubechies';
import { Integrator } from './integrator';
import { cyclicWatmus } from './model';
import { bar, cube } from './presets';
import { schema, type BarSpecimen, type Input } from './schema';

const ORDINARY = { method: 'cycles' } as const;

function run(
  input: Input,
  integration: Input['integration'] = {},
  rebuild: number[] = [],
): Promise<Simulation> {
  const parameters = { ...input, integration: { ...input.integration, ...integration }, output: { rebuild } };
  return simulate(cyclicWatmus, parameters, { layers: ['specimen'] });
}

let ordinary: Promise<Simulation> | undefined;
const ordinaryBar = (): Promise<Simulation> => (ordinary ??= run(bar(2000), ORDINARY, [100, 500]));

function valueAt({ column }: Simulation, name: string, cycle: number): number {
  return column('cycles', name)[column('cycles', 'cycle').indexOf(cycle)];
}

/** Of element 1's plastic strain over the cycle after 2000, in per cent. */
async function loopError(jumped: Simulation): Promise<number> {
  const [own, exact] = [jumped, await ordinaryBar()].map(({ column }) =>
    column('loops', 'plastic_strain_1').slice(-128),
  );
  const gap = own.map((value, at) => value - exact[at]);
  return 100 * Math.sqrt(inner(gap, gap) / inner(exact, exact));
}

const axialStresses = ({ layers }: Simulation): number[] =>
  Array.from(layers.specimen.fields?.stress ?? []).filter((_, at) => at % 6 === 2);

/** A run by jumps and one cycle by cycle, with the ratio of their CPU times. */
export async function race(
  input: Input,
): Promise<{ jumped: Simulation; exact: Simulation; gain: number; stressError: number }> {
  const timed = async (integration: Input['integration']): Promise<[Simulation, number]> => {
    const start = process.cpuUsage();
    return [await run(input, integration), process.cpuUsage(start).user];
  };
  // The first run pays for compiling the code that both use.
  await timed({});
  const [[exact, slow], [jumped, fast]] = [await timed(ORDINARY), await timed({})];
  const [own, reference] =
    input.geometry?.source === 'bar'
      ? [jumped, exact].map(({ column }) => column('loops', 'stress'))
      : [jumped, exact].map(axialStresses);
  return {
    jumped,
    exact,
    gain: slow / fast,
    stressError: maxNorm(own.map((stress, at) => stress - reference[at])) / maxNorm(reference),
  };
}

export const checks: Check[] = [
  {
    id: 'cyclic-watmus.1',
    title: 'The transform of 1, 4, …, 64',
    tier: 'quick',
    async run() {
      const found = new Daubechies(8, 1).forward(new Float64Array(8).map((_, at) => (at + 1) ** 2));
      return [17.5551, 84.4449, -4.2679, -28.909, -1.2247, -1.2247, -1.2247, -21.7816].map((value, at) =>
        absolute(`Coefficient ${at + 1}`, value, found[at], 1e-4),
      );
    },
  },
  {
    id: 'cyclic-watmus.2',
    title: 'The bar, cycle by cycle',
    tier: 'quick',
    async run() {
      const result = await ordinaryBar();
      return [
        ...[100, 500, 2000].map((cycle, at) =>
          relative(
            `g₁ at ${cycle} (MPa)`,
            [412.38, 561.62, 611.63][at],
            valueAt(result, 'resistance_1', cycle),
            2e-4,
          ),
        ),
        relative('g₂ at 2000 (MPa)', 615.47, result.scalars.resistance_2, 2e-4),
        relative('εp₁ at 2000', -2.346e-5, result.scalars.plastic_strain_1, 0.01),
      ];
    },
  },
  {
    id: 'cyclic-watmus.3',
    title: 'The cycle at which the bar stabilises',
    tier: 'quick',
    async run() {
      const parameters = schema.parse(bar(2000, ORDINARY));
      const integrator = new Integrator(
        new Bar(parameters.geometry as BarSpecimen, parameters),
        parameters.integration,
      );
      let stable = 0;
      for (let cycle = 1, progress = integrator.start(); cycle <= 2000; cycle++) {
        progress = completed(integrator.advance(progress, 2000));
        if (Math.abs((progress.end as Float64Array)[0] / progress.past[0].state[0] - 1) >= 1e-3)
          stable = cycle + 1;
      }
      return [absolute('First cycle of the stable ones', 1590, stable, 3)];
    },
  },
  {
    id: 'cyclic-watmus.4',
    title: 'The bar with all coefficients',
    tier: 'quick',
    async run() {
      const rows = [
        [25, 83, 0.6],
        [50, 44, 3.5],
      ].map(async ([mostCycles, steps, error]) => {
        const result = await run(bar(2000), { selection: 'all', adapt: false, control: 'none', mostCycles });
        return [
          absolute(`Coarse steps, cap ${mostCycles}`, steps, result.scalars.coarse_steps, 3),
          atMost(`Loop error, cap ${mostCycles} (%)`, error, await loopError(result)),
        ];
      });
      return (await Promise.all(rows)).flat();
    },
  },
  {
    id: 'cyclic-watmus.5',
    title: 'A fixed set of coefficients fails, and an adapting one does not',
    tier: 'quick',
    async run() {
      const [fixed, adapting] = await Promise.all(
        [false, true].map((adapt) =>
          run(bar(2000), { selection: 'fastest', adapt, control: 'none', mostCycles: 25 }),
        ),
      );
      const counts = adapting.column('cycles', 'evolving').slice(6);
      return [
        atLeast('Loop error with ten coefficients (%)', 100, await loopError(fixed)),
        atMost('Loop error with addition and removal (%)', 3, await loopError(adapting)),
        atMost('Their mean number', 127, counts.reduce((sum, count) => sum + count) / counts.length),
      ];
    },
  },
  {
    id: 'cyclic-watmus.6',
    title: 'A linear viscous bar',
    tier: 'quick',
    async run() {
      const geometry = {
        source: 'bar',
        rateSensitivity: 1,
        hardening: 0,
        firstResistance: 46_000,
        secondResistance: 46_000,
      } as const;
      const { scalars } = await run(
        { ...bar(200), geometry, cycle: { mean: 2 / 3, count: 200 } },
        { mostCycles: 10 },
      );
      return [relative('εp at 200', 1.7252e-3, scalars.plastic_strain_1, 0.003)];
    },
  },
  {
    id: 'cyclic-watmus.7',
    title: 'The bar over 100,000 cycles',
    tier: 'quick',
    async run() {
      const { scalars } = await run(bar(100_000));
      return [
        relative('g₁ (MPa)', 666.77, scalars.resistance_1, 0.001),
        atMost('Coarse steps', 149, scalars.coarse_steps),
      ];
    },
  },
  {
    id: 'cyclic-watmus.8',
    title: 'Eight grains, cycle by cycle',
    tier: 'full',
    async run() {
      const result = await run(cube(2, 1, 128, 300), ORDINARY);
      return [6, 100, 300].map((cycle, at) =>
        relative(
          `Top displacement at ${cycle}`,
          [4.6075e-3, 5.0505e-3, 5.2508e-3][at],
          valueAt(result, 'displacement', cycle),
          0.003,
        ),
      );
    },
  },
  {
    id: 'cyclic-watmus.9',
    title: 'Eight grains, by jumps',
    tier: 'full',
    async run() {
      const result = await run(cube(2, 1, 128, 300), { mostCycles: 50 });
      return [
        relative('Top displacement at 300', 5.251e-3, result.scalars.displacement, 0.015),
        absolute('σ33 of grain 2 (MPa)', 411.3, axialStresses(result)[1], 5),
        absolute('σ33 of grain 7 (MPa)', 618.6, axialStresses(result)[6], 5),
      ];
    },
  },
  {
    id: 'cyclic-watmus.10',
    title: 'Speed-up over cycle-by-cycle integration',
    tier: 'full',
    async run() {
      const [line, solid] = [await race(bar(100_000)), await race(cube(3, 1, 32, 1000))];
      return [
        atLeast('Bar', 30, line.gain),
        atLeast('27 grains', 3, solid.gain),
        atMost('Their error of σ33', 0.02, solid.stressError),
      ];
    },
  },
];
