import type { Preset } from '../../../declaration/model';
import { componentOf, CU_MG_AL, type Alloy, type Component, type Input } from './schema';

const withEach = (changes: Partial<Component>): Component[] =>
  CU_MG_AL.map((own) => ({ ...own, ...changes }));

const FCC = 2 * Math.PI * Math.sqrt(3);

export const FCC_ALLOY = {
  lattice: 'fcc' as const,
  components: [
    componentOf('Mg', 0.893 * FCC, 0.333, 2 / Math.sqrt(3)),
    componentOf('Cu', 1.119 * FCC, 0.333, 2 / Math.sqrt(3)),
    componentOf('Al', FCC, 0.334, 2 / Math.sqrt(3)),
  ],
};

export function planarFront(
  interpolation: Alloy['interpolation'],
  length: number,
  thickness: number,
  endTime: number,
): Input {
  return {
    alloy: { interpolation },
    state: { temperature: 0.17 },
    task: {
      type: 'growth',
      points: [length, 16],
      pointsPerCell: 16,
      start: { type: 'slab', thickness },
      endTime,
      step: 0.001,
      stabiliser: 0,
      records: 100,
    },
  };
}

/** Solutes that melt far below the solvent, and so are strongly rejected by its crystal. */
const LOW_MELTING = withEach({ kappa: 0.02, mobility: 0.8 }).map((own, i) =>
  i === 2 ? own : { ...own, name: 'AB'[i], peaks: own.peaks.map((peak) => ({ ...peak, transition: 0.09 })) },
);

export const presets: Preset<Input>[] = [
  {
    name: 'small-lamellae',
    title: 'Eutectic lamellae, small',
    description:
      'Cu-, Al- and Mg-rich solids grow side by side. Mobility, gradient coefficient and time step are illustrative, so that it takes seconds.',
    parameters: {
      alloy: { components: withEach({ mobility: 3, kappa: 0.1 }) },
      state: { temperature: 0.18, composition: [0.31, 0.31] },
      task: {
        type: 'growth',
        points: [576, 288],
        start: { type: 'lamellae', cells: 24, thickness: 10 },
        endTime: 2400,
        filter: [1.2, 1.5],
      },
    },
  },
  {
    name: 'dendrite',
    title: 'Dendrite',
    description:
      'An illustrative alloy whose solutes are strongly rejected, so that four arms begin in a small box. It takes a few minutes.',
    parameters: {
      alloy: { omega: 0.05, mobility: 0.04, interpolation: 'H0', components: LOW_MELTING },
      state: { temperature: 0.05, composition: [0.125, 0.125] },
      task: {
        type: 'growth',
        points: [768, 768],
        pointsPerCell: 6,
        start: { type: 'nucleus', composition: [0.05, 0.05] },
        endTime: 13200,
        stabiliser: 0.7,
        filter: [1.6, 1.8],
      },
    },
  },
  {
    name: 'phase-diagram',
    title: 'Phase diagram of Al–Cu–Mg',
    description:
      'The section at σ = 0.2235 with its tie lines, and the eutectic point. The paper also shows 0.215 and 0.23.',
    parameters: { state: { temperature: 0.2235 }, task: { type: 'diagram' } },
  },
  {
    name: 'solid-energy',
    title: 'Energy of a solid',
    description: 'A relaxed unit cell, 1 to 14 shells, and the peak of the correlation.',
    parameters: {
      state: { temperature: 0.17, composition: [0.01, 0.5] },
      task: { type: 'energy', shells: 14 },
    },
  },
  {
    name: 'planar-front',
    title: 'Planar front',
    description: 'The speed of an Al-rich front, with a time step that resolves it.',
    parameters: planarFront('H2', 896, 8, 3),
  },
  {
    name: 'nucleus',
    title: 'Al-rich nucleus',
    description:
      "The start of the paper's dendrite, long before it has arms. The paper's has 20480² points and 37000 steps.",
    parameters: {
      task: {
        type: 'growth',
        points: [512, 512],
        spacing: 0.125,
        start: { type: 'nucleus', shape: 'square', taper: 0 },
        stabiliser: 0,
      },
    },
  },
  {
    name: 'nucleus-3d',
    title: 'FCC nucleus in 3D',
    description: "The paper's case in a box of 80³ points. The paper's has 640³ points and 2300 steps.",
    parameters: {
      alloy: FCC_ALLOY,
      state: { temperature: 0.18, composition: [0.15, 0.15] },
      task: {
        type: 'growth',
        points: [80, 80],
        depth: 80,
        spacing: 0.0894521496,
        start: { type: 'nucleus', radius: 2.3, taper: 0.45 },
        endTime: 0.6,
        step: 0.002,
      },
    },
  },
  {
    name: 'paper-lamellae',
    title: "The paper's lamellae",
    description: 'Twenty million steps on 1350 × 1024 points: weeks of computing.',
    parameters: {
      alloy: { components: withEach({ kappa: 5 }) },
      state: { temperature: 0.2, composition: [1 / 3, 1 / 3] },
      task: {
        type: 'growth',
        points: [1350, 1024],
        start: { type: 'lamellae', cells: 30, thickness: 18 },
        endTime: 8000,
        step: 0.0004,
        stabiliser: 0,
        records: 2000,
        fieldFrames: 40,
      },
    },
  },
];
