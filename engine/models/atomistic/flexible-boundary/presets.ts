import type { Preset, ReadyStudy } from '../../../declaration/model';
import type { Input } from './schema';

/** A unit force along x on the middle atom of a perfect, linearised crystal. */
export function pointForce(radius: number): Input {
  return {
    domain: { atomisticRadius: 5, outer: { kind: 'bounded', radius } },
    lattice: { kind: 'triangular', vacancies: [] },
    potential: { atoms: 'linearised' },
    loading: { forces: [{ site: [0, 0], force: [1, 0] }] },
  };
}

export function chain(ratio: number): Input {
  return {
    domain: { atomisticRadius: 10, outer: { kind: 'bounded', radius: 50 } },
    lattice: { kind: 'chain', ratio },
    loading: { forces: [{ site: [7, 0], force: [0.001, 0] }] },
    solver: { method: 'sinc', tolerance: 1e-10, staged: false },
  };
}

export const STRAINED_CRACK: Input = {
  domain: { outer: { kind: 'bounded', radius: 20 } },
  loading: { remote: { kind: 'strain', xy: 0.005, yy: 0.01 } },
};

function paperPointForce(radius: number, schwarz: boolean): Input {
  const input = pointForce(radius);
  return {
    ...input,
    loading: { ...input.loading, remote: { kind: 'continuum-green' } },
    solver: { method: 'static-relaxation', tolerance: 1e-10, staged: false },
    comparison: { variants: true, schwarz },
    output: { farFieldRadius: radius },
  };
}

const smallCrack = (atomisticRadius: number, atoms: number): Preset<Input> => ({
  name: `microcrack-${atomisticRadius}`,
  title: `Microcrack in ${atoms} atoms`,
  description: `The paper’s Table 1 at an atomistic radius of ${atomisticRadius} a₀, with every Sinclair variant.`,
  parameters: {
    domain: { atomisticRadius },
    comparison: { variants: true, clampedRadii: [atomisticRadius, 37.5] },
  },
});

export const presets: Preset<Input>[] = [
  {
    name: 'microcrack',
    title: 'Microcrack in an infinite crystal',
    description:
      'Eight vacancies among 179 atoms, with every Sinclair variant and clamped discs of up to 5093 atoms.',
    parameters: { comparison: { variants: true, clampedRadii: [7, 10, 15, 25, 37.5] } },
  },
  smallCrack(4, 53),
  smallCrack(5, 83),
  {
    name: 'strained-crack',
    title: 'Microcrack in a strained, bounded crystal',
    description:
      'Tension of 1% and shear of 0.5% at a radius of 20 a₀, beside the same disc made wholly of atoms.',
    parameters: { ...STRAINED_CRACK, comparison: { clampedRadii: [20] }, output: { farFieldRadius: 20 } },
  },
  {
    name: 'point-force',
    title: 'Point force in a bounded crystal',
    description: 'The paper’s linear test at an outer radius of 50 a₀: Sinc against its relaxed variants.',
    parameters: paperPointForce(50, false),
  },
  {
    name: 'point-force-small',
    title: 'Point force, against alternating Schwarz',
    description: 'The same at an outer radius of 20 a₀, where Schwarz needs over a hundred iterations.',
    parameters: paperPointForce(20, true),
  },
  {
    name: 'solute',
    title: 'Oversized solute beside a vacancy',
    description: 'Illustrative: a substituted atom with bonds 8% longer than the host’s.',
    parameters: {
      lattice: {
        kind: 'triangular',
        vacancies: [[1, 0]],
        substitutes: [{ site: [0, 0], distance: 1.08 }],
        gauge: { from: [0, 0], to: [2, 0] },
      },
    },
  },
  {
    name: 'chain',
    title: 'Chain with second-neighbour springs',
    description: 'The 21 atoms of the paper’s stability proof, at k₂/k₁ = −0.2.',
    parameters: { ...chain(-0.2), comparison: { variants: true } },
  },
];

export const studies: ReadyStudy[] = [
  {
    name: 'nonlocality',
    title: 'Rate of the chain against its second-neighbour spring',
    description: 'The paper’s Figure 5: σ stays below 1 for k₂/k₁ from just above −0.25 to 0.25.',
    preset: 'chain',
    design: {
      kind: 'sweep',
      factors: [{ path: 'lattice.ratio', scale: 'linear', from: -0.245, to: 0.25, count: 34 }],
      result: 'rate',
    },
  },
  {
    name: 'atomistic-radius',
    title: 'Microcrack against the number of atoms',
    description:
      'The sizes of the paper’s Table 1 and two more: the gap settles, and the iteration speeds up.',
    preset: 'microcrack',
    design: {
      kind: 'sweep',
      factors: [{ path: 'domain.atomisticRadius', scale: 'list', values: [4, 5, 7, 10, 14] }],
      result: 'gap',
    },
  },
];
