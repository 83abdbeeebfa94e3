import type { Preset } from '../../../declaration/model';
import { B, bimaterial, BUTTERFLY, SKULL, withLoops } from './cases';
import type { Input } from './schema';

const theory = { method: 'theory' } as const;

export const presets: Preset<Input>[] = [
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
      output: { profiles: [{ from: [5, 0, -10], to: [5, 0, 10] }] },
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
];
