import { z } from 'zod';
import { choice, file, flag, group, integer, quantity, text, variants } from '../../../declaration/fields';
import { TABLE_EXTENSIONS } from '../../../formats/number-table';
import { FORMULA_HELP } from '../../../numerics/formula';
import { MAX_SEED } from '../../../numerics/random';

const wells = {
  lowerWell: quantity({
    label: 'Slip ahead of the core',
    symbol: 'η_r',
    unit: 'b',
    min: -100,
    max: 100,
    help: 'Roughly where the lower well lies at zero stress. The minimum nearby is used.',
  }).default(0),
  upperWell: quantity({
    label: 'Slip behind the core',
    symbol: 'η_l',
    unit: 'b',
    min: -100,
    max: 100,
  }).default(1),
};

const potential = variants({ label: 'Misfit energy', wizardStep: 'material' }, 'kind', [
  group({ label: 'Sinusoid' }, { kind: z.literal('sinusoid') }),
  group(
    { label: 'Camel hump (splits into partials)' },
    {
      kind: z.literal('camel-hump'),
      depth: quantity({
        label: 'Depth of the middle well',
        symbol: 'r',
        above: 0,
        max: 100,
        help: 'At zero stress the partials are about r/π apart.',
      }).default(5),
    },
  ),
  group(
    { label: 'Formula' },
    {
      kind: z.literal('formula'),
      energy: text({
        label: 'Energy',
        symbol: 'F(eta)',
        help: `Of the slip eta, in Burgers vectors. ${FORMULA_HELP}`,
      }).default('sin(pi*eta)^2 / pi'),
      ...wells,
    },
  ),
  group(
    { label: 'Table' },
    {
      kind: z.literal('table'),
      file: file({
        label: 'Table of slip and energy',
        extensions: TABLE_EXTENSIONS,
        help: 'Two columns, joined by a cubic spline. Noise in the energy makes false wells, so smooth it first.',
      }),
      periodic: flag({ label: 'The table is one period' }).default(true),
      ...wells,
    },
  ),
  group(
    { label: 'Quartic of the tanh front' },
    {
      kind: z.literal('tanh-front'),
      speed: quantity({
        label: 'Exact speed',
        symbol: 'c',
        above: -2,
        below: 2,
        help: 'With the Laplacian and no stress, the front is −tanh x and moves at this speed.',
      }).default(1),
    },
  ),
]);

const stress = quantity({
  label: 'Shear stress',
  symbol: 'σ',
  help: 'In the units of the energy’s slope. It must stay below the stress at which a well vanishes: 1 for the sinusoid.',
}).default(0.5);

const stresses = {
  from: quantity({ label: 'First stress', symbol: 'σ/σ_lim', above: -1, below: 1 }).default(0),
  to: quantity({ label: 'Last stress', symbol: 'σ/σ_lim', above: -1, below: 1 }).default(0.99),
  count: integer({ label: 'Stresses', min: 2, max: 1000 }).default(12),
};

const study = variants({ label: 'Study', wizardStep: 'loading' }, 'kind', [
  group({ label: 'One stress' }, { kind: z.literal('single'), stress }),
  group({ label: 'Stress sweep' }, { kind: z.literal('sweep'), ...stresses }),
  group(
    { label: 'Convergence study' },
    {
      kind: z.literal('convergence'),
      stress,
      refine: choice(
        { label: 'At each level' },
        {
          spacing: 'Halve the spacing h',
          box: 'Double the box L',
          both: 'Halve h and double L',
          step: 'Halve the step Δt',
        },
      ).default('spacing'),
      levels: integer({ label: 'Levels', min: 2, max: 8 }).default(4),
    },
  ),
  group({ label: 'Comparison of advection orders and tails' }, { kind: z.literal('schemes'), ...stresses }),
]);

export const schema = z.strictObject({
  box: group(
    { label: 'Box', wizardStep: 'geometry', help: 'Outside the box the slip follows its analytic tails.' },
    {
      halfLength: quantity({ label: 'Half-length', symbol: 'L', min: 0.1, max: 1e6 }).default(20),
      measure: choice(
        { label: 'Measured in', help: 'The core widens without bound near the limit stress.' },
        { 'core-widths': 'Core widths', absolute: 'The equation’s unit of length' },
      ).default('core-widths'),
      points: integer({ label: 'Points', symbol: '2m', min: 16, max: 2 ** 20 })
        .multipleOf(2, 'must be even')
        .default(2048),
    },
  ).prefault({}),
  potential: potential.prefault({ kind: 'sinusoid' }),
  study: study.prefault({ kind: 'single' }),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      scheme: choice(
        { label: 'Scheme' },
        { preconditioned: 'Preconditioned collocation', euler: 'Explicit Euler' },
      ).default('preconditioned'),
      step: quantity({
        label: 'Pseudo-time step',
        symbol: 'Δt',
        min: 1e-9,
        help: 'A step of the iteration. It is not physical time, and barely affects the result.',
      }).default(0.1),
      advectionOrder: integer({ label: 'Order of upwind advection', min: 1, max: 4 }).default(3),
      tails: choice({ label: 'Tails' }, { refined: 'Refined (1/x)', constant: 'Constant' }).default(
        'refined',
      ),
      operator: choice(
        { label: 'Operator', advanced: true },
        { elastic: 'Elastic interaction |∂x|', laplacian: 'Laplacian (reaction–diffusion front)' },
      ).default('elastic'),
      referenceWidth: quantity({
        label: 'Width of the reference function',
        symbol: 'a_ref/ā',
        min: 0.1,
        max: 100,
        advanced: true,
        help: 'In mean tail lengths. At 1 the reference is already the sinusoid’s solution. Use 5 for a split core.',
      }).default(0.5),
      start: choice(
        { label: 'Start', advanced: true },
        { reference: 'The reference function', rough: 'Rough and non-monotone' },
      ).default('reference'),
      seed: integer({ label: 'Seed of the rough start', min: 1, max: MAX_SEED, advanced: true }).default(1),
      tolerance: quantity({
        label: 'Tolerance',
        symbol: 'Δ₀',
        min: 1e-13,
        max: 1e-4,
        advanced: true,
      }).default(1e-10),
      maxIterations: integer({ label: 'Most iterations', min: 1, max: 1e8, advanced: true }).default(100_000),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
export type Settings = Parameters['solver'];
