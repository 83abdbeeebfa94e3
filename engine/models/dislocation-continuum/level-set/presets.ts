import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import type { schema } from './schema';

type Input = z.input<typeof schema>;

export const CIRCLE = 'sqrt(max(2 - x^2 - y^2, 0)) - 0.5';
/** 1.5 − |ξ − η| − |ξ + η| in axes turned by 30°. The paper prints η with the wrong sign of x, which gives a rhombus. */
export const SQUARE = 'max(1.5 - max(abs(sqrt(3)*x + y), abs(sqrt(3)*y - x)), -1.5)';
/** The three figure-eights, each with its step. */
export const EIGHTS: [string, number][] = [
  ['y^4 - y^2 + x^2', 0.05],
  ['y^4 - 2*y^2 + x^2', 0.025],
  ['y^4 - y^2 + 5*x^2', 0.03],
];

/** A case in the paper's box, with a fixed step and the multiplier (43). */
export function paperCase(
  formula: string,
  time: number,
  { step = 0.05, nodes = 150, coreSize = 0.5, poissonRatio = 0 } = {},
): Input {
  return {
    box: { nodes: [nodes, nodes] },
    initial: { kind: 'formula', formula },
    kernel: { kind: 'peierls-nabarro', coreSize, poissonRatio, averaging: 'one-term' },
    loading: { time },
    solver: { step: { rule: 'fixed', size: step } },
  };
}

export function figureEight([formula, step]: [string, number], time: number): Input {
  return {
    ...paperCase(formula, time, { step, nodes: 200 }),
    output: { fronts: 3, levels: [-0.01, 0, 0.01] },
  };
}

export const presets: Preset<Input>[] = [
  {
    name: 'drawn-loops',
    title: 'Drawn loops under stress',
    description: 'Three loops spread under an applied stress and merge. Drag them, or draw your own.',
    parameters: {
      box: { size: [8, 8], nodes: [256, 256] },
      initial: {
        kind: 'drawing',
        shapes: [
          { shape: 'disc', centre: [-1.4, 1], radius: 1 },
          { shape: 'ellipse', centre: [1.4, 1.1], size: [1.2, 0.7], angle: 50 },
          {
            shape: 'polygon',
            corners: [
              [-1.4, -2],
              [1.4, -2.2],
              [0.9, -0.8],
              [-0.3, -0.6],
            ],
          },
        ],
      },
      kernel: { kind: 'peierls-nabarro', poissonRatio: 0.33 },
      loading: { stress: 0.4, time: 2.5 },
      solver: { reinitialiseEvery: 20 },
    },
  },
  {
    name: 'circle',
    title: 'Shrinking circle',
    description: 'An isotropic loop shrinks under its own field (Fig. 2).',
    parameters: paperCase(CIRCLE, 8),
  },
  {
    name: 'anisotropic-circle',
    title: 'Circle with ν = 0.33',
    description: 'The loop becomes long in the direction of its Burgers vector (Fig. 3).',
    parameters: paperCase(CIRCLE, 8, { poissonRatio: 0.33 }),
  },
  {
    name: 'square',
    title: 'Square with a large core',
    description: 'Its sides cave in (Fig. 4).',
    parameters: paperCase(SQUARE, 5),
  },
  {
    name: 'square-small-core',
    title: 'Square with a small core',
    description: 'Its corners round off, and the front then roughens (Fig. 5).',
    parameters: paperCase(SQUARE, 0.8, { coreSize: 0.02, step: 0.005 }),
  },
  ...EIGHTS.map((eight, index) => ({
    name: `figure-eight-${index + 1}`,
    title: `Figure-eight ${index + 1}`,
    description: `The levels −0.01, 0 and 0.01 of ${eight[0]} stay together: the front does not fatten (Fig. ${index + 6}).`,
    parameters: figureEight(eight, 3),
  })),
  {
    name: 'convergence',
    title: 'Convergence study',
    description: 'Two wavy lines on grids that double, against the order ½ of Theorem 2.',
    parameters: {
      ...paperCase('cos(pi*y/3) + 0.3*sin(pi*x/3) - 0.4', 1, { nodes: 50, step: 0.05, poissonRatio: 0.33 }),
      study: { kind: 'convergence', levels: 5 },
    },
  },
];
