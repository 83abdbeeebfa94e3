import type { Preset } from '../../../declaration/model';
import { B, bimaterial, BUTTERFLY, COLLINEAR, pillar, SKULL, withLoops } from './cases';
import type { Input } from './schema';

const theory = { method: 'theory' } as const;

const elements = { method: 'elements' } as const;
/** Coarse enough to move lines for many steps in half a minute. */
const quick = { ...elements, sectors: 12, outerRings: 0, advance: 1 };
const narrowCore = { ...elements, outerRings: 3 };
const acrossFilm: Input['output'] = { profiles: [{ from: [5, 0, -10], to: [5, 0, 10] }] };

export const presets: Preset<Input>[] = [
  {
    name: 'collinear',
    title: 'Collinear annihilation at a void',
    description:
      'Figure 10 on a coarse mesh with r₀ = 5 b: two loops on {111} planes of copper grow, join and shear a void. The dimensions are illustrative.',
    parameters: { ...COLLINEAR, solver: { ...quick, steps: 20 } },
  },
  {
    name: 'pillar',
    title: 'Orowan bypass in a pillar',
    description:
      'Figures 11–13, reduced to 8 grains and a length of 10 precipitates: a loop sweeps its grain, and leaves a step and an Orowan loop. The dimensions are illustrative.',
    parameters: { ...pillar(60, 8, 12), solver: { ...quick, steps: 50 }, output: { every: 2 } },
  },
  {
    name: 'shrinking-ring',
    title: 'Shrinking ring',
    description: 'Figure 9 with r₀ = 5 b: an unloaded ring in copper turns faceted and vanishes.',
    parameters: { solver: { ...elements, outerRings: 0, advance: 1, steps: 25 } },
  },
  {
    name: 'ring',
    title: 'Shear ring',
    description:
      'Figures 4 and 7a with r₀ = 5 b: the force round a ring of radius 40 b in copper, and the stress 10 b above it.',
    parameters: { solver: { ...elements, rings: 4, outerRings: 2, sectors: 20 }, output: { profiles: [{}] } },
  },
  {
    name: 'bimaterial',
    title: 'Ellipse under a stiff layer',
    description:
      'Figures 5 and 7b with r₀ = b: a free-standing film whose top quarter has four times copper’s C11.',
    parameters: { ...bimaterial(B), solver: narrowCore, output: acrossFilm },
  },
  {
    name: 'butterfly',
    title: 'Prismatic butterfly',
    description: 'Figure 8a, with r₀ = 5 b. The outline is illustrative.',
    parameters: { dislocations: withLoops(5 * B, BUTTERFLY) },
  },
  {
    name: 'skull',
    title: 'Prismatic skull',
    description: 'Figure 8b, with r₀ = 5 b. The outline is illustrative.',
    parameters: { dislocations: withLoops(5 * B, SKULL) },
  },
  {
    name: 'ring-theory',
    title: 'Shear ring, by the layered theory',
    description:
      'Figures 4, 6 and 7a: a ring of radius 40 b in copper, with r₀ = b, and the stress 10 b above it.',
    parameters: { dislocations: { coreWidth: B }, solver: theory, output: { profiles: [{}] } },
  },
  {
    name: 'bimaterial-theory',
    title: 'Ellipse under a stiff layer, by the layered theory',
    description: 'Figures 5 and 7b: a free-standing film whose top quarter has four times copper’s C11.',
    parameters: {
      ...bimaterial(B),
      solver: theory,
      output: acrossFilm,
    },
  },
  {
    name: 'butterfly-theory',
    title: 'Prismatic butterfly, by the layered theory',
    description: 'Figure 8a, with r₀ = 5 b. The outline is illustrative.',
    parameters: { dislocations: withLoops(5 * B, BUTTERFLY), solver: theory },
  },
  {
    name: 'skull-theory',
    title: 'Prismatic skull, by the layered theory',
    description: 'Figure 8b, with r₀ = 5 b. The outline is illustrative.',
    parameters: { dislocations: withLoops(5 * B, SKULL), solver: theory },
  },

  {
    name: 'shrinking-ring-paper',
    title: 'Shrinking ring, at the paper’s size',
    description: 'Figure 9 with r₀ = b. It takes minutes.',
    parameters: {
      dislocations: { coreWidth: B },
      solver: { ...narrowCore, advance: 1, steps: 80 },
      output: { every: 4 },
    },
  },
  {
    name: 'collinear-paper',
    title: 'Collinear annihilation, at the paper’s size',
    description: 'Figure 10 with r₀ = b. It takes minutes.',
    parameters: {
      ...COLLINEAR,
      dislocations: { ...COLLINEAR.dislocations, coreWidth: B },
      solver: { ...narrowCore, sectors: 12, advance: 1, steps: 30 },
      output: { every: 2 },
    },
  },
  {
    name: 'pillar-paper',
    title: 'Orowan bypass in a pillar of 80 grains',
    description:
      'Figures 11–13 with a length of 1000 precipitates. It ends long before the loop has crossed its grain, and takes about ten minutes.',
    parameters: { ...pillar(6000, 80, 1), solver: { ...quick, steps: 70 }, output: { every: 3 } },
  },
];
