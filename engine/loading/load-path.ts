/** A load path: segments that prescribe the mean strain rate in some components and the mean stress in the rest. */
import { z } from 'zod';
import { choice, describe, group, integer, list, quantity, variants } from '../declaration/fields';

const MAX_STEPS = 1_000_000;

const steps = integer({
  label: 'Steps',
  min: 1,
  max: MAX_STEPS,
  help: 'Each gives one row of the curve. A step that does not converge is cut into smaller ones.',
}).default(40);

const duration = quantity({ label: 'Duration', unit: 's', above: 0, max: 1e12 }).default(10);

/** The standard tests, which ramps and cycles share. */
const test = {
  mode: choice(
    { label: 'Test' },
    {
      uniaxial: 'Uniaxial stress (other stresses zero)',
      'plane-strain': 'Plane strain (constant volume)',
      axisymmetric: 'Axisymmetric (constant volume)',
      'simple-shear': 'Simple shear (other strains zero)',
      'pure-shear': 'Pure shear stress (other stresses zero)',
      equibiaxial: 'Equibiaxial (other stresses zero)',
      hydrostatic: 'Hydrostatic stress',
    },
  ).default('uniaxial'),
  axis: choice(
    { label: 'Axis', help: 'The direction that is strained, or the direction of shear.' },
    { x: 'x', y: 'y', z: 'z' },
  ).default('x'),
  secondAxis: choice(
    {
      label: 'Second axis',
      help: 'Plane strain: the direction that takes up the strain. Shear: the normal of the shear plane. Equibiaxial: the other strained direction. Without one, the next axis is taken.',
    },
    { x: 'x', y: 'y', z: 'z' },
  ).optional(),
  strainRate: quantity({ label: 'Strain rate', symbol: 'ε̇', unit: '1/s', above: 0, max: 1e9 }).default(0.001),
};

const SHEAR_HELP =
  'In shear it is the engineering shear strain γ; in hydrostatic loading, a third of the volume strain.';

const entry = z.number().nullable();
const row = z.tuple([entry, entry, entry]);
const components = z.tuple([row, row, row]);

/** A 3 × 3 matrix by rows, in which `null` marks a component that is not prescribed. */
export type Components = z.output<typeof components>;

const ramp = group(
  { label: 'Ramp' },
  {
    type: z.literal('ramp'),
    ...test,
    strain: quantity({
      label: 'Strain to add',
      symbol: 'Δε',
      min: -5,
      max: 5,
      help: `True strain: positive in tension, negative in compression. ${SHEAR_HELP}`,
    })
      .refine((strain) => strain !== 0, 'must not be zero; use a hold to wait')
      .default(0.01),
    steps,
  },
);

const cycle = group(
  { label: 'Cycles', help: 'Triangular cycles that start at the present strain and return to it.' },
  {
    type: z.literal('cycle'),
    ...test,
    strainRange: quantity({
      label: 'Strain to the reversal',
      symbol: 'Δε',
      min: -5,
      max: 5,
      help: `Each cycle adds this strain and takes it away again. After a ramp to +1%, −0.02 gives loops of ±1%. ${SHEAR_HELP}`,
    })
      .refine((strain) => strain !== 0, 'must not be zero')
      .default(-0.02),
    cycles: integer({ label: 'Cycles', min: 1, max: 10_000 }).default(3),
    stepsPerReversal: integer({ label: 'Steps per half cycle', min: 1, max: 10_000 }).default(20),
  },
);

const hold = group(
  { label: 'Hold' },
  {
    type: z.literal('hold'),
    keep: choice(
      { label: 'Keep constant' },
      { strain: 'The prescribed strains (relaxation)', stress: 'The whole stress (creep)' },
    ).default('strain'),
    duration,
    steps,
  },
);

const mixed = group(
  {
    label: 'Mixed components',
    help: 'Give either the rate or the stress of each component, and leave the other empty.',
  },
  {
    type: z.literal('mixed'),
    measure: choice(
      { label: 'Measures', advanced: true, help: 'The two agree while strains are small.' },
      {
        true: 'Velocity gradient L and Cauchy stress',
        nominal: 'Rate of the deformation gradient F and first Piola–Kirchhoff stress',
      },
    ).default('true'),
    rate: describe(components, { label: 'Rate', unit: '1/s', editor: 'matrix' }).default([
      [0.001, 0, 0],
      [0, null, 0],
      [0, 0, null],
    ]),
    stress: describe(components, {
      label: 'Stress at the end',
      unit: 'MPa',
      editor: 'matrix',
      help: 'Reached linearly from the stress at the start of the segment.',
    }).default([
      [null, null, null],
      [null, 0, null],
      [null, null, 0],
    ]),
    duration,
    steps,
  },
).superRefine(({ rate, stress }, context) => {
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      const refuse = (message: string): void =>
        context.addIssue({
          code: 'custom',
          path: ['stress'],
          message: `component ${i + 1}${j + 1} ${message}`,
        });
      if (rate[i][j] !== null && stress[i][j] !== null) refuse('has both a rate and a stress');
      if (rate[i][j] === null && stress[i][j] === null) refuse('needs a rate or a stress');
      if (i < j && stress[i][j] !== null && stress[j][i] !== null && stress[i][j] !== stress[j][i])
        refuse(`differs from ${j + 1}${i + 1}, but stress is symmetric`);
    }
  }
});

const component = z.number();

const stressDirection = group(
  {
    label: 'Fixed stress ratios',
    help: 'The mean stress stays parallel to Σ° while the rate Σ°:Ė is prescribed.',
  },
  {
    type: z.literal('stress-direction'),
    direction: describe(z.tuple([component, component, component, component, component, component]), {
      label: 'Stress direction',
      symbol: 'Σ°',
      components: ['11', '22', '33', '23', '13', '12'],
    })
      .refine((direction) => direction.some((value) => value !== 0), 'must not be all zero')
      .default([0.5, 0.5, 1, 0, 0, 0]),
    rate: quantity({ label: 'Rate', symbol: 'Σ°:Ė', unit: '1/s', min: -1e9, max: 1e9 }).default(0.001),
    duration,
    steps,
  },
);

const segmentSchema = variants({ label: 'Segment' }, 'type', [
  ramp,
  cycle,
  hold,
  mixed,
  stressDirection,
]).refine((segment) => !('axis' in segment) || segment.axis !== segment.secondAxis, {
  path: ['secondAxis'],
  error: 'must differ from the first axis',
});

export type Segment = z.output<typeof segmentSchema>;

function stepCount(segment: Segment): number {
  return segment.type === 'cycle' ? 2 * segment.cycles * segment.stepsPerReversal : segment.steps;
}

export const loadPathSchema = group(
  { label: 'Load path', editor: 'load-path', wizardStep: 'loading' },
  {
    segments: list({ label: 'Segments' }, segmentSchema, { max: 10_000 })
      .refine(
        (segments) => segments.reduce((sum, segment) => sum + stepCount(segment), 0) <= MAX_STEPS,
        `may have at most ${MAX_STEPS} steps in all`,
      )
      .prefault([{ type: 'ramp' }]),
  },
);

export type LoadPath = z.output<typeof loadPathSchema>;
