import type { z } from 'zod';
import { absolute, atMost, once, relative, type Check, type Comparison } from '../../../declaration/check';
import { ThreadPool } from '../../../compute/thread-pool';
import type { Vector3 } from '../../../declaration/outputs';
import { matrixOf, type Matrix } from '../../../numerics/matrix';
import { multiIndices, shifted, termCount, termIndex } from '../../../numerics/multi-index';
import { seededRandom } from '../../../numerics/random';
import { simulate, type Simulation } from '../../../run/simulate';
import { angleCoefficients, GreenFunction } from '../ddd-core/green';
import { isotropicVoigt, VOIGT_PAIRS, voigtStiffness } from '../ddd-core/stiffness';
import { MODULE } from './expansion';
import { anisotropicFmm } from './model';
import { SODIUM } from './presets';
import { cloudSetup, timeTreeAndDirect } from './scaling';
import type { schema } from './schema';
import { MultipoleField } from './tree';
import { sampledError } from './choice';

type Input = z.input<typeof schema>;
type PairInput = Omit<Extract<Input['geometry'], { kind: 'cell-pair' }>, 'kind'>;

const pairRun = (pair: PairInput, material?: Input['material']): Promise<Simulation> =>
  simulate(anisotropicFmm, { geometry: { kind: 'cell-pair', mapPoints: 2, ...pair }, material });
const molybdenum = once(() => pairRun({ firstOrder: 1, lastOrder: 7 }));
const sodium = once(() => pairRun({ firstOrder: 1, lastOrder: 11 }, SODIUM));

/** Compares a column of the errors, order by order from `first`. */
function byOrder(
  run: Simulation,
  column: string,
  first: number,
  expected: number[],
  tolerance: number,
): Comparison[] {
  const values = run.column('orders', column).slice(run.column('orders', 'order').indexOf(first));
  return expected.map((value, at) => relative(`p = ${first + at} (%)`, value, values[at], tolerance));
}

/** ∂^α rⁿ, by differentiating terms of the form c x^β rᵏ. */
function powerDerivative(alpha: Vector3, x: Vector3, power: number, beta: Vector3 = [0, 0, 0]): number {
  const axis = alpha.findIndex((count) => count > 0);
  if (axis < 0) return x.reduce((product, part, at) => product * part ** beta[at], Math.hypot(...x) ** power);
  const rest = shifted(alpha, axis, -1);
  const lowered = beta[axis] > 0 ? beta[axis] * powerDerivative(rest, x, power, shifted(beta, axis, -1)) : 0;
  return lowered + power * powerDerivative(rest, x, power - 2, shifted(beta, axis, 1));
}

/** The greatest difference among the derivatives of each order, over the greatest of them. */
function worstDifference(values: Float64Array, reference: ArrayLike<number>, order: number): number {
  const differences = Array.from({ length: order + 1 }, (_, n) => {
    const own = Array.from(reference).slice(6 * termCount(n - 1), 6 * termCount(n));
    const errors = own.map((value, at) => Math.abs(value - values[6 * termCount(n - 1) + at]));
    return Math.max(...errors) / Math.max(...own.map(Math.abs));
  });
  return Math.max(...differences);
}

function greenValues([c11, c12, c44]: number[], angles: number, expected: number[]): Comparison[] {
  const values = new GreenFunction(
    voigtStiffness({ symmetry: 'cubic', c11, c12, c44 }),
    12,
    angles,
  ).derivatives([1, 2, 2]);
  return [0, 1, 4].map((n, at) =>
    relative(`∂^(${n},${n},${n}) G11 (1/GPa)`, expected[at], values[6 * termIndex([n, n, n])], 1e-7),
  );
}

/** Molybdenum in GPa, with every one of the 21 constants changed. */
function triclinic(): Matrix {
  const cubic = voigtStiffness({ symmetry: 'cubic', c11: 460, c12: 176, c44: 110 });
  return matrixOf(6, (i, j) => cubic[i][j] + 18 * Math.sin(1 + i * j + 3 * (i + j)));
}

/** The tree that a run chooses, judged at points that it has not seen. */
async function automaticError(label: string, material?: Input['material']): Promise<Comparison[]> {
  const parameters: Input = {
    geometry: { kind: 'loop-cloud', loops: 2000, size: 1600 },
    material,
    solver: { method: { kind: 'automatic', tolerance: 5, allowDirect: false } },
    output: { forces: false, grid: [24, 24, 24] },
  };
  const { order, gap, leaves } = (await simulate(anisotropicFmm, parameters)).scalars;
  const { network, work } = await cloudSetup(parameters);
  const heap = new ThreadPool(1).createHeap(MODULE);
  const field = await MultipoleField.create(heap, network, work.medium, work.box, {
    order,
    gap,
    side: leaves,
  });
  const random = seededRandom(14);
  const points = new Float64Array(600).map(() => 1600 * (random() - 0.5));
  const hasFarField = field.farStress(points).some((value) => value !== 0);
  return [
    atMost(
      `${label}, with g = ${gap}, p = ${order} and ${leaves}³ leaves (%)`,
      5,
      hasFarField ? 100 * sampledError(field, points).far : NaN,
    ),
  ];
}

export const checks: Check[] = [
  {
    id: 'anisotropic-fmm.1',
    title: 'Kelvin’s solution and its derivatives to order 4',
    tier: 'quick',
    run() {
      const [mu, nu, x] = [48, 0.34, [0.7, -1.1, 0.4] as Vector3];
      const kelvin = multiIndices(4).flatMap((alpha) =>
        VOIGT_PAIRS.map(([i, j]) => {
          const laplacian = i === j ? 2 * powerDerivative(alpha, x, -1) : 0;
          return (
            (laplacian - powerDerivative(shifted(shifted(alpha, i, 1), j, 1), x, 1) / (2 - 2 * nu)) /
            (8 * Math.PI * mu)
          );
        }),
      );
      const values = new GreenFunction(
        isotropicVoigt({ shearModulus: mu, poissonRatio: nu }),
        4,
        64,
      ).derivatives(x);
      return Promise.resolve([atMost('Relative difference', 1e-10, worstDifference(values, kelvin, 4))]);
    },
  },
  {
    id: 'anisotropic-fmm.2',
    title: 'Derivatives of the Green’s function of molybdenum',
    tier: 'quick',
    run: () =>
      Promise.resolve(greenValues([460, 176, 110], 64, [1.45535723e-4, -4.00464594e-6, -3.3024624e-3])),
  },
  {
    id: 'anisotropic-fmm.3',
    title: 'Derivatives of the Green’s function of sodium',
    tier: 'quick',
    run: () =>
      Promise.resolve(greenValues([6.03, 4.59, 5.86], 128, [8.30526449e-3, 2.5012308e-3, -54.6648593])),
  },
  {
    id: 'anisotropic-fmm.4',
    title: 'Appendices B and C agree to order 12 in a triclinic crystal',
    tier: 'quick',
    run() {
      const [b, c] = (['angle', 'cosine'] as const).map((algorithm) =>
        new GreenFunction(triclinic(), 12, 64, algorithm).derivatives([1, 2, 2]),
      );
      return Promise.resolve([
        atMost('Relative difference', 1e-8, worstDifference(b, c, 12)),
        absolute('A₁₂⁴', 5395456, angleCoefficients(12)[12][4], 0),
      ]);
    },
  },
  {
    id: 'anisotropic-fmm.5',
    title: 'The direct stress of the paper’s loop in molybdenum',
    tier: 'quick',
    async run() {
      const run = await molybdenum();
      const expected = { 11: 5.57279, 22: 0.86594, 33: 1.21148, 23: 0.71305, 13: 1.52463, 12: 0.98858 };
      const corners = [
        [50, 0, 0],
        [0, -50, 0],
        [0, 0, 50],
        [-50, 0, 0],
        [0, 50, 0],
        [0, 0, -50],
      ] as Vector3[];
      const tabulated = await simulate(anisotropicFmm, {
        geometry: { kind: 'polygons', polygons: [{ corners, burgers: [-0.05, 0.2, 0.3] }] },
        material: { coreRadius: 0.01 },
        solver: { method: { kind: 'direct' }, pairAccuracy: 1e-5 },
        output: { forces: false, grid: [1, 1, 1], linePoints: 2, points: [[200, 0, 0]] },
      });
      return Object.entries(expected).flatMap(([ij, value]) => [
        absolute(`σ${ij} of the reference (MPa)`, value, run.column('axis', `direct_${ij}_MPa`)[10], 1e-4),
        absolute(
          `σ${ij} of the near field (MPa)`,
          value,
          tabulated.column('points', `stress_${ij}_MPa`)[0],
          1e-4,
        ),
      ]);
    },
  },
  {
    id: 'anisotropic-fmm.6',
    title: 'The paper’s errors in molybdenum',
    tier: 'quick',
    run: async () => byOrder(await molybdenum(), 'axis_error', 2, [50, 18, 7.5, 3.6, 1.7, 1.1], 0.03),
  },
  {
    id: 'anisotropic-fmm.7',
    title: 'The paper’s jumps in molybdenum',
    tier: 'quick',
    run: async () => byOrder(await molybdenum(), 'jump', 2, [39, 21, 6.6, 3.9, 1.6, 1.1], 0.04),
  },
  {
    id: 'anisotropic-fmm.8',
    title: 'The errors in sodium',
    tier: 'quick',
    run: async () =>
      byOrder(await sodium(), 'axis_error', 4, [32.3, 7.86, 8.44, 5.75, 2.06, 2.34, 1.2, 0.473], 0.02),
  },
  {
    id: 'anisotropic-fmm.9',
    title: 'The paper’s jumps in sodium',
    tier: 'quick',
    run: async () =>
      byOrder(await sodium(), 'jump', 4, [30, 6.5, 8, 5.8, 0.7, 2.3, 1.2, 0.2], 0.02).map(
        ({ label, expected, measured }) =>
          absolute(label, expected, measured, Math.max(0.1, 0.02 * expected)),
      ),
  },
  {
    id: 'anisotropic-fmm.10',
    title: 'The lowest order with error and jump below 5%',
    tier: 'quick',
    run: async () => [
      absolute('Molybdenum', 5, (await molybdenum()).scalars.sufficient_order, 0),
      absolute('Sodium', 8, (await sodium()).scalars.sufficient_order, 0),
    ],
  },
  {
    id: 'anisotropic-fmm.11',
    title: 'The errors at L = 40d',
    tier: 'quick',
    async run() {
      const run = await pairRun({ separation: 40, firstOrder: 1, lastOrder: 5 });
      return [7.737, 1.265e-2, 2.661e-5].flatMap((value, at) =>
        byOrder(run, 'axis_error', 1 + 2 * at, [value], 0.02),
      );
    },
  },
  {
    id: 'anisotropic-fmm.12',
    title: 'Rectangular truncation with m = t = 3',
    tier: 'quick',
    run: async () =>
      byOrder(
        await pairRun({ firstOrder: 6, lastOrder: 6, truncation: 'rectangular', momentOrder: 3 }),
        'axis_error',
        6,
        [7.6],
        0.02,
      ),
  },
  {
    id: 'anisotropic-fmm.13',
    title: 'The worst corner of the field cell at p = 8',
    tier: 'quick',
    async run() {
      const corner = async (separation: number, material?: Input['material']): Promise<number> =>
        (await pairRun({ separation, firstOrder: 8, lastOrder: 8 }, material)).scalars.corner_error;
      return [
        relative('Molybdenum at L = 6d (%)', 4.26, await corner(6), 0.02),
        relative('Sodium at L = 12d (%)', 0.876, await corner(12, SODIUM), 0.02),
      ];
    },
  },
  {
    id: 'anisotropic-fmm.14',
    title: 'The far field of 2000 loops, with the gap and order chosen automatically',
    tier: 'full',
    run: async () => [...(await automaticError('Molybdenum')), ...(await automaticError('Sodium', SODIUM))],
  },
  {
    id: 'anisotropic-fmm.15',
    title: 'The cost is linear in the number of segments',
    tier: 'full',
    async run() {
      const timesAt = (leaves: number): ReturnType<typeof timeTreeAndDirect> =>
        timeTreeAndDirect(6 * leaves ** 3, { kind: 'fixed', order: 5, gap: 1, leaves });
      const [small, large] = [await timesAt(16), await timesAt(32)];
      return [
        atMost(
          'Exponent of the time, from 16³ to 32³ leaves',
          1.2,
          Math.log(large.tree / small.tree) / Math.log(8),
        ),
        atMost('Time over that of the direct sum, 16³ leaves', 1, small.tree / small.direct),
        atMost('Time over that of the direct sum, 32³ leaves', 1, large.tree / large.direct),
      ];
    },
  },
];
