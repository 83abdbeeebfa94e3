import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import type { Range, schema } from './schema';

type Input = z.input<typeof schema>;

export const formula = (text: string): { kind: 'formula'; formula: string } => ({
  kind: 'formula',
  formula: text,
});
export const only = (value: number): Range => ({ from: value, to: value, count: 1 });
export const wide = (count: number): Range => ({ from: -4, to: 4, count });

/** The potentials (3.1), (3.3) and (3.4). */
export const PENDULUMS = formula('cos(2*pi*x) + cos(2*pi*y)');
export const CHESSBOARD = formula('sin(2*pi*x) * sin(2*pi*y)');
export const THREE_WAVES = formula('cos(2*pi*x) + cos(2*pi*y) + cos(2*pi*(x - y))');
export const PLANE = { dimensions: 2, nodes: 25 };

function preset(name: string, title: string, description: string, parameters: Input): Preset<Input> {
  return { name, title, description, parameters };
}

/** A quick version, and one at the paper's size. */
function twoSizes(
  name: string,
  title: string,
  description: string,
  [quick, paper]: number[],
  make: (size: number) => Input,
): Preset<Input>[] {
  return [
    preset(name, title, description, make(quick)),
    preset(`${name}-paper`, `${title}, paper size`, description, make(paper)),
  ];
}

const dislocationCases = (
  [
    ['A', 'none', 'without interaction, which are pinned up to a stress of 2 (Fig. 23)'],
    ['B', 'mean-field', 'in each other’s mean field, which unpins them (Fig. 24)'],
    ['C', 'pairwise', 'that interact in pairs, and harden at whole densities (Fig. 25)'],
  ] as const
).flatMap(([letter, interaction, which]) =>
  twoSizes(
    `dislocations-${letter.toLowerCase()}`,
    `Dislocations, case ${letter}`,
    `Dislocations ${which}.`,
    [11, 81],
    (count) => ({
      problem: { kind: 'dislocations', interaction, stress: wide(count), density: wide(count) },
    }),
  ),
);

const planarCases = (
  [
    ['eikonal-2d', 2, PENDULUMS, 'two pendulums (Fig. 6)'],
    ['eikonal-2d-chessboard', 2, CHESSBOARD, 'a chessboard (Fig. 9)'],
    ['eikonal-2d-waves', 2, THREE_WAVES, 'three waves (Fig. 11)'],
    ['power-2d', 3, CHESSBOARD, 'a chessboard (Fig. 14b)'],
  ] as const
).flatMap(([name, exponent, potential, what]) =>
  twoSizes(
    name,
    `Exponent ${exponent} in 2D, ${what.replace(/ \(.*/, '')}`,
    `H̄ for the potential of ${what}.`,
    [9, 51],
    (count) => ({
      grid: PLANE,
      problem: { kind: 'power', exponent, potential, slope: wide(count), slopeY: wide(count) },
    }),
  ),
);

const games = (
  [
    ['game', 'Mean field game', 1, 'm^2'],
    ['game-sharp', 'Mean field game with little diffusion', 0.01, 'm^2'],
    ['game-clustering', 'Mean field game that clusters', 0.1, '-log(m)'],
  ] as const
).flatMap(([name, title, diffusion, crowding]) =>
  twoSizes(name, title, `V = ${crowding} and ν = ${diffusion} (Table 5).`, [24, 50], (nodes) => ({
    grid: { dimensions: 2, nodes },
    problem: { kind: 'game', diffusion, crowding },
  })),
);

export const presets: Preset<Input>[] = [
  preset(
    'flow-rule',
    'Flow rule of interacting dislocations',
    'The mean slip rate against stress and density among periodic obstacles, with the stress at which they start to flow.',
    {
      problem: {
        kind: 'dislocations',
        density: { from: 0, to: 2.5, count: 26 },
        stress: { from: 0, to: 3, count: 31 },
      },
    },
  ),
  ...dislocationCases,
  preset('spikes', 'Hardening spikes', 'The slip rate at L = 1.6 for densities near 2, in steps of 0.01.', {
    problem: {
      kind: 'dislocations',
      periods: 100,
      images: 1000,
      stress: only(1.6),
      density: { from: 1.9, to: 2.1, count: 21 },
    },
  }),
  preset('spikes-paper', 'Hardening spikes, paper size', '401 densities and 28 stresses (Fig. 26).', {
    problem: {
      kind: 'dislocations',
      periods: 100,
      images: 1000,
      stress: { from: 0.6, to: 2, count: 28 },
      density: { from: 0, to: 4, count: 401 },
    },
    study: { kind: 'sweep', plateauEdges: false },
  }),
  preset(
    'convergence',
    'Convergence study',
    'The slip rate of case B on grids that double, with the observed order.',
    {
      grid: { nodes: 25 },
      problem: { kind: 'dislocations', interaction: 'mean-field', stress: only(1.8), density: only(2) },
      study: { kind: 'convergence' },
    },
  ),
  preset('eikonal', 'Eikonal equation in 1D', 'H̄ for V = sin 2πx, whose plateau ends at 4/π (Fig. 4).', {
    problem: { kind: 'power' },
  }),
  preset(
    'small-delta',
    'The small-δ method',
    'The classical approximation with δ = 0.1, for comparison (Fig. 5).',
    {
      problem: { kind: 'power' },
      solver: { discount: 0.1 },
    },
  ),
  preset('power', 'Exponent 2.85 in 1D', 'The power Hamiltonian with the widest plateau (Fig. 13).', {
    problem: { kind: 'power', exponent: 2.85, slope: wide(201) },
  }),
  preset(
    'nonconvex',
    'Nonconvex Hamiltonian',
    'By Lax–Friedrichs, whose viscosity bends the plateau (Fig. 15b).',
    { problem: { kind: 'nonconvex' } },
  ),
  preset(
    'nonconvex-upwind',
    'Nonconvex Hamiltonian, wrong scheme',
    'Engquist–Osher converges, but to a wrong plateau (Fig. 15a).',
    {
      problem: { kind: 'nonconvex', scheme: 'engquist-osher' },
    },
  ),
  preset(
    'coupled',
    'Weakly coupled system in 1D',
    'Two eikonal equations with a lopsided plateau (Fig. 19).',
    { problem: { kind: 'coupled' } },
  ),
  ...planarCases,
  ...twoSizes(
    'coupled-2d',
    'Weakly coupled system in 2D',
    'Two eikonal equations on chessboards (Fig. 21).',
    [9, 51],
    (count) => ({
      grid: PLANE,
      problem: {
        ...{ kind: 'coupled', slope: wide(count), slopeY: wide(count), potential: CHESSBOARD },
        secondPotential: formula('cos(2*pi*x) * cos(2*pi*y)'),
        coupling: formula('1 - cos(4*pi*x) * cos(4*pi*y)'),
        secondCoupling: formula('1 + sin(4*pi*x) * sin(4*pi*y)'),
      },
    }),
  ),
  ...[1, 0.5, 0.1].flatMap((strength) =>
    twoSizes(
      `second-order-${strength}`,
      `Second order, α = ${strength}`,
      'H̄ against slope and curvature (Fig. 16).',
      [21, 51],
      (count) => ({
        problem: { kind: 'second-order', strength, slope: wide(count), curvature: wide(count) },
      }),
    ),
  ),
  ...games,
  preset('segregation', 'Two populations segregate', 'In 1D with ν = 0.05 (Fig. 30).', {
    problem: { kind: 'populations' },
  }),
  preset(
    'segregation-paper',
    'Two populations, almost without diffusion',
    'In 1D with ν = 0.0001 (Fig. 31).',
    {
      problem: { kind: 'populations', diffusion: 1e-4 },
    },
  ),
  ...[2, 3, 4].map((populations) =>
    preset(
      `segregation-${populations}-paper`,
      `${populations} populations share a square`,
      'On 25² nodes with ν = 10⁻⁶ (Fig. 32).',
      {
        grid: PLANE,
        problem: { kind: 'populations', populations, diffusion: 1e-6 },
      },
    ),
  ),
];
