import type { z } from 'zod';
import { absolute, atLeast, atMost, relative, type Check, type Comparison } from '../../../declaration/check';
import { contoursOf } from '../../../numerics/contours';
import { maxNorm } from '../../../numerics/search';
import { simulate, type Simulation } from '../../../run/simulate';
import { observedOrder } from '../common';
import { cellAveraged } from './kernel';
import { levelSet } from './model';
import { CIRCLE, EIGHTS, figureEight, paperCase, SQUARE } from './presets';
import type { Box, schema } from './schema';

/** So short a time that no node changes sides, and c is that of the start. */
const INSTANT = 1e-12;
/** Where the circle meets the axes at t = 2, by separate spectral front tracking. */
const TRACKED_RADIUS = 1.105;

function run(input: z.input<typeof schema>): Promise<Simulation> {
  return simulate(levelSet, { output: { rows: 1, fronts: 1 }, ...input }, { fields: ['velocity', 'level'] });
}

/** Along the positive x or y axis of a square grid on the paper's box. */
function alongAxis(values: ArrayLike<number>, axis: 0 | 1): number[] {
  const n = Math.sqrt(values.length);
  return Array.from({ length: n / 2 }, (_, k) => values[(n / 2) * (n + 1) + k * (axis === 0 ? 1 : n)]);
}

function intercept({ fields }: Simulation, axis: 0 | 1): number {
  const u = alongAxis(fields.level, axis);
  const outside = u.findIndex((value) => value < 0);
  return (3 / u.length) * (outside + u[outside] / (u[outside - 1] - u[outside]));
}

const turn = (o: number[], p: number[], q: number[]): number =>
  (p[0] - o[0]) * (q[1] - o[1]) - (p[1] - o[1]) * (q[0] - o[0]);
const areaOf = (corners: number[][]): number =>
  corners.reduce((sum, corner, k) => sum + turn([0, 0], corner, corners[(k + 1) % corners.length]) / 2, 0);

/** By Andrew's monotone chain. */
function convexHull(points: number[][]): number[][] {
  const sorted = [...points].sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  return [sorted, [...sorted].reverse()].flatMap((half) => {
    const chain: number[][] = [];
    for (const point of half) {
      while (chain.length > 1 && turn(chain[chain.length - 2], chain[chain.length - 1], point) <= 0)
        chain.pop();
      chain.push(point);
    }
    return chain;
  });
}

/** Of the longest loop. With a small core, the retreating corners leave specks of a few nodes behind. */
function shapeOf(
  { fields: { level } }: Simulation,
  area: number,
  solidity: number,
  tolerance: number,
): Comparison[] {
  const n = Math.sqrt(level.length);
  const { segments, lines } = contoursOf(level, [n, n], 0, true);
  const longest = lines.reduce((best, line) => (line.length > best.length ? line : best));
  const loop = longest.map((segment) => [0, 1].map((axis) => (6 / n) * segments[4 * segment + axis]));
  return [
    relative('Area of the loop', area, areaOf(loop), 0.02),
    absolute('Its solidity', solidity, areaOf(loop) / areaOf(convexHull(loop)), tolerance),
  ];
}

export const checks: Check[] = [
  {
    id: 'level-set.1',
    title: 'The velocity of a slipped stripe',
    tier: 'quick',
    async run() {
      const c = alongAxis(
        (await run(paperCase('1.02 - abs(y)', INSTANT, { poissonRatio: 0.33 }))).fields.velocity,
        1,
      );
      return [
        absolute('At y = 0', -0.331043, c[0], 1e-5),
        absolute('At y = 0.8', -0.250372, c[20], 1e-5),
        absolute('At y = 2', 0.172202, c[50], 1e-5),
      ];
    },
  },
  {
    id: 'level-set.2',
    title: 'The velocity at the centre of a circle',
    tier: 'quick',
    async run() {
      const centre = async (poissonRatio: number): Promise<number> =>
        alongAxis((await run(paperCase(CIRCLE, INSTANT, { poissonRatio }))).fields.velocity, 0)[0];
      return [
        absolute('ν = 0', -0.29084, await centre(0), 5e-4),
        absolute('ν = 0.33', -0.36246, await centre(0.33), 5e-4),
      ];
    },
  },
  {
    id: 'level-set.3',
    title: 'The multiplier of a small core, with and without aliases',
    tier: 'quick',
    async run() {
      const box: Box = { size: [6, 6], nodes: [150, 150] };
      const kernel = { kind: 'peierls-nabarro', coreSize: 0.02, poissonRatio: 0 } as const;
      return [
        absolute(
          'One term (43)',
          -7.59764,
          cellAveraged({ ...kernel, averaging: 'one-term' }, box)(50, 0),
          1e-4,
        ),
        absolute(
          'Alias sum (42)',
          -9.83863,
          cellAveraged({ ...kernel, averaging: 'alias-sum' }, box)(50, 0),
          1e-4,
        ),
      ];
    },
  },
  {
    id: 'level-set.4',
    title: 'The isotropic circle shrinks',
    tier: 'quick',
    run: async () => [
      absolute('Radius at t = 2', 1.0816, intercept(await run(paperCase(CIRCLE, 2)), 0), 0.003),
      absolute('Radius at t = 4', 0.8174, intercept(await run(paperCase(CIRCLE, 4)), 1), 0.003),
    ],
  },
  {
    id: 'level-set.5',
    title: 'The anisotropic circle lengthens along its Burgers vector',
    tier: 'quick',
    async run() {
      const result = await run(paperCase(CIRCLE, 4, { poissonRatio: 0.33 }));
      return [
        absolute('Along x', 0.5273, intercept(result, 0), 0.004),
        absolute('Along y', 0.8708, intercept(result, 1), 0.004),
      ];
    },
  },
  {
    id: 'level-set.6',
    title: 'The circle converges to front tracking',
    tier: 'full',
    async run() {
      const errors = [];
      for (const nodes of [150, 300, 600])
        errors.push(
          Math.abs(
            intercept(await run(paperCase(CIRCLE, 2, { nodes, step: 6 / nodes })), 0) - TRACKED_RADIUS,
          ),
        );
      return [
        atMost('Error on 150²', 0.03, errors[0]),
        atMost('Error on 300²', 0.014, errors[1]),
        atMost('Error on 600²', 0.007, errors[2]),
        atLeast('Order, first halving', 0.5, observedOrder(errors[0], errors[1])),
        atLeast('Order, second halving', 0.5, observedOrder(errors[1], errors[2])),
      ];
    },
  },
  {
    id: 'level-set.7',
    title: 'A square with a large core turns concave',
    tier: 'quick',
    run: async () => shapeOf(await run(paperCase(SQUARE, 1)), 1.442, 0.8, 0.02),
  },
  {
    id: 'level-set.8',
    title: 'A square with a small core stays nearly convex',
    tier: 'quick',
    run: async () =>
      shapeOf(
        await run(paperCase(SQUARE, 0.3, { coreSize: 0.08, nodes: 300, step: 0.004 })),
        1.644,
        0.98,
        0.015,
      ),
  },
  {
    id: 'level-set.9',
    title: 'Figure-eights split without fattening',
    tier: 'quick',
    async run() {
      const comparisons = [];
      for (const [index, area] of [0.477, 2.227, 0.157].entries()) {
        const result = await run(figureEight(EIGHTS[index], 1.2));
        const levels = result.column('levels', 'level');
        comparisons.push(
          relative(
            `Figure ${index + 1}: area of u < 0`,
            area,
            result.column('levels', 'area_below')[1],
            0.03,
          ),
          ...result
            .column('levels', 'loops')
            .map((loops, at) => absolute(`Figure ${index + 1}: loops at ${levels[at]}`, 2, loops, 0)),
        );
      }
      return comparisons;
    },
  },
  {
    id: 'level-set.10',
    title: 'The adaptive step keeps both Hamiltonians monotone',
    tier: 'quick',
    async run() {
      const comparisons = [];
      for (const hamiltonian of ['osher-sethian', 'rouy-tourin'] as const) {
        const result = await run({
          ...paperCase(CIRCLE, 4),
          solver: { hamiltonian },
          output: { rows: 1000 },
        });
        const rise = (name: string, sign: number): number =>
          Math.max(
            ...result
              .column('diagnostics', name)
              .map((value, row, all) => sign * (value - all[Math.max(row - 1, 0)])),
          );
        comparisons.push(
          atMost(`${hamiltonian}: rise of max u`, 1e-12, rise('greatest_level', 1)),
          atMost(`${hamiltonian}: fall of min u`, 1e-12, rise('least_level', -1)),
          atMost(`${hamiltonian}: |mean c|`, 1e-12, maxNorm(result.column('diagnostics', 'mean_velocity'))),
        );
      }
      return comparisons;
    },
  },
];
