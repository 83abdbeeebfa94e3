import { ThreadPool } from '../../../compute/thread-pool';
import { parallel } from '../../../crystal/slip-systems';
import { absolute, atLeast, relative, type Check, type Comparison } from '../../../declaration/check';
import { completed } from '../../../declaration/work';
import { fittedExponent } from '../../../numerics/fit';
import { maxNorm } from '../../../numerics/search';
import { simulate, type Simulation } from '../../../run/simulate';
import { INTERACTIONS, lawTable, SLIP_SYSTEMS, timeBound } from './crystal';
import {
  EULER,
  LAW_STRESS,
  LAW_WEIGHTS,
  QUANTUM,
  RUN_EXCESSES,
  RUN_PLASTIC,
  RUN_RATES,
  RUN_STRAIN,
} from './layout';
import { stochasticPlasticity } from './model';
import { along, EULER_LIMIT, SYMMETRY_BREAKING } from './presets';
import { Runs } from './runs';
import { schema, type Input } from './schema';

const known = new Map<string, Promise<Simulation>>();

/** Checks with one set-up share its run. */
function run(input: Input): Promise<Simulation> {
  const key = JSON.stringify(input);
  if (!known.has(key)) known.set(key, simulate(stochasticPlasticity, { output: { rows: 4 }, ...input }));
  return known.get(key) as Promise<Simulation>;
}

/** The scalars of one run for each value. */
async function across(values: number[], inputAt: (value: number) => Input): Promise<Simulation['scalars'][]> {
  const results = [];
  for (const value of values) results.push((await run(inputAt(value))).scalars);
  return results;
}

const tableOf = (input: Input): Float64Array => lawTable(schema.parse(input));

/** The record of one run that was taken to a strain, deterministically in one step. */
function recordAt(input: Input, strain: number, mode = EULER): Float64Array {
  const heap = new ThreadPool(1).createHeap('stochastic');
  const runs = new Runs(heap, heap.float64(tableOf(input)), 1).reset(8.3, 1);
  completed(runs.advance(mode, strain, strain / 1e-3));
  return runs.records;
}

const DETERMINISTIC = { runs: 1, fluctuation: 1e-3 };
const last = (values: number[]): number => values[values.length - 1];
const quick = (id: string, title: string, measure: () => Promise<Comparison[]>): Check => ({
  id,
  title,
  tier: 'quick',
  run: measure,
});

export const checks: Check[] = [
  quick('stochastic-plasticity.1', 'Geometry of the slip systems', async () => {
    const loaded = (axis: [number, number, number]): number =>
      tableOf({ loading: { control: along(axis, 1e-3) } })
        .subarray(LAW_WEIGHTS, LAW_WEIGHTS + 12)
        .filter((m) => Math.abs(m - 0.4082) < 1e-4).length;
    const { interaction } = schema.parse({}).material;
    const sums = INTERACTIONS.map((row) => row.reduce((sum, name) => sum + interaction[name], -1.958));
    const misplaced = INTERACTIONS.flatMap((row, i) =>
      row.filter(
        (name, j) => i !== j && (name === 'collinear') !== parallel(SLIP_SYSTEMS[i].s, SLIP_SYSTEMS[j].s),
      ),
    );
    return [
      absolute('Systems at 0.4082 for [001]', 8, loaded([0, 0, 1]), 0),
      absolute('Systems at 0.4082 for [101]', 4, loaded([1, 0, 1]), 0),
      absolute('Largest distance of a row sum from 1.958', 0, maxNorm(sums), 1e-4),
      absolute('Pairs wrongly classed as collinear or not', 0, misplaced.length, 0),
    ];
  }),
  quick('stochastic-plasticity.2', 'Initial resistance and slip rate', async () => [
    ...(['density', 'forest', 'listing'] as const).map((hardening, index) =>
      relative(
        `τh, ${hardening} (MPa)`,
        [176.5, 390, 73.1][index],
        -recordAt({ material: { hardening } }, 0)[RUN_EXCESSES],
        0.003,
      ),
    ),
    relative('Slip rate at 1.2 GPa (1/s)', 2.107e-4, Math.abs(recordAt({}, 1.2 / 409)[RUN_RATES]), 0.003),
  ]),
  quick('stochastic-plasticity.3', 'Forward Euler', async () => {
    const { scalars, column } = await run({});
    return [
      relative('Proof stress (MPa)', 1365, scalars.yield_euler, 0.005),
      relative('Stress at 2% (MPa)', 2550, last(column('curve', 'stress_euler')), 0.005),
      relative('Mean ρ/ρ₀ at 2%', 24.33, scalars.density_euler / 8.3, 0.005),
    ];
  }),
  quick('stochastic-plasticity.4', 'Proof stress against temperature', async () => {
    const values = [300, 400, 500, 600];
    const runs = await across(values, (temperature) => ({
      loading: { control: along([0, 0, 1], 1e-2), temperature },
      solver: DETERMINISTIC,
    }));
    return values.map((kelvin, at) =>
      relative(`At ${kelvin} K (MPa)`, [2502, 1992, 1554, 1175][at], runs[at].yield_euler, 0.01),
    );
  }),
  quick('stochastic-plasticity.5', 'Rate sensitivity', async () => {
    const rates = [1e-4, 1e-3, 1e-2, 1e-1];
    const runs = await across(rates, (rate) => ({
      loading: { control: along([0, 0, 1], rate), strain: 0.01 },
    }));
    return [
      absolute(
        'm',
        0.0565,
        fittedExponent(
          rates,
          runs.map((scalars) => scalars.yield_stress),
        ),
        0.003,
      ),
    ];
  }),
  quick('stochastic-plasticity.6', 'All systems: mean stress and time step', async () => {
    const { scalars } = await run({});
    return [
      relative('Mean stress over 1–2% (MPa)', 2134, scalars.mean_stress, 0.01),
      absolute('Mean δt ε̇/Δε*', 0.527, scalars.step_ratio, 0.02),
    ];
  }),
  quick('stochastic-plasticity.7', 'The clock', async () => [
    absolute('All systems', 0.536, (await run({})).scalars.clock_ratio, 0.02),
    absolute('Quantum', 1, (await run({ solver: { mode: 'quantum' } })).scalars.clock_ratio, 0.02),
  ]),
  quick('stochastic-plasticity.8', 'Events against the fluctuation size', async () => {
    const values = [1e-4, 2e-5, 5e-6];
    const runs = await across(values, (fluctuation) => ({ solver: { fluctuation } }));
    return values.map((size, at) =>
      relative(`Events at ${size}`, [596, 3189, 12885][at], runs[at].events, 0.05),
    );
  }),
  quick('stochastic-plasticity.9', 'One system takes the slip', async () => {
    const { scalars, column } = await run(SYMMETRY_BREAKING);
    const wins = column('leading-systems', 'runs')
      .sort((a, b) => b - a)
      .slice(0, 4);
    return [
      atLeast('Leading system’s share', 0.97, scalars.leading_share),
      ...wins.map((count, rank) => absolute(`Wins of system ranked ${rank + 1} (%)`, 25, count / 4, 8)),
      relative('Mean stress over 2–3% (MPa)', 1352, scalars.mean_stress, 0.02),
    ];
  }),
  {
    id: 'stochastic-plasticity.10',
    title: 'Forward Euler’s largest step',
    tier: 'full',
    async run() {
      const kelvins = [300, 600, 800, 1000];
      const runs = await across(kelvins, (temperature) => ({
        ...EULER_LIMIT,
        loading: { ...EULER_LIMIT.loading, temperature },
      }));
      const steps = runs.map((scalars) => scalars.euler_step);
      const rung = (step: number): number => Math.round(3 * Math.log10(step));
      return [0.5, 0.2, 0.01, 0.0002].map((step, at) =>
        absolute(
          `Rungs from ${step} s to ${steps[at]} s, at ${kelvins[at]} K`,
          0,
          rung(steps[at]) - rung(step),
          1,
        ),
      );
    },
  },
  quick('stochastic-plasticity.11', 'The cost hardly depends on temperature', async () => {
    const values = [300, 1000];
    const runs = await across(values, (temperature) => ({
      loading: { control: along([1, 0, 1], 1e-3), temperature },
      solver: { fluctuation: 1e-4 },
    }));
    return values.flatMap((kelvin, at) => [
      relative(`Events at ${kelvin} K`, [515, 341][at], runs[at].events, 0.08),
      relative(`Mean stress at ${kelvin} K (MPa)`, [3160, 1890][at], runs[at].mean_stress, 0.02),
    ]);
  }),
  quick('stochastic-plasticity.12', 'The sequential solver', async () => {
    const { scalars, column } = await run(SYMMETRY_BREAKING);
    return [
      relative('Stress at 3% (MPa)', 1420, last(column('curve', 'stress_sequential')), 0.03),
      relative('Leading share', 0.96, scalars.leading_share_sequential, 0.03),
    ];
  }),
  quick('stochastic-plasticity.13', 'The bound on the time step', async () =>
    [1e-7, 1e-3].map((velocity, at) =>
      relative(`δt* at ${velocity} m/s (s)`, [58.2, 0.0674][at], timeBound(schema.parse({}), velocity), 0.01),
    ),
  ),
  quick('stochastic-plasticity.14', 'Uniaxial strain', async () => {
    const strained = (normal: [number, number, number]): Input => ({
      loading: { control: { kind: 'tensor', normal } },
      solver: { mode: 'quantum', runs: 2 },
      output: { rows: 20 },
    });
    const [stress] = (await run(strained([0, 0, 1e-3]))).column('curve', 'stress');
    const record = recordAt(strained([0, 0, 1e-3]), 0.02, QUANTUM);
    const trace = [0, 1, 2].flatMap((axis) => {
      const moduli = tableOf(
        strained([0, 1, 2].map((other) => +(other === axis)) as [number, number, number]),
      ).subarray(LAW_STRESS, LAW_STRESS + 6);
      return [...moduli].map((modulus, k) => modulus * (record[RUN_STRAIN + k] - record[RUN_PLASTIC + k]));
    });
    return [
      relative('Elastic slope (GPa)', 523.3, stress, 0.001),
      atLeast('Plastic strain at 2%', 0.002, record[RUN_PLASTIC + 2]),
      relative(
        'tr σ/3ε at 2% (GPa)',
        310,
        trace.reduce((sum, part) => sum + part) / (3e3 * record[RUN_STRAIN + 2]),
        0.001,
      ),
    ];
  }),
];
