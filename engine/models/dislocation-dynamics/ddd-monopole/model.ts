import type { Model } from '../../../declaration/model';
import { outputs } from './outputs';
import { DENSE, presets, SPARSE, stepFor } from './presets';
import { schema } from './schema';

type Study = NonNullable<Model<typeof schema>['studies']>[number];

function sizeEffect(name: string, title: string, preset: string, { diameters }: typeof DENSE): Study {
  return {
    name,
    title,
    description: `Five realisations each of wires of ${diameters.join(', ')} nm, with a power law of their strength (Figs. 8 and 9).`,
    preset,
    design: {
      kind: 'sweep',
      sampling: 'together',
      factors: [
        { scale: 'list', path: 'geometry.diameter', values: diameters, powerLaw: true },
        { scale: 'list', path: 'solver.timeStep', values: diameters.map(stepFor) },
      ],
      realisations: 5,
      result: 'flow_torque',
    },
  };
}

export const dddMonopole: Model<typeof schema> = {
  id: 'ddd-monopole',
  title: 'Thin wire in torsion (dislocation monopoles)',
  family: 'dislocation-dynamics',
  question: 'Why is a thinner wire stronger?',
  summary:
    'The torque of a single-crystal wire and the dislocations behind it: loops nucleate, glide, pile up at the axis and leave through the surface.',
  citation:
    'A. Cruzado, M. P. Ariza, A. Needleman, M. Ortiz and A. A. Benzerga, A discrete dislocation analysis of ' +
    'size-dependent plasticity in torsion, J. Mech. Phys. Solids (2024) 105709.',
  schema,
  presets,
  studies: [
    sizeEffect('size-effect', 'Size effect', 'wire-150', DENSE),
    sizeEffect('sparse-size-effect', 'Size effect with few sources', 'sparse-wire', SPARSE),
    {
      name: 'ring-radius',
      title: 'Self-stress against radius',
      description: 'Resolved rings from 50 b to 400 b (Fig. 5).',
      preset: 'ring',
      design: {
        kind: 'sweep',
        factors: [{ scale: 'log', path: 'geometry.radius', from: 12.78, to: 102.24, count: 7 }],
        result: 'self_stress',
      },
    },
    {
      name: 'cube-meshes',
      title: 'Image stress against the mesh',
      description: 'Linear and quadratic bricks in the free cube (Fig. 7a).',
      preset: 'cube',
      design: {
        kind: 'sweep',
        factors: [
          { scale: 'list', path: 'geometry.mesh.divisions', values: [4, 8, 12, 16] },
          { scale: 'list', path: 'geometry.mesh.element', values: ['linear', 'quadratic'] },
        ],
        result: 'image_stress_edge',
      },
    },
  ],
  outputs,
  backends: ['cpu'],
  plan: async (parameters) => (await import('./plan')).plan(parameters),
  checks: async () => (await import('./checks')).checks,
};
