import {
  absolute,
  atLeast,
  atMost,
  once,
  relative,
  type Check,
  type Comparison,
} from '../../../declaration/check';
import { maxNorm } from '../../../numerics/search';
import { simulate, type Simulation } from '../../../run/simulate';
import { latticeGreen } from '../green-function';
import { disc, SiteSet, squaredLength, type Site } from '../lattice';
import { harmonicBlock } from './continuum';
import { crystalOf } from './crystal';
import { flexibleBoundary } from './model';
import { chain, pointForce, STRAINED_CRACK } from './presets';
import { METHODS, schema, type Input, type Method } from './schema';

const run = (input: Input): Promise<Simulation> => simulate(flexibleBoundary, input);

/** The last value of a column among one method's rows. */
export function finalOf(simulation: Simulation, method: Method, column: string): number {
  const last = simulation.column('methods', 'method').lastIndexOf(Object.keys(METHODS).indexOf(method));
  return simulation.column('methods', column)[last];
}

/** Set-ups of the microcrack, with σ, σ_opt, the iterations of Sinc and of the dynamic variants, and the gap. */
const CRACKS = [
  { radius: 4, atoms: 53, rate: 0.4852, optimal: 0.3215, plain: 23, dynamic: 15, gap: 2.511662 },
  { radius: 5, atoms: 83, rate: 0.4044, optimal: 0.2541, plain: 19, dynamic: 12, gap: 2.511691 },
  { radius: 7, atoms: 179, rate: 0.2737, optimal: 0.1586, plain: 13, dynamic: 8, gap: 2.511858 },
].map((crack) => ({
  ...crack,
  solved: once(() =>
    run({
      domain: { atomisticRadius: crack.radius },
      solver: { method: 'sinc', staged: false },
      comparison: { variants: true },
    }),
  ),
}));

async function forEachCrack(
  compare: (crack: (typeof CRACKS)[number], solved: Simulation) => Comparison[],
): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const crack of CRACKS)
    for (const comparison of compare(crack, await crack.solved()))
      comparisons.push({ ...comparison, label: `r_a = ${crack.radius}: ${comparison.label}` });
  return comparisons;
}

const DYNAMIC = ['dynamic-frozen', 'dynamic-updated'] as const;
const loaded = once(() => run({ ...pointForce(50), solver: { method: 'sinc', staged: false } }));
const clamped = once(() =>
  run({ solver: { method: 'dynamic-frozen', staged: true }, comparison: { clampedRadii: [7, 37.5] } }),
);

function greenFunction(): Comparison[] {
  const crystal = crystalOf(schema.parse({}));
  const green = latticeGreen(2, crystal.stiffness, 41);
  const [rows, columns] = [disc(2, 40), disc(2, 41)];
  const operator = harmonicBlock(crystal, rows, new SiteSet(columns));
  const misfits = [0, 1].map((c) => {
    const u = green.displace({ sites: [[0, 0]], values: Float64Array.of(1 - c, c) }, columns);
    return maxNorm(
      operator(u).map((force, at) => force - Number(at % 2 === c && squaredLength(rows[at >> 1]) === 0)),
    );
  });
  const values: [Site, number, number][] = [
    [[1, 0], -1 / 3, -0.4786637],
    [[10, 0], -0.9131005, -1.0361768],
  ];
  return [
    ...values.flatMap(([site, xx, yy]) => [
      absolute(`k̄G xx at (${site})`, xx, crystal.stiffness * green.at(site)[0], 1e-7),
      absolute(`k̄G yy at (${site})`, yy, crystal.stiffness * green.at(site)[3], 1e-7),
    ]),
    atMost('Largest |L_h G − δ| within 40 a₀', 1e-7, maxNorm(misfits)),
  ];
}

/** The clamped disc of the same radius is the same problem, solved in one piece. */
async function corollary(): Promise<Comparison[]> {
  const solved = await run({
    ...pointForce(20),
    potential: { atoms: 'harmonic' },
    solver: { method: 'sinc', start: 'zero', staged: false, tolerance: 1e-10 },
    comparison: { clampedRadii: [20] },
  });
  const residuals = solved.column('convergence', 'interface_force');
  return [
    atLeast('Interface force after one iteration', 0.01, residuals[0]),
    atMost('Interface force after two', 1e-10, residuals[1]),
    absolute('Iterations', 2, solved.scalars.iterations, 0),
    absolute(
      'Gap, against a solve in one piece',
      solved.column('clamped', 'gap')[0],
      solved.scalars.gap,
      1e-10,
    ),
  ];
}

async function chains(): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const [ratio, rate, alpha, optimal] of [
    [-0.1, 0.127017, 1.137871, 0.006658],
    [-0.2, 0.381966, 1.571266, 0.028904],
  ]) {
    const { scalars } = await run({ ...chain(ratio), domain: { atomisticRadius: 10 } });
    comparisons.push(
      absolute(`k₂/k₁ = ${ratio}: σ`, rate, scalars.rate, 1e-5),
      absolute(`k₂/k₁ = ${ratio}: α_opt`, alpha, scalars.optimal_relaxation, 1e-5),
      absolute(`k₂/k₁ = ${ratio}: σ_opt`, optimal, scalars.optimal_rate, 1e-5),
    );
  }
  return comparisons;
}

export const checks: Check[] = [
  {
    id: 'flexible-boundary.1',
    title: 'The Morse lattice at zero pressure',
    tier: 'quick',
    async run() {
      const { scalars } = await CRACKS[0].solved();
      return [
        relative('a₀', 0.9778242, scalars.lattice_constant, 1e-6),
        relative('k̄', 43.64072, scalars.spring_stiffness, 1e-6),
      ];
    },
  },
  {
    id: 'flexible-boundary.2',
    title: 'The lattice Green function',
    tier: 'quick',
    run: async () => greenFunction(),
  },
  {
    id: 'flexible-boundary.3',
    title: 'Harmonic atoms are exact after two iterations',
    tier: 'quick',
    run: corollary,
  },
  { id: 'flexible-boundary.4', title: 'Rates of the chain', tier: 'quick', run: chains },
  {
    id: 'flexible-boundary.5',
    title: 'Compliance under a point force in a bounded crystal',
    tier: 'quick',
    async run() {
      const { column } = await loaded();
      const [m, n] = [column('positions', 'm'), column('positions', 'n')];
      const origin = m.findIndex((value, at) => value === 0 && n[at] === 0);
      return [relative('u_x(0)', 0.02951145, column('positions', 'u_x')[origin], 1e-6)];
    },
  },
  {
    id: 'flexible-boundary.6',
    title: 'Rates under the point force, against alternating Schwarz',
    tier: 'quick',
    async run() {
      const { scalars } = await loaded();
      const schwarz = (await run({ ...pointForce(50), solver: { method: 'schwarz' } })).scalars;
      return [
        relative('σ', 0.03464, scalars.rate, 0.01),
        relative('α_opt', 1.0176, scalars.optimal_relaxation, 0.01),
        relative('σ_opt', 0.01763, scalars.optimal_rate, 0.01),
        relative('σ of Schwarz', 0.94476, schwarz.rate, 0.01),
        relative('Observed rate of Schwarz', 0.94476, schwarz.observed_rate, 0.01),
      ];
    },
  },
  {
    id: 'flexible-boundary.7',
    title: 'Rates of the microcrack in an infinite crystal',
    tier: 'quick',
    run: () =>
      forEachCrack(({ atoms, rate, optimal }, { scalars }) => [
        absolute('atoms', atoms, scalars.atoms, 0),
        absolute('σ', rate, scalars.rate, 0.003),
        absolute('σ_opt', optimal, scalars.optimal_rate, 0.003),
        relative('observed decay against σ', scalars.rate, scalars.observed_rate, 0.1),
      ]),
  },
  {
    id: 'flexible-boundary.8',
    title: 'Iterations with and without dynamic relaxation',
    tier: 'quick',
    run: () =>
      forEachCrack(({ plain, dynamic }, solved) => [
        absolute('Sinc', plain, solved.scalars.iterations, 3),
        ...DYNAMIC.flatMap((method) => [
          absolute(METHODS[method], dynamic, finalOf(solved, method, 'iteration'), 3),
          atLeast(
            `saved by ${METHODS[method]}`,
            1,
            solved.scalars.iterations - finalOf(solved, method, 'iteration'),
          ),
        ]),
      ]),
  },
  {
    id: 'flexible-boundary.9',
    title: 'Every variant finds the same crack',
    tier: 'quick',
    run: () =>
      forEachCrack(({ gap }, solved) =>
        (['sinc', 'static-relaxation', ...DYNAMIC] as const).map((method) =>
          absolute(`gap by ${METHODS[method]}`, gap, finalOf(solved, method, 'gap'), 5e-6),
        ),
      ),
  },
  {
    id: 'flexible-boundary.10',
    title: 'The microcrack in a strained, bounded crystal',
    tier: 'quick',
    async run() {
      const { scalars } = await run(STRAINED_CRACK);
      return [absolute('Gap', 2.663303, scalars.gap, 5e-6), absolute('σ', 0.2261, scalars.rate, 0.003)];
    },
  },
  {
    id: 'flexible-boundary.11',
    title: 'The microcrack in clamped discs',
    tier: 'full',
    async run() {
      const [small, large] = (await clamped()).column('clamped', 'gap');
      return [
        absolute('Gap at radius 7', 2.530259, small, 5e-6),
        absolute('Gap at radius 37.5', 2.512928, large, 5e-6),
      ];
    },
  },
  {
    id: 'flexible-boundary.12',
    title: 'Work saved against the clamped disc of radius 37.5',
    tier: 'full',
    run: async () => [
      atLeast(
        'Atoms × force evaluations, clamped over SincDynRelax1',
        15,
        (await clamped()).scalars.clamped_work_ratio,
      ),
    ],
  },
];
