import { cpuSeconds } from '../../../compute/machine';
import { ThreadPool } from '../../../compute/thread-pool';
import { absolute, atLeast, atMost, relative, type Check, type Comparison } from '../../../declaration/check';
import { inner } from '../../../numerics/matrix';
import { sum } from '../../../numerics/statistics';
import { simulate } from '../../../run/simulate';
import { liquidEnergy, peakWavenumber, weights, type Structure } from './alloy';
import { AlloyGrowth } from './growth';
import type { Growth } from './initial';
import { ternaryPfc } from './model';
import { FCC_ALLOY, planarFront } from './presets';
import { CU_MG_AL, schema, type Alloy, type Input } from './schema';
import { ShellModel, type Solid } from './shells';
import { KERNEL_MODULE } from './stepper';
import { directSurface, eutecticOf, tieLine } from './tangents';
import { scanOf, UnitCell } from './unit-cell';

const ALLOY = schema.parse({}).alloy;
/** The composition of the paper's Tables 1 and 2. */
const TABLED = [0.01, 0.5, 0.49];

async function withPool<Result>(work: (pool: ThreadPool) => Result): Promise<Result> {
  const pool = new ThreadPool(1);
  try {
    return work(pool);
  } finally {
    await pool.dispose();
  }
}

function relaxedCell(
  alloy: Alloy,
  temperature: number,
  c: number[],
  points: number,
  structure: Structure,
  highest = Infinity,
): Promise<{ q: number; energy: number }> {
  return withPool((pool) => {
    const cell = new UnitCell(pool.createHeap(KERNEL_MODULE), alloy, temperature, c, points, structure);
    return (
      cell.minimum(
        scanOf(alloy, structure)
          .filter((q) => q < highest)
          .map((q) => cell.scanAt(q)),
      ) ?? { q: NaN, energy: NaN }
    );
  });
}

const annealed = (shells: number): Solid => new ShellModel(ALLOY, shells).anneal(0.17, TABLED, 20, 1);

const each = (
  label: string,
  expected: number[],
  measured: number[] | undefined,
  tolerance: number,
): Comparison[] =>
  expected.map((value, i) =>
    absolute(`${label}, ${CU_MG_AL[i].name}`, value, measured?.[i] ?? NaN, tolerance),
  );

const growthOf = (pool: ThreadPool, input: Input): AlloyGrowth =>
  new AlloyGrowth(pool, schema.parse(input) as Growth);

/** The eigenvalues of the map that the solver applies to the amplitudes of one small wave, as rates. */
function decayRates(pool: ThreadPool): number[] {
  const [melt, time, size] = [[0.2, 0.3, 0.5], 100, 1e-6];
  const [[a, b], [c, d]] = [0, 1].map((disturbed) => {
    const { stepper } = growthOf(pool, {
      alloy: { components: CU_MG_AL.map((own, i) => ({ ...own, mobility: [1, 2, 0.5][i] })) },
      state: { temperature: 0.3, composition: melt.slice(0, 2) },
      task: { type: 'growth', points: [32, 4], spacing: 1, start: { type: 'melt', noise: 0 }, step: 0.1 },
    });
    const { solute, concentrations } = stepper;
    const wave = (at: number): number => Math.cos((2 * Math.PI * (at % solute.pitch)) / solute.size[0]);
    solute.forEachPoint((at) => {
      solute.part(concentrations, disturbed)[at] += size * wave(at);
      solute.part(concentrations, 2)[at] -= size * wave(at);
    });
    stepper.advance(10 * time);
    return [0, 1].map((i) => (2 / size) * solute.mean((at) => solute.part(concentrations, i)[at] * wave(at)));
  });
  const spread = Math.sqrt((a - d) ** 2 + 4 * b * c);
  return [spread, -spread].map((root) => -Math.log((a + d + root) / 2) / time);
}

async function frontSpeed(interpolation: Alloy['interpolation']): Promise<number> {
  const { column } = await simulate(ternaryPfc, planarFront(interpolation, 1536, 16, 5));
  const first = column('history', 'time').findIndex((time) => time >= 1);
  const [times, fronts] = ['time', 'front'].map((name) => column('history', name).slice(first));
  const centred = times.map((time) => time - sum(times) / times.length);
  return inner(centred, fronts) / inner(centred, centred);
}

export const checks: Check[] = [
  {
    id: 'ternary-pfc.1',
    title: 'Weights of the correlations',
    tier: 'quick',
    run: async () => [
      ...each('H1', [0.064, 0.684, 0.252], weights('H1', [0.1, 0.6, 0.3]), 1e-9),
      ...each('H3', [0.03286, 0.74736, 0.21978], weights('H3', [0.1, 0.6, 0.3]), 1e-9),
    ],
  },
  {
    id: 'ternary-pfc.2',
    title: 'Relaxed unit cell',
    tier: 'quick',
    async run() {
      const [coarse, fine] = [
        await relaxedCell(ALLOY, 0.17, TABLED, 16, 'square'),
        await relaxedCell(ALLOY, 0.17, TABLED, 32, 'square'),
      ];
      return [
        absolute('q on 16²', 6.062, coarse.q, 0.003),
        absolute('q on 32²', 6.062, fine.q, 0.003),
        absolute('Energy on 16²', -4.959e-3, coarse.energy, 5e-6),
        absolute('Energy on 32²', -4.948e-3, fine.energy, 5e-6),
      ];
    },
  },
  {
    id: 'ternary-pfc.3',
    title: 'Annealed shells: two are not enough',
    tier: 'quick',
    async run() {
      const solids = [2, 4, 7, 12].map(annealed);
      return [
        ...[2.044e-4, -3.604e-3, -4.1952e-3, -4.8484e-3].map((energy, i) =>
          absolute(`Energy of ${solids[i].amplitudes.length} shells`, energy, solids[i].energy, 3e-6),
        ),
        absolute('q of 12 shells', 6.0615, solids[3].q, 0.003),
        absolute('A₁ of 12 shells', 0.2512, solids[3].amplitudes[0], 0.003),
      ];
    },
  },
  {
    id: 'ternary-pfc.4',
    title: 'First peak of the effective correlation',
    tier: 'quick',
    run: async () => [absolute('q', 6.061907, peakWavenumber(ALLOY, 0.17, TABLED), 1e-5)],
  },
  {
    id: 'ternary-pfc.5',
    title: 'Eutectic point',
    tier: 'full',
    async run() {
      const counts = [12, 4, 2];
      const found = counts.map((shells) => eutecticOf(new ShellModel(ALLOY, shells)));
      return [
        ...[0.2173, 0.2133, 0.1914].map((expected, i) =>
          absolute(`Temperature with ${counts[i]} shells`, expected, found[i]?.temperature ?? NaN, 5e-4),
        ),
        ...each('Liquid', [0.348, 0.351, 0.301], found[0]?.liquid, 0.005),
        absolute(
          'Temperature from paraboloids',
          0.22,
          eutecticOf(new ShellModel(ALLOY, 12), 50)?.temperature ?? NaN,
          0.006,
        ),
      ];
    },
  },
  {
    id: 'ternary-pfc.6',
    title: 'A tie line of the Al-rich solid',
    tier: 'quick',
    async run() {
      const tie = tieLine(directSurface(new ShellModel(ALLOY, 12), 0.23, 2), 2, 0.5);
      return [
        absolute('Liquid, Al', 0.6532, tie?.liquid[2] ?? NaN, 0.003),
        ...each('Solid', [0.091, 0.0875, 0.8215], tie?.solid, 0.003),
      ];
    },
  },
  {
    id: 'ternary-pfc.7',
    title: 'Coupled diffusion with unequal mobilities',
    tier: 'quick',
    async run() {
      const [slow, fast] = await withPool(decayRates);
      return [relative('Slow rate', 4.8e-4, slow, 0.005), relative('Fast rate', 8.206e-4, fast, 0.005)];
    },
  },
  {
    id: 'ternary-pfc.8',
    title: 'The unfiltered step damps noise and conserves each species',
    tier: 'quick',
    run: () =>
      withPool((pool) => {
        const growth = growthOf(pool, {
          alloy: { components: CU_MG_AL.map((own) => ({ ...own, kappa: 5 })) },
          state: { temperature: 0.3, composition: [1 / 3, 1 / 3] },
          task: {
            type: 'growth',
            points: [32, 32],
            spacing: 0.092,
            start: { type: 'melt', noise: 1e-6 },
            step: 0.002,
            filtered: false,
            stabiliser: 0,
          },
        });
        const { solute, concentrations } = growth.stepper;
        const noise = (): number => Math.sqrt(solute.mean((at) => (concentrations[at] - 1 / 3) ** 2));
        const [before, noiseBefore] = [growth.measure(), noise()];
        growth.advance(30);
        const after = growth.measure();
        return [
          atMost('Noise after over before', 0.5, noise() / noiseBefore),
          ...CU_MG_AL.map(({ name }, i) =>
            absolute(
              `Change of the mean of ${name}`,
              0,
              after[`mass_c${i + 1}`] - before[`mass_c${i + 1}`],
              1e-10,
            ),
          ),
        ];
      }),
  },
  {
    id: 'ternary-pfc.9',
    title: 'Speed of a planar front',
    tier: 'full',
    async run() {
      const [h1, h2, h3] = [await frontSpeed('H1'), await frontSpeed('H2'), await frontSpeed('H3')];
      return [
        relative('H1', 5.32, h1, 0.03),
        relative('H2', 5.98, h2, 0.03),
        relative('H3', 5.88, h3, 0.03),
        atLeast('H2 over H3', 1, h2 / h3),
        atLeast('H3 over H1', 1, h3 / h1),
      ];
    },
  },
  {
    id: 'ternary-pfc.10',
    title: 'FCC is the stable solid in 3D',
    tier: 'quick',
    async run() {
      const [alloy, c] = [{ ...ALLOY, ...FCC_ALLOY }, [0.15, 0.15, 0.7]];
      const [fcc, bcc] = [
        await relaxedCell(alloy, 0.18, c, 16, 'fcc'),
        await relaxedCell(alloy, 0.18, c, 16, 'bcc', 8.2),
      ];
      // BCC has a second, deeper minimum near q = 8.85, where its first shell lies on the second peak.
      const lowest = await relaxedCell(alloy, 0.18, c, 16, 'bcc');
      return [
        absolute('q', 6.286, fcc.q, 0.01),
        relative('FCC less liquid', -6.52e-3, fcc.energy - liquidEnergy(alloy, c), 0.02),
        relative('BCC on the first peak less liquid', -3.17e-3, bcc.energy - liquidEnergy(alloy, c), 0.02),
        atLeast('Lowest BCC less FCC', 0, lowest.energy - fcc.energy),
      ];
    },
  },
  {
    id: 'ternary-pfc.11',
    title: 'Cost of the two routes to the energy',
    tier: 'full',
    async run() {
      const start = cpuSeconds();
      await relaxedCell(ALLOY, 0.17, TABLED, 16, 'square');
      const middle = cpuSeconds();
      annealed(12);
      return [
        atLeast(
          'Time of the cell over that of annealing (a report; the paper has about 6)',
          0,
          (middle - start) / (cpuSeconds() - middle),
        ),
      ];
    },
  },
];
