/** The sweeps of Cacace and Camilli's Tables 1 to 5, each point from zero and to their tolerance. */
import type { z } from 'zod';
import { effectiveHamiltonian } from '../engine/models/dislocation-continuum/effective-hamiltonian/model';
import {
  CHESSBOARD,
  PENDULUMS,
  PLANE,
  THREE_WAVES,
  wide,
} from '../engine/models/dislocation-continuum/effective-hamiltonian/presets';
import { timed } from '../engine/models/dislocation-continuum/common';
import { simulate } from '../engine/run/simulate';
import type { Benchmark } from './benchmark';

type Input = z.input<typeof effectiveHamiltonian.schema>;

const planar = (exponent: number, potential: typeof CHESSBOARD): Input => ({
  grid: PLANE,
  problem: { kind: 'power', exponent, potential, slope: wide(51), slopeY: wide(51) },
});
const secondOrder = (strength: number): Input => ({
  problem: { kind: 'second-order', strength, slope: wide(51), curvature: wide(51) },
});
const dislocations = (interaction: 'none' | 'mean-field' | 'pairwise'): Input => ({
  problem: { kind: 'dislocations', interaction, stress: wide(81), density: wide(81) },
});
const game = (diffusion: number, crowding: string): Input => ({
  grid: { dimensions: 2, nodes: 50 },
  problem: { kind: 'game', diffusion, crowding },
});

const CASES: [string, Input][] = [
  ['Table 1, potential (3.1)', planar(2, PENDULUMS)],
  ['Table 1, potential (3.3)', planar(2, CHESSBOARD)],
  ['Table 1, potential (3.4)', planar(2, THREE_WAVES)],
  ['Table 2, q = 1', planar(1, PENDULUMS)],
  ['Table 2, q = 3', planar(3, CHESSBOARD)],
  ['Table 2, q = 5', planar(5, THREE_WAVES)],
  ['Table 3, α = 1', secondOrder(1)],
  ['Table 3, α = 0.5', secondOrder(0.5)],
  ['Table 3, α = 0.1', secondOrder(0.1)],
  ['Table 4, case A', dislocations('none')],
  ['Table 4, case B', dislocations('mean-field')],
  ['Table 4, case C', dislocations('pairwise')],
  ['Table 5, V = m², ν = 1', game(1, 'm^2')],
  ['Table 5, V = m², ν = 0.01', game(0.01, 'm^2')],
  ['Table 5, V = −log m, ν = 0.1', game(0.1, '-log(m)')],
];

export const hamiltonianTables: Benchmark = {
  id: 'hamiltonian-tables',
  title: 'The paper’s sweeps of effective-hamiltonian',
  long: true,
  async *run() {
    for (const [label, input] of CASES) {
      const study = { kind: 'sweep', plateauEdges: false } as const;
      const { result, seconds } = await timed(() =>
        simulate(effectiveHamiltonian, { ...input, study, solver: { tolerance: 1e-6, warmStart: false } }),
      );
      const { mean_iterations: mean, iterations, unconverged = 0 } = result.scalars;
      yield {
        label,
        value: seconds,
        unit: 's',
        note: `${(mean ?? iterations).toFixed(1)} iterations, ${unconverged} unconverged`,
      };
    }
  },
};
