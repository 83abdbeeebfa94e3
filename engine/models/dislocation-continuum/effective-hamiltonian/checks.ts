import type { z } from 'zod';
import { absolute, atMost, relative, type Check } from '../../../declaration/check';
import { simulate } from '../../../run/simulate';
import { timed } from '../common';
import { effectiveHamiltonian } from './model';
import { CHESSBOARD, only, PENDULUMS, PLANE, THREE_WAVES, wide } from './presets';
import type { schema } from './schema';

type Input = z.input<typeof schema>;
type Scalars = Record<string, number>;

const solve = async (problem: Input['problem'], more: Input = {}): Promise<Scalars> =>
  (await simulate(effectiveHamiltonian, { problem, ...more })).scalars;
const constant = async (problem: Input['problem'], more?: Input): Promise<number> =>
  (await solve(problem, more)).effective_hamiltonian;

const planar = (potential: typeof CHESSBOARD, p: number, q: number): Promise<number> =>
  constant({ kind: 'power', potential, slope: only(p), slopeY: only(q) }, { grid: PLANE });
const slipRate = (
  interaction: 'none' | 'mean-field' | 'pairwise',
  density: number,
  stress: number,
): Promise<number> =>
  constant({ kind: 'dislocations', interaction, density: only(density), stress: only(stress) });
const nonconvex = (p: number, nodes: number): Promise<number> =>
  constant({ kind: 'nonconvex', slope: only(p) }, { grid: { nodes } });
const game = (diffusion: number, crowding: string): Promise<Scalars> =>
  solve({ kind: 'game', diffusion, crowding }, { grid: { dimensions: 2, nodes: 50 } });

const EIKONAL_AT_TWO = 2.063795423;
/** Every point from zero, to the paper's tolerance. */
const AS_THE_PAPER: Input = {
  study: { kind: 'sweep', plateauEdges: false },
  solver: { tolerance: 1e-6, warmStart: false },
};

export const checks: Check[] = [
  {
    id: 'effective-hamiltonian.1',
    title: 'The eikonal equation off and on its plateau',
    tier: 'quick',
    async run() {
      const off = await solve({ kind: 'power', slope: only(2) });
      return [
        absolute('H̄(2)', EIKONAL_AT_TWO, off.effective_hamiltonian, 1e-7),
        atMost('Iterations', 6, off.iterations),
        absolute('H̄(0.5)', 1, await constant({ kind: 'power', slope: only(0.5) }), 1e-7),
      ];
    },
  },
  {
    id: 'effective-hamiltonian.2',
    title: 'The small-δ method errs in proportion to δ',
    tier: 'quick',
    async run() {
      const error = async (discount: number): Promise<number> => {
        const run = await solve({ kind: 'power', slope: only(2) }, { solver: { discount } });
        return Math.max(run.upper_bound - EIKONAL_AT_TWO, EIKONAL_AT_TWO - run.lower_bound);
      };
      return [
        relative('δ = 0.1', 8.05e-3, await error(0.1), 0.05),
        relative('δ = 0.01', 8.05e-4, await error(0.01), 0.05),
      ];
    },
  },
  {
    id: 'effective-hamiltonian.3',
    title: 'Power Hamiltonians against quadrature',
    tier: 'quick',
    run: async () => [
      absolute('q = 3', 2.729667, await constant({ kind: 'power', exponent: 3, slope: only(2) }), 1e-5),
      absolute('q = 1', 2, await constant({ kind: 'power', exponent: 1, slope: only(2) }), 1e-5),
    ],
  },
  {
    id: 'effective-hamiltonian.4',
    title: 'Three waves in 2D',
    tier: 'quick',
    run: async () => [
      absolute('H̄(0, 0)', 1.488983, await planar(THREE_WAVES, 0, 0), 1e-5),
      absolute('H̄(2, 2)', 4.767072, await planar(THREE_WAVES, 2, 2), 1e-5),
    ],
  },
  {
    id: 'effective-hamiltonian.5',
    title: 'Two pendulums and a chessboard in 2D',
    tier: 'quick',
    run: async () => [
      absolute('Pendulums at (2, 0)', 3.05591, await planar(PENDULUMS, 2, 0), 1e-5),
      absolute('Chessboard at (2, 2)', 4.277166, await planar(CHESSBOARD, 2, 2), 1e-5),
    ],
  },
  {
    id: 'effective-hamiltonian.6',
    title: 'The nonconvex Hamiltonian by Lax–Friedrichs',
    tier: 'quick',
    run: async () => [
      absolute('H̄(2)', 4.5382, await nonconvex(2, 100), 1e-3),
      absolute('H̄(0) on 100 nodes', 0.4515, await nonconvex(0, 100), 1e-3),
      absolute('H̄(0) on 400 nodes', 0.8349, await nonconvex(0, 400), 1e-3),
      absolute('H̄(0) on 1600 nodes', 0.9562, await nonconvex(0, 1600), 1e-3),
    ],
  },
  {
    id: 'effective-hamiltonian.7',
    title: 'The second-order Hamiltonian against quadrature',
    tier: 'quick',
    run: async () => [
      absolute(
        'H̄(1, 2)',
        -3.531405,
        await constant({ kind: 'second-order', slope: only(1), curvature: only(2) }),
        1e-5,
      ),
    ],
  },
  {
    id: 'effective-hamiltonian.8',
    title: 'The weakly coupled system',
    tier: 'quick',
    run: async () => [
      absolute('H̄(0)', 0.84169, await constant({ kind: 'coupled', slope: only(0) }), 1e-4),
      absolute('H̄(−1)', 0.85638, await constant({ kind: 'coupled', slope: only(-1) }), 1e-4),
      absolute('H̄(0.9)', 0.85818, await constant({ kind: 'coupled', slope: only(0.9) }), 1e-4),
    ],
  },
  {
    id: 'effective-hamiltonian.9',
    title: 'Independent dislocations, moving and pinned',
    tier: 'quick',
    run: async () => [
      absolute('p √(L² − 4) at L = 2.5', 2.25, await slipRate('none', 1.5, 2.5), 1e-6),
      absolute('At L = 1.8', 0, await slipRate('none', 1.5, 1.8), 1e-6),
    ],
  },
  {
    id: 'effective-hamiltonian.10',
    title: 'Interaction unpins dislocations',
    tier: 'quick',
    run: async () => [
      absolute('Case B', 0.99128, await slipRate('mean-field', 2, 1.8), 1e-3),
      absolute('Case C', 0.9401, await slipRate('pairwise', 2, 1.8), 1e-3),
    ],
  },
  {
    id: 'effective-hamiltonian.11',
    title: 'The hardening spike at a whole density',
    tier: 'quick',
    run: async () => [
      absolute('p = 1.9', 0.42, await slipRate('pairwise', 1.9, 1.6), 0.01),
      absolute('p = 2', 0.029, await slipRate('pairwise', 2, 1.6), 0.01),
      absolute('p = 2.1', 0.562, await slipRate('pairwise', 2.1, 1.6), 0.01),
    ],
  },
  {
    id: 'effective-hamiltonian.12',
    title: 'The first mean field game of Table 5',
    tier: 'quick',
    async run() {
      const run = await game(1, 'm^2');
      return [absolute('Λ', 0.9784, run.ergodic_constant, 1e-4), atMost('Iterations', 6, run.iterations)];
    },
  },
  {
    id: 'effective-hamiltonian.13',
    title: 'The other mean field games of Table 5',
    tier: 'full',
    run: async () => [
      absolute('V = m², ν = 0.01', 1.1878, (await game(0.01, 'm^2')).ergodic_constant, 1e-3),
      absolute('V = −log m, ν = 0.1', -2.4358, (await game(0.1, '-log(m)')).ergodic_constant, 0.05),
    ],
  },
  {
    id: 'effective-hamiltonian.14',
    title: 'Two populations with one border',
    tier: 'quick',
    async run() {
      const table = await solve({ kind: 'populations', diffusion: 0.05 * Math.SQRT2 });
      const printed = await solve({ kind: 'populations', diffusion: 0.05 });
      return [1, 2].flatMap((i) => [
        relative(`Λ${i} at ν = 0.05 √2`, 0.0392, table[`ergodic_constant_${i}`], 0.02),
        relative(`Λ${i} at ν = 0.05`, 0.02074, printed[`ergodic_constant_${i}`], 0.02),
      ]);
    },
  },
  {
    id: 'effective-hamiltonian.15',
    title: '101 eikonal problems in the paper’s time',
    tier: 'full',
    async run() {
      const { result, seconds } = await timed(() => solve({ kind: 'power' }, AS_THE_PAPER));
      return [
        absolute('Points that converged', 101, result.points - result.unconverged, 0),
        atMost('CPU seconds', 3, seconds),
      ];
    },
  },
  {
    id: 'effective-hamiltonian.16',
    title: '51² problems on the chessboard, as in Table 1',
    tier: 'full',
    async run() {
      const { result, seconds } = await timed(() =>
        solve(
          { kind: 'power', potential: CHESSBOARD, slope: wide(51), slopeY: wide(51) },
          { ...AS_THE_PAPER, grid: PLANE },
        ),
      );
      return [
        atMost('Mean iterations', 12, result.mean_iterations),
        atMost('Points that did not converge', 0, result.unconverged),
        atMost('CPU seconds', 481, seconds),
      ];
    },
  },
];
