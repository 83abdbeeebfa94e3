/** Values of the moving wall come from a separate Lagrangian solver for x(φ, t), extrapolated in resolution. */
import type { z } from 'zod';
import { ThreadPool } from '../../../compute/thread-pool';
import {
  absolute,
  atLeast,
  atMost,
  relative,
  type Check,
  type Comparison,
  once,
} from '../../../declaration/check';
import { maxNorm } from '../../../numerics/search';
import { simulate, type Simulation } from '../../../run/simulate';
import { observedOrder } from '../common';
import { distances } from './measures';
import { fdmDg } from './model';
import { schema } from './schema';
import { courseOf, createWall, loadSetup, march } from './setup';
import { stepLimit } from './stability';
import type { Wall } from './wall';

type Input = z.input<typeof schema>;

function ramp(strain: number, time: number, size: number, solver: Input['solver'], halfLength = 20): Input {
  return {
    mesh: { halfLength, size },
    loading: { kind: 'ramp', strain, time },
    solver,
    output: { rows: 10 },
  };
}

/** The wall itself after `steps` steps, or at the start if there are none. */
async function wallAfter(input: Input, steps: number): Promise<Wall> {
  const setup = await loadSetup(schema.parse(input));
  const course = courseOf(setup, setup.solver, setup.history, 0, steps && setup.history.duration / steps);
  const wall = createWall(setup, course, new ThreadPool(1));
  await march(setup, course, wall, [0, steps], { pausePoint: async () => undefined, warn: () => undefined });
  return wall;
}

async function orderInTime(input: Input): Promise<number> {
  const [coarse, middle, fine] = await Promise.all([40, 80, 160].map((steps) => wallAfter(input, steps)));
  return observedOrder(distances(coarse, middle).density, distances(middle, fine).density);
}

const gentle = once(() => simulate(fdmDg, ramp(0.002, 12, 0.125, { scheme: 'rk4', degree: 3, step: 0.01 })));
const strong = once(() => simulate(fdmDg, ramp(0.02, 120, 0.025, { step: 0.2 })));
const study = once(() =>
  simulate(fdmDg, { ...ramp(0.002, 12, 0.5, { scheme: 'rk4', degree: 3 }), study: { kind: 'convergence' } }),
);

/** Each of the three is an expected value and its tolerance. */
function movedWall({ scalars }: Simulation, ...[midpoint, height, place]: [number, number][]): Comparison[] {
  return [
    absolute('Where φ = −φ̄/2', midpoint[0], scalars.midpoint, midpoint[1]),
    relative('Peak density', height[0], scalars.peak_density, height[1]),
    absolute('Peak position', place[0], scalars.peak_position, place[1]),
  ];
}

const ERRORS = [
  [4.8e-4, 1.3e-4, 3.3e-5],
  [5.2e-5, 5.8e-6, 7.0e-7],
  [5.3e-6, 3.8e-7, 2.5e-8],
];

export const checks: Check[] = [
  {
    id: 'fdm-dg.1',
    title: 'A wall without strain stays as it is',
    tier: 'quick',
    async run() {
      const input = ramp(0, 12, 0.25, { scheme: 'rk4', degree: 3 });
      const [before, after] = [await wallAfter(input, 0), await wallAfter(input, 600)];
      const points = Array.from({ length: 4000 }, (_, index) => (index + 0.5) / 100 - 20);
      return [
        atMost(
          'Largest change of α',
          2e-6,
          maxNorm(points.map((x) => after.at(x).density - before.at(x).density)),
        ),
      ];
    },
  },
  {
    id: 'fdm-dg.2',
    title: 'A gentle ramp by RK4',
    tier: 'quick',
    async run() {
      const { scalars } = await gentle();
      return [
        absolute('Largest α', 0.024983, scalars.extreme_density, 2e-7),
        absolute('Its position', 0.01828, scalars.extreme_position, 3e-4),
        absolute('Where φ = −φ̄/2', 0.005285, scalars.midpoint, 2e-5),
      ];
    },
  },
  {
    id: 'fdm-dg.3',
    title: 'α converges at order p + 1',
    tier: 'quick',
    async run() {
      const run = await study();
      return ERRORS.flatMap((expected, index) => {
        const p = index + 1;
        const ratios = run
          .column('convergence', `density_error_p${p}`)
          .map((error, mesh) => error / expected[mesh]);
        return [
          atMost(
            `Worst factor from the known errors at p = ${p}`,
            1.5,
            Math.exp(maxNorm(ratios.map(Math.log))),
          ),
          ...run
            .column('orders', `density_order_p${p}`)
            .map((order, halving) =>
              absolute(`Order at p = ${p}, halving ${halving + 1}`, p + 1, order, 0.3),
            ),
        ];
      });
    },
  },
  {
    id: 'fdm-dg.4',
    title: 'φ gains an order for p > 1',
    tier: 'quick',
    async run() {
      const { scalars } = await study();
      return [1.9, 4.1, 4.9].map((order, index) =>
        absolute(`Order at p = ${index + 1}`, order, scalars[`distortion_order_p${index + 1}`], 0.4),
      );
    },
  },
  {
    id: 'fdm-dg.5',
    title: 'Finite differences converge at first order',
    tier: 'quick',
    run: async () => [absolute('Order of α', 1, (await study()).scalars.density_order_fd, 0.3)],
  },
  {
    id: 'fdm-dg.6',
    title: 'Orders in time',
    tier: 'quick',
    run: async () => [
      absolute('RK4', 4, await orderInTime(ramp(0.01, 12, 0.5, { scheme: 'rk4', degree: 2 }, 10)), 0.3),
      absolute('IMEX', 1, await orderInTime(ramp(0.01, 12, 0.25, { scheme: 'imex' }, 10)), 0.3),
    ],
  },
  {
    id: 'fdm-dg.7',
    title: 'The Burgers content and the centroid are conserved',
    tier: 'quick',
    run: async () => [
      absolute('∫α by RK4', 0.05, (await gentle()).scalars.burgers_content, 1e-12),
      absolute('∫α by IMEX', 0.05, (await strong()).scalars.burgers_content, 1e-12),
      absolute('Centroid', 0, (await gentle()).scalars.centroid, 1e-9),
    ],
  },
  {
    id: 'fdm-dg.8',
    title: 'A strong ramp by IMEX',
    tier: 'quick',
    run: async () => movedWall(await strong(), [0.2082, 0.002], [0.020216, 0.003], [0.736, 0.02]),
  },
  {
    id: 'fdm-dg.9',
    title: 'A slow ramp, in steps far beyond the limit of RK4',
    tier: 'quick',
    async run() {
      const run = await simulate(fdmDg, ramp(0.01, 1200, 0.025, { step: 1 }));
      const explicitLimit = stepLimit({ scheme: 'rk4', degree: 1 }, schema.parse({}).material, 0.025, 0.025);
      return [
        ...movedWall(run, [0.598, 0.008], [0.022593, 0.003], [0.96, 0.02]),
        atLeast('Step over the limit of RK4', 30, 1 / explicitLimit),
      ];
    },
  },
  {
    id: 'fdm-dg.10',
    title: 'Ramp and hold on the paper’s mesh',
    tier: 'full',
    async run() {
      const run = await simulate(fdmDg, { mesh: { size: 0.0025 }, solver: { step: 0.05 } });
      return movedWall(run, [0.4753, 0.002], [0.022187, 0.001], [0.855, 0.005]);
    },
  },
];
